"""Shows the last run and the next: to anyone who types `status`, and on a manager's Home."""
