"""Runs the command line in this process."""

from pathlib import Path

from typer.testing import CliRunner

from tutor_scheduler.bot.cli import app

WEEK = ("--week", "2027-01-13")


def run(*arguments, env=None):
    return CliRunner().invoke(app, [str(argument) for argument in arguments], env=env, catch_exceptions=False)


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}
