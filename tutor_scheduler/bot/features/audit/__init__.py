"""Deals with edits by hand to the Shifts tab: scores them, redraws the views, and warns when rows are lost."""
