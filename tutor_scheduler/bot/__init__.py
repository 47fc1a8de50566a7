"""What people touch: Slack, the weekly clock and the command line."""
