"""Reads what people type into values: tables, numbers, dates, days and times."""
