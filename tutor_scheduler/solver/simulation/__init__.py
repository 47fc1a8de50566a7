"""How long students wait under a schedule, and how to shorten that. See docs/students.md."""
