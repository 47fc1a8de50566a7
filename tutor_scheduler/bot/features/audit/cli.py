"""The `audit` command."""

from typing import Annotated

import typer

from ...terminal.options import AsJson, Source, TimeLimit, WeekName

TimetableFile = Annotated[str, typer.Option(metavar="FILE", help="Score a hand-made timetable in this file or link.")]
TimetableTab = Annotated[str, typer.Option(metavar="NAME", help="Score a hand-made timetable in this tab.")]
Compare = Annotated[bool, typer.Option("--compare", help="Also make a schedule, and set the two side by side.")]


def audit(
    workbook: Source,
    week: WeekName = "next week",
    timetable: TimetableFile = "",
    tab: TimetableTab = "",
    compare: Compare = False,
    time_limit: TimeLimit = None,
    as_json: AsJson = False,
) -> int:
    """Score the week in the Shifts tab, or a hand-made timetable, and list every broken rule."""
    from ...reports.schedule_json import schedule_json
    from ...terminal.output import show, show_json, spinner
    from ...terminal.read_and_publish import SolveFlags, read_for
    from ...workflow.audit_shifts import review_record
    from ...workflow.plan import make_plan
    from .json_output import review_json
    from .reports import audit_report
    from .timetables import chosen_tabs, review_timetable, tab_named

    flags = SolveFlags(week, time_limit=time_limit)
    services, reading = read_for(workbook, flags, keep_past=False)
    if timetable or tab:
        tabs = chosen_tabs(services.opener.read_whole(timetable), tab) if timetable else tab_named(services, tab)
        review, opening = review_timetable(reading, tabs)
    else:
        review, opening = review_record(reading), []
    plan = None
    if compare:
        with spinner("Starting the solver") as on_progress:
            plan = make_plan(services, reading, flags.options(reading), on_progress)
    if as_json:
        show_json(review_json(review) | {"compared": schedule_json(plan.shown) if plan and plan.shown else None})
    else:
        show(audit_report(review, opening, plan))
    return 1 if review.breaches or review.audit.tier is None else 0


COMMANDS = [audit]
