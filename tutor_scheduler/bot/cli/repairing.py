"""`replan`."""

import sys

import typer

from ...errors import UserError
from ...solver.result import Result
from ..reports import data, files
from ..reports.out_of_time import report_with_warning
from ..reports.repairs import IMPOSSIBLE, repair_report
from ..workflow.plan import Plan
from ..workflow.repairing import changes_of, repair, repair_run, time_warning
from .planning import BY, SolveFlags, check_writable, publish_and_draw, read_for
from .terminal import progress, save, say, show, show_json


def replan(source: str, flags: SolveFlags, quieter: bool) -> int:
    services, reading = read_for(source, flags, keep_past=True)
    if flags.publish:
        check_writable(services)
    with progress("Starting the solver") as tell:
        repairs = repair(services, reading, flags.options(reading), tell)
    if quieter and not repairs.quieter:
        say("No quieter repair than this one was found.")
    result: Result = repairs.quieter if quieter and repairs.quieter else repairs.main
    other = None if result is repairs.quieter else repairs.quieter
    plan = Plan(reading, result)
    warning = time_warning(repairs, "--time-limit") if flags.time_limit else time_warning(repairs)

    if plan.shown is None:
        say(IMPOSSIBLE, "red")
    elif result is repairs.quieter and not flags.as_json:
        show(repair_report(reading, plan.shown, quieter=True))
    elif not flags.as_json:
        show(report_with_warning(reading, plan.shown, warning))
        if other and other.best:
            say("", stderr=False)
            show(repair_report(reading, other.best, quieter=True))
            say("To take the quieter one, add --quieter.")
    if warning and (flags.as_json or result is repairs.quieter):
        say(warning, "yellow")
    if flags.out and plan.shown:
        save(files.schedule_files(plan.shown), flags.out)
    best = result.best
    changed = best is not None and bool(changes_of(reading, best))
    if best and changed and flags.publish:
        if not flags.replace and sys.stdin.isatty() and not typer.confirm("Publish this repair?", err=True):
            raise UserError("The week was left as it is.")
        publish_and_draw(services, repair_run(services, reading, best, BY, warning=warning), best, may_replace=True)
    elif changed and not flags.as_json:
        say("Nothing was published. Add --publish for that.")
    if flags.as_json:
        show_json(data.repair_json(plan, other, published=changed and flags.publish) | {"out_of_time": bool(warning)})
    return 0 if best else 1
