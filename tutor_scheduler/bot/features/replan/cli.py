"""The `replan` command."""

import sys
from typing import TYPE_CHECKING, Annotated

import typer

from ....errors import UserError
from ...terminal.options import AsJson, EngineChoice, Out, Publish, Replace, Seed, Source, TimeLimit, WeekName

if TYPE_CHECKING:
    from ....solver.result import Result
    from ...workflow.plan import Plan

Quieter = Annotated[bool, typer.Option("--quieter", help="Take the quieter repair, if there is one.")]


def replan(
    workbook: Source,
    week: WeekName = "next week",
    out: Out = None,
    publish: Publish = False,
    replace: Replace = False,
    time_limit: TimeLimit = None,
    seed: Seed = 0,
    engine: EngineChoice = None,
    quieter: Quieter = False,
    as_json: AsJson = False,
) -> int:
    """Repair a published week, moving as few people as possible."""
    from ...reports.attachments import schedule_files
    from ...terminal.output import save, say, show_json, spinner
    from ...terminal.read_and_publish import COMMAND_LINE, SolveFlags, check_writable, publish_and_draw, read_for
    from ...workflow.plan import Plan
    from .actions import changes_of, repair, repair_run, time_warning
    from .json_output import repair_json

    flags = SolveFlags(week, out, publish, replace, time_limit, seed, engine)
    services, reading = read_for(workbook, flags, keep_past=True)
    if publish:
        check_writable(services)
    with spinner("Starting the solver") as on_progress:
        repairs = repair(services, reading, flags.options(reading), on_progress)
    if quieter and not repairs.quieter:
        say("No quieter repair than this one was found.")
    plan = Plan(reading, repairs.quieter if quieter and repairs.quieter else repairs.main)
    is_quieter = plan.result is repairs.quieter
    alternative = None if is_quieter else repairs.quieter
    warning = time_warning(repairs, "--time-limit") if time_limit else time_warning(repairs)

    _show_repair(plan, alternative, warning, is_quieter=is_quieter, as_json=as_json)
    if out and plan.shown:
        save(schedule_files(plan.shown), out)
    best = plan.result.best
    changed = best is not None and bool(changes_of(reading, best))
    if best and changed and publish:
        if not replace and sys.stdin.isatty() and not typer.confirm("Publish this repair?", err=True):
            raise UserError("The week was left as it is.")
        run = repair_run(services, reading, best, COMMAND_LINE, warning=warning)
        publish_and_draw(services, run, best, may_replace=True)
    elif changed and not as_json:
        say("Nothing was published. Add --publish for that.")
    if as_json:
        show_json(repair_json(plan, alternative, published=changed and publish, out_of_time=bool(warning)))
    return 0 if best else 1


def _show_repair(plan: "Plan", alternative: "Result | None", warning: str, *, is_quieter: bool, as_json: bool) -> None:
    from ...terminal.output import say, show
    from .reports import IMPOSSIBLE, repair_report, report_with_warning

    if plan.shown is None:
        say(IMPOSSIBLE, "red")
    elif is_quieter and not as_json:
        show(repair_report(plan.reading, plan.shown, quieter=True))
    elif not as_json:
        show(report_with_warning(plan.reading, plan.shown, warning))
        if alternative and alternative.best:
            say("", stderr=False)
            show(repair_report(plan.reading, alternative.best, quieter=True))
            say("To take the quieter one, add --quieter.")
    if warning and (as_json or is_quieter):
        say(warning, "yellow")


COMMANDS = [replan]
