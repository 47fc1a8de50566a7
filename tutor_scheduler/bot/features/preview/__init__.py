"""Shows a manager what a week would look like, as it is or with changes, and writes nothing."""
