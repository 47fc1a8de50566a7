"""Shows a manager what a week would look like, and writes nothing."""
