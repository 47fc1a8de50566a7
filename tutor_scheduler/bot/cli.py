"""The command line: every feature's commands, and `serve`."""

import sys
from collections.abc import Callable
from functools import wraps
from typing import Any

import typer

from ..errors import UserError
from .app import load_cli_commands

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
            sys.exit(command(**arguments))
        except UserError as error:
            from .terminal.output import show_error

            show_error(error, as_json=arguments.get("as_json", False))
            sys.exit(2)


def serve() -> None:
    """Run the Slack bot and the weekly clock."""
    from .config import load_config
    from .serve import serve

    serve(load_config())


for each in (*load_cli_commands(), serve):
    add_command(each)


def main() -> None:
    app(prog_name="tutor-scheduler")
