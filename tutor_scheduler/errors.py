"""The errors that a person is meant to read."""


class UserError(Exception):
    """Bad input or set-up. The message says what is wrong, where, and what to do next."""


class ServiceError(UserError):
    """Slack or Google failed or refused. The message quotes no cell, so it may be logged."""
