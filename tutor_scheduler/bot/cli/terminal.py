"""Draws reports and progress in a terminal. People's text is never read as markup or as control codes."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from rich.console import Console
from rich.table import Table
from rich.text import Text

from ...errors import UserError
from ...sheets.cells.findings import Finding
from ...sheets.cells.text import tidy
from ...sheets.stores.local import explaining_errors
from ...solver.result import Progress
from ..reports.data import Json
from ..reports.files import Files
from ..reports.text import Line, Report, attempt_lines, finding_sections
from ..workflow.child_process import OnProgress
from ..workflow.services import SheetError

COLOURS = {"Errors": "red", "Broken rules": "red", "Left out": "yellow", "Warnings": "yellow"}


def console(stderr: bool = False) -> Console:
    stream = sys.stderr if stderr else sys.stdout
    if hasattr(stream, "reconfigure"):
        stream.reconfigure(errors="replace")
    return Console(file=stream, highlight=False, markup=False, emoji=False)


def say(message: str, style: str = "", stderr: bool = True) -> None:
    console(stderr).print(Text(tidy(message), style), soft_wrap=True)


def show(report: Report, stderr: bool = False) -> None:
    out = console(stderr)
    if not out.is_terminal:
        out.print(Text(str(report)), soft_wrap=True, end="")
        return
    out.print(Text(report.title, "bold"), *(Text(tidy(line)) for line in report.lead), sep="\n")
    for section in report.filled:
        bullets = Table.grid(padding=(0, 1))
        bullets.add_column(width=1)
        bullets.add_column(overflow="fold")
        for line in section.lines:
            bullets.add_row("•", _line(line))
        out.print(Text(f"\n{section.title}", f"bold {COLOURS.get(section.title, 'cyan')}"), bullets)


def show_json(data: Json) -> None:
    print(json.dumps(data))


def show_error(error: UserError) -> None:
    if isinstance(error, SheetError):
        show(
            Report("The workbook has errors", ["Fix them and try again."], finding_sections(error.findings)),
            stderr=True,
        )
    else:
        say(str(error), "red")


def save(files: Files, folder: Path) -> None:
    with explaining_errors("write", folder):
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            (folder / name).write_bytes(content)
            say(f"Saved {folder / name}")


@contextmanager
def progress(doing: str) -> Iterator[OnProgress]:
    """A spinner in a terminal, and a line for each step anywhere else."""
    out, said = console(stderr=True), [doing]

    def tell(update: Progress) -> None:
        status.update(Text(" · ".join([*attempt_lines(update.attempts), tidy(update.doing)])))
        if not out.is_terminal and update.doing != said[-1]:
            said.append(update.doing)
            say(update.doing)

    with out.status(Text(doing)) as status:
        yield tell


def _line(line: Line) -> Text:
    if isinstance(line, Finding):
        place = Text(tidy(str(line.place)), f"bold link {line.place.url}" if line.place.url else "bold")
        return Text.assemble(place, ": ", tidy(line.message))
    return Text(tidy(line))
