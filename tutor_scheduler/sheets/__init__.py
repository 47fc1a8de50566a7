"""Reads a workbook into a week, and writes schedules and their record back to it."""
