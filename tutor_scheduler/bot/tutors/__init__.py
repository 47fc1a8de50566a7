"""What tutors do in Slack: see their shifts, give availability and time off, and find cover."""
