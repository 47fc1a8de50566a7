"""The store for an .xlsx file."""
