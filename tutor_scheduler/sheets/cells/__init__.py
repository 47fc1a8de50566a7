"""What people type, read into values: tables, numbers, dates, days and times."""
