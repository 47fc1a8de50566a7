"""Lets a manager give, move, shorten, add or remove a shift of a published week or a draft, and undo that."""
