"""Talking to Slack. It knows no feature: each one plugs in through the value in feature.py."""
