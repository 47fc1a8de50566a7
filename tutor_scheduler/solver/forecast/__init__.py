"""How many students will come, and how many tutors they need. See docs/students.md."""
