"""One small interface over Google spreadsheets, .xlsx files and folders of CSV files."""
