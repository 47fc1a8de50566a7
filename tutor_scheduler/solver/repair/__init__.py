"""Mends a published week while disturbing as few people as it can. See docs/solver.md."""
