"""The one flow that Slack, the weekly clock and the command line share: read, solve, record, follow up."""
