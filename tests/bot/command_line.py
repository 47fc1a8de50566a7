"""Runs the command line in this process."""

import multiprocessing
from pathlib import Path
from unittest.mock import patch

from typer.testing import CliRunner

from tutor_scheduler.bot.cli import app
from tutor_scheduler.bot.workflow import child_process

WEEK = ("--week", "2027-01-13")


# Each solve still has a process of its own, but it is forked from one that has spent the second on imports.
multiprocessing.set_forkserver_preload(
    [child_process.__name__, "tutor_scheduler.solver.ladder", "tutor_scheduler.solver.engines.ilp.engine", "pytest"]
)


@patch.object(child_process, "START_METHOD", "forkserver")
def run(*arguments, env=None):
    return CliRunner().invoke(app, [str(argument) for argument in arguments], env=env, catch_exceptions=False)


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}
