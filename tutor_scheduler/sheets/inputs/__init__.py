"""The tabs that people fill in, read into a week."""
