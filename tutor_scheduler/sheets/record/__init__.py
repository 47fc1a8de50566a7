"""The tabs that hold the state: Shifts, Runs, Drafts, Requests, Messages and Archive."""
