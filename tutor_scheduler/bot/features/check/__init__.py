"""Says what the bot understood of the workbook, and lists its problems."""
