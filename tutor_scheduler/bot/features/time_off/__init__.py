"""Lets a tutor record time off."""
