"""The tabs that hold the state: Shifts, Runs, Drafts and Archive."""
