"""The students: how many will come, how many tutors they need, and how long they wait. See docs/students.md."""
