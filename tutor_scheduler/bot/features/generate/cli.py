"""The `demo` and `generate` commands."""

from pathlib import Path
from typing import Annotated

import typer

from ...terminal.options import AsJson, EngineChoice, Out, Publish, Replace, Seed, Source, TimeLimit, WeekName

SAMPLE = Path(__file__).parents[3] / "sample"
Weeks = Annotated[int, typer.Option(metavar="N", help="How many weeks to plan in order, from that one.")]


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
    as_json: AsJson = False,
) -> int:
    """Make a week's schedule, or several."""
    from ....sheets.record.runs import Run
    from ...reports.attachments import schedule_files
    from ...reports.people_lines import cannot_tell_line
    from ...reports.schedule_json import plan_json
    from ...reports.schedule_reports import plan_report
    from ...terminal.output import save, say, show, show_json, spinner
    from ...terminal.read_and_publish import COMMAND_LINE, SolveFlags, confirm_replacing, publish_and_draw, read_for
    from ...workflow.plan import make_plan, with_figures
    from .series_cli import generate_series

    flags = SolveFlags(week, out, publish, replace, time_limit, seed, engine)
    if weeks != 1:
        return generate_series(workbook, flags, weeks, as_json=as_json)
    services, reading = read_for(workbook, flags, keep_past=publish, replacing=replace)
    may_replace = publish and confirm_replacing(services, reading, confirmed=replace)
    with spinner("Starting the solver") as on_progress:
        plan = make_plan(services, reading, flags.options(reading), on_progress)

    if not as_json:
        show(plan_report(plan))
    if out and plan.shown:
        save(schedule_files(plan.shown), out)
    best = plan.result.best
    if best and publish:
        run = Run(reading.week.calendar.first_day, services.now(), COMMAND_LINE, engine=plan.result.engine)
        publish_and_draw(services, with_figures(run, best), best, may_replace=may_replace)
        if cannot_tell := cannot_tell_line(reading):
            say(cannot_tell, "yellow")
    if as_json:
        show_json(plan_json(plan, published=bool(best) and publish))
    return 0 if best else 1


COMMANDS = [demo, generate]
