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
from ..reports.attachments import Files
from ..reports.report import Line, Report, finding_sections
from ..reports.schedule_json import Json, problems_json
from ..reports.schedule_reports import attempt_lines
from ..workflow.jobs import OnProgress
from ..workflow.services import SheetError

COLOURS = {"Errors": "red", "Broken rules": "red", "Left out": "yellow", "Warnings": "yellow"}


def console(*, stderr: bool = False) -> Console:
    stream = sys.stderr if stderr else sys.stdout
    if hasattr(stream, "reconfigure"):
        stream.reconfigure(errors="replace")
    return Console(file=stream, highlight=False, markup=False, emoji=False)


def say(message: str, style: str = "", *, stderr: bool = True) -> None:
    console(stderr=stderr).print(Text(tidy(message), style), soft_wrap=True)


def show(report: Report, *, stderr: bool = False) -> None:
    out = console(stderr=stderr)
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


def show_error(error: UserError, *, as_json: bool) -> None:
    if isinstance(error, SheetError):
        report = Report("The workbook has errors", ["Fix them and try again."], finding_sections(error.findings))
        show(report, stderr=True)
        problems = problems_json(error.findings)
    else:
        say(str(error), "red")
        problems = [{"level": "error", "tab": None, "cell": None, "message": str(error), "link": None}]
    if as_json:
        show_json({"status": "error", "problems": problems})


def save(files: Files, folder: Path) -> None:
    with explaining_errors("write", folder):
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            (folder / name).write_bytes(content)
            say(f"Saved {folder / name}")


@contextmanager
def spinner(doing: str) -> Iterator[OnProgress]:
    """Shows a spinner in a terminal, and a line for each step anywhere else."""
    out, said = console(stderr=True), [doing]

    def on_progress(update: Progress) -> None:
        status.update(Text(" · ".join([*attempt_lines(update.attempts), tidy(update.doing)])))
        if not out.is_terminal and update.doing != said[-1]:
            said.append(update.doing)
            say(update.doing)

    with out.status(Text(doing)) as status:
        yield on_progress


def _line(line: Line) -> Text:
    if isinstance(line, Finding):
        place = Text(tidy(str(line.place)), f"bold link {line.place.url}" if line.place.url else "bold")
        return Text.assemble(place, ": ", tidy(line.message))
    return Text(tidy(line))
