"""Lets a tutor ask for time off or report sick, and a manager see what it would do and answer it."""
