"""What features' command-line commands share."""
