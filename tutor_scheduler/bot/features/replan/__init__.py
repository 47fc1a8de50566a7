"""Repairs a published week, moving as few people as it can."""
