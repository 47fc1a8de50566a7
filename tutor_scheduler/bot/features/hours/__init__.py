"""Adds up each tutor's scheduled hours and pay over a pay period."""
