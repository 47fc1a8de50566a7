"""Gives each tutor a private address that their calendar can subscribe to, and serves it."""
