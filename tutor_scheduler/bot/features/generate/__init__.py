"""Makes a week's schedule: when a manager asks, from the command line, and by itself every week."""
