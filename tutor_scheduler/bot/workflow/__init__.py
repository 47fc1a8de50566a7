"""What features share, free of Slack: read the workbook, solve in a child process, and write under guard."""
