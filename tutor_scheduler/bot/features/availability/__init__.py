"""Lets a tutor change when they can work, and reminds those who have not said."""
