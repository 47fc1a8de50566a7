"""Availability, in whichever layout it arrives."""
