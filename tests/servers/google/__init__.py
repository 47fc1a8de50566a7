"""The Google Sheets API and its token endpoint."""
