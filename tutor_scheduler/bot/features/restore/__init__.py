"""Puts back an earlier version of a week."""
