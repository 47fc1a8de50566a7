"""Why a week was relaxed or failed, and what would help."""
