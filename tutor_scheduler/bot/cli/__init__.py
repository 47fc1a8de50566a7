"""The command line. Each command imports its work when it runs, so that `--help` is instant."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ...errors import UserError

app = typer.Typer(
    help="Makes a tutoring service's weekly schedule. Try `tutor-scheduler demo`.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


class Engine(StrEnum):
    HYBRID = "hybrid"
    ILP = "ilp"


Workbook = Annotated[str, typer.Argument(help="A Google Sheets link or ID, an .xlsx file, or a folder of CSV files.")]
Week = Annotated[str, typer.Option(metavar="DATE", help="Any date in the week, `this week` or `next week`.")]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="A folder for the files that are made.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON instead of the report.")]
Replace = Annotated[bool, typer.Option("--replace", help="Replace a published week without asking.")]
Publish = Annotated[bool, typer.Option("--publish", help="Write the schedule back. Else it is only read.")]
TimeLimit = Annotated[float | None, typer.Option(metavar="SECONDS", help="Else as in Settings.")]
Seed = Annotated[int, typer.Option(metavar="N", min=0, max=2**31 - 1, help="Another gives another result.")]
EngineChoice = Annotated[Engine | None, typer.Option(help="Else as in Settings.")]


@contextmanager
def _errors_explained(as_json: bool = False) -> Iterator[None]:
    try:
        yield
    except UserError as error:
        from ..reports.data import problems_json
        from ..workflow.services import SheetError
        from .terminal import show_error

        show_error(error)
        if as_json:
            alone = [{"level": "error", "tab": None, "cell": None, "message": str(error), "link": None}]
            problems = problems_json(error.findings) if isinstance(error, SheetError) else alone
            print(json.dumps({"status": "error", "problems": problems}))
        sys.exit(2)


@app.command()
def demo(out: Out = Path("out")) -> None:
    """Schedule a made-up sample week. Needs no account."""
    from .planning import demo

    with _errors_explained():
        sys.exit(demo(out))


@app.command()
def generate(
    workbook: Workbook,
    week: Week = "next week",
    out: Out = None,
    publish: Publish = False,
    replace: Replace = False,
    time_limit: TimeLimit = None,
    seed: Seed = 0,
    engine: EngineChoice = None,
    as_json: AsJson = False,
) -> None:
    """Make a week's schedule."""
    from .planning import SolveFlags, generate

    with _errors_explained(as_json):
        sys.exit(generate(workbook, SolveFlags(week, out, publish, replace, time_limit, seed, engine, as_json)))


@app.command()
def replan(
    workbook: Workbook,
    week: Week = "next week",
    out: Out = None,
    publish: Publish = False,
    replace: Replace = False,
    time_limit: TimeLimit = None,
    seed: Seed = 0,
    engine: EngineChoice = None,
    quieter: Annotated[bool, typer.Option("--quieter", help="Take the quieter repair, if there is one.")] = False,
    as_json: AsJson = False,
) -> None:
    """Repair a published week, moving as few people as possible."""
    from .planning import SolveFlags
    from .repairing import replan

    with _errors_explained(as_json):
        sys.exit(replan(workbook, SolveFlags(week, out, publish, replace, time_limit, seed, engine, as_json), quieter))


@app.command()
def check(workbook: Workbook, week: Week = "next week", as_json: AsJson = False) -> None:
    """Say what was understood of a workbook, and list its problems."""
    from .inspecting import check

    with _errors_explained(as_json):
        sys.exit(check(workbook, week, as_json))


@app.command()
def audit(workbook: Workbook, week: Week = "next week", as_json: AsJson = False) -> None:
    """Score the week in the Shifts tab, and list every broken rule."""
    from .inspecting import audit

    with _errors_explained(as_json):
        sys.exit(audit(workbook, week, as_json))


@app.command()
def budget(workbook: Workbook, week: Week = "next week", out: Out = None, as_json: AsJson = False) -> None:
    """Show coverage against budget. Publishes nothing."""
    from .planning import budget

    with _errors_explained(as_json):
        budget(workbook, week, out, as_json)


@app.command()
def forecast(
    workbook: Workbook,
    week: Week = "next week",
    out: Out = None,
    publish: Annotated[bool, typer.Option("--publish", help="Write it to a Forecast tab.")] = False,
    as_json: AsJson = False,
) -> None:
    """Predict a week's students from the History tab, and the tutors that they need."""
    from .planning import SolveFlags
    from .students import forecast

    with _errors_explained(as_json):
        forecast(workbook, SolveFlags(week, out, publish, as_json=as_json))


@app.command()
def simulate(
    workbook: Workbook,
    week: Week = "next week",
    surge: Annotated[str, typer.Option(metavar="PERCENT", help="How many more students to try as well.")] = "+30%",
    time_limit: TimeLimit = None,
    seed: Seed = 0,
    as_json: AsJson = False,
) -> None:
    """Show how long students would wait. A week with no schedule yet is solved first. Publishes nothing."""
    from .planning import SolveFlags
    from .students import simulate

    with _errors_explained(as_json):
        simulate(workbook, SolveFlags(week, time_limit=time_limit, seed=seed, as_json=as_json), surge)


@app.command()
def restore(
    workbook: Workbook,
    week: Week = "next week",
    replace: Replace = False,
    version: Annotated[
        int | None, typer.Option(help="Which version. By default, the one before the present one.")
    ] = None,
) -> None:
    """Put back an earlier version of a week: undo an edit, a hand-over, a repair or a replacement."""
    from .planning import restore

    with _errors_explained():
        restore(workbook, week, replace, version)


@app.command()
def init(workbook: Workbook) -> None:
    """Fill an empty spreadsheet, or a new .xlsx file or folder, with a template."""
    from .setting_up import init

    with _errors_explained():
        init(workbook)


@app.command()
def doctor() -> None:
    """Test each part of the set-up, and say how to fix what fails."""
    from .setting_up import doctor

    with _errors_explained():
        sys.exit(doctor())


@app.command()
def serve() -> None:
    """Run the Slack bot and the weekly clock."""
    from ..config import load_config
    from ..serve import serve

    with _errors_explained():
        serve(load_config())


def main() -> None:
    app(prog_name="tutor-scheduler")
