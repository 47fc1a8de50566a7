"""Solves a week with changes that are for one run alone, beside its present plan. Nothing here writes."""
