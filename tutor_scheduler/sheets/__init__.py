"""Cells in, a week out; a report in, cells out."""
