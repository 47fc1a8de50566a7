"""The Slack app. Each feature has a `register` function."""
