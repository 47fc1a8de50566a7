"""The tabs that hold the state: Shifts, Runs, Versions, Drafts, Requests, Messages and Archive."""
