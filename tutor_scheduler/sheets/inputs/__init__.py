"""A reader for each tab that people fill in."""
