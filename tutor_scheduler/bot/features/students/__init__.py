"""Forecasts students, simulates how long they would wait, and adds that wait to the weekly post."""

DEFAULT_SURGE = "+30%"
