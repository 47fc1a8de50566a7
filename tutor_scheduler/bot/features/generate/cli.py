"""The `demo` and `generate` commands."""

from pathlib import Path
from typing import Annotated

import typer

from ...terminal.options import AsJson, EngineChoice, Out, Publish, Replace, Seed, Source, TimeLimit, WeekName

SAMPLE = Path(__file__).parents[3] / "sample"
Weeks = Annotated[int, typer.Option(metavar="N", help="How many weeks to plan in order, from that one.")]
Set = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="What if: a setting for this run alone.")
]
Without = Annotated[list[str] | None, typer.Option(metavar="TUTOR", help="What if: leave out a tutor.")]
Hire = Annotated[
    list[str] | None, typer.Option(metavar="TOPICS", help="What if: add a tutor, as in `Algebra; hours=12; rate=20`.")
]


def demo(out: Out = Path("out")) -> int:
    """Schedule a made-up sample week. Needs no account."""
    from ...terminal.output import say

    say(f"Scheduling the made-up sample workbook in {SAMPLE}")
    return generate(str(SAMPLE), out=out)


def generate(
    workbook: Source,
    week: WeekName = "next week",
    weeks: Weeks = 1,
    out: Out = None,
    publish: Publish = False,
    replace: Replace = False,
    time_limit: TimeLimit = None,
    seed: Seed = 0,
    engine: EngineChoice = None,
    settings: Set = None,
    without: Without = None,
    hire: Hire = None,
    as_json: AsJson = False,
) -> int:
    """Make a week's schedule, or several."""
    from ...workflow.child_process import ChildSolver

    solver = ChildSolver()
    with solver.standing_by():  # first, so that it loads while the rest is imported
        from ...terminal.read_and_publish import SolveFlags

        flags = SolveFlags(week, out, publish, replace, time_limit, seed, engine)
        if settings or without or hire:
            from .what_if_cli import TypedChanges, generate_what_if

            typed = TypedChanges(settings or (), without or (), hire or ())
            return generate_what_if(workbook, flags, weeks, typed, solver, as_json=as_json)
        if weeks != 1:
            from .series_cli import generate_series

            return generate_series(workbook, flags, weeks, solver, as_json=as_json)
        from .week_cli import generate_week

        return generate_week(workbook, flags, solver, as_json=as_json)


COMMANDS = [demo, generate]
