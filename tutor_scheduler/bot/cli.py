"""The command line: every feature's commands, and `serve`."""

import gc
import os
import sys
from collections.abc import Callable
from functools import wraps
from typing import Any

import typer

from ..errors import UserError
from .app import load_cli_commands
from .terminal.afterwards import doing_chores_afterwards

# Nearly all that a command makes lasts until it ends. The bot lives long, and keeps Python's own threshold.
OBJECTS_BETWEEN_COLLECTIONS, USUAL_THRESHOLDS = 100_000, gc.get_threshold()

app = typer.Typer(
    help="Makes a tutoring service's weekly schedule. Try `tutor-scheduler demo`.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


def add_command(command: Callable[..., int | None]) -> None:
    """Adds a command. What it returns is the exit status, and a UserError is shown and gives status 2."""

    @app.command()
    @wraps(command)
    def run(**arguments: Any) -> None:
        try:
            with doing_chores_afterwards():
                sys.exit(command(**arguments))
        except UserError as error:
            from .terminal.output import show_error

            show_error(error, as_json=arguments.get("as_json", False))
            sys.exit(2)


def serve() -> None:
    """Run the Slack bot and the weekly clock."""
    from .config import load_config
    from .serve import serve

    gc.set_threshold(*USUAL_THRESHOLDS)
    serve(load_config())


for each in (*load_cli_commands(), serve):
    add_command(each)


def main() -> None:
    # No arithmetic here is large enough for numpy's own threads, which would take a core from the rest as they start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    try:
        app(prog_name="tutor-scheduler")
    finally:
        gc.freeze()  # or Python would look through every object once more as it exits
