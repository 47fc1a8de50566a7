"""The store for a Google spreadsheet."""
