"""Lets a manager publish or discard a draft, whichever feature made it."""
