"""The errors that a person is meant to read."""


class UserError(Exception):
    """Bad input or set-up. The message says what is wrong, where, and what to do next."""
