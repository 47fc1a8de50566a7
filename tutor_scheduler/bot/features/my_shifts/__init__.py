"""Shows tutors their shifts: `me`, `now`, the Home tab, the message for each week, and the reminder."""
