"""Opens gaps and untaken shifts to the tutors who could work them, and asks one tutor for more hours."""
