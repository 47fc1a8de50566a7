"""Lets a tutor offer a shift, asks those who could take it, and hands it over."""
