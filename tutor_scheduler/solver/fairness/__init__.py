"""Keep last week, Share hours evenly and Take turns at: from the settings to a schedule. See docs/fairness.md."""
