"""Weekly schedules for a tutoring service. The public surface is the command line: see docs/commands.md."""
