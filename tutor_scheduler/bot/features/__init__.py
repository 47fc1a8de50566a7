"""One folder for each feature. None imports another, and app.py lists them all.

A folder has those of these files that it needs:

- handlers.py: what it does in Slack. It ends with its FEATURE, which is all that the bot knows of it. One that
  depends on the environment, or keeps something in memory, ends with `make_feature(config)` instead.
- cli.py: its COMMANDS for the command line. They import their work when they run, so that `--help` is instant.
- actions.py: what it decides and writes, free of Slack and of the terminal.
- messages.py: its Slack messages, forms and blocks.
- notifications.py: what the outbox sends for it.
- reports.py, json_output.py and pictures.py: its results.
"""
