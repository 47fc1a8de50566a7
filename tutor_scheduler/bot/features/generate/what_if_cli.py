"""What `generate` does in a terminal when it is given changes for that run alone."""

from dataclasses import replace

from ....errors import UserError
from ....solver.calendar import spans
from ....solver.week import Tutor, Week
from ...reports.attachments import what_if_files
from ...reports.report import week_of
from ...reports.schedule_json import Json, amount_json, plan_json, schedule_json, times_json
from ...reports.schedule_reports import plan_report
from ...reports.what_if_report import Answer, answer
from ...terminal.output import save, say, show, show_json, spinner
from ...terminal.read_and_publish import SolveFlags, read_for
from ...workflow.child_process import ChildSolver
from ...workflow.week_names import pick_week
from ...workflow.what_if.compare import Changes, Comparison, compare
from ...workflow.what_if.typed import ONE_WEEK_ONLY, ONLY_READS, TypedChanges
from .shell_dollars import doubtful_amounts, refuse_leavings

__all__ = ["TypedChanges", "generate_what_if"]


def generate_what_if(
    workbook: str, flags: SolveFlags, weeks: int, typed: TypedChanges, solver: ChildSolver, *, as_json: bool
) -> int:
    """Plans the week with the changes, and sets it beside the present plan. The workbook is only read."""
    refuse_leavings(typed)
    changes = Changes.read(typed)
    _refuse_other_flags(flags, weeks, changes)
    services, present = read_for(workbook, flags, keep_past=False, solver=solver)
    with spinner("Starting the solver") as on_progress:
        pick = pick_week(flags.week)
        comparison = compare(services, present, changes, flags.options, on_progress, pick=pick, keep_past=False)

    plan, said = comparison.changed, answer(comparison)
    said = replace(said, notes=[*doubtful_amounts(changes, comparison), *said.notes])
    if not as_json:
        show(replace(plan_report(plan), title=f"With the changes, the {week_of(plan.reading.week)} in detail"))
        say("", stderr=False)
        show(said.report)  # last, where it stays on the screen
    if flags.out and plan.shown:
        save(what_if_files(plan.shown), flags.out)
    if as_json:
        show_json(plan_json(plan, published=False) | {"what_if": _comparison_json(comparison, said)})
    return 0 if plan.result.best else 1


def _refuse_other_flags(flags: SolveFlags, weeks: int, changes: Changes) -> None:
    if flags.publish or flags.replace:
        flag = "--publish" if flags.publish else "--replace"
        instead = "To publish such a week, make the changes in the workbook, and run generate without them."
        raise UserError(f"{ONLY_READS} Leave out {flag} to see what they would do. {instead}")
    if weeks != 1:
        raise UserError(ONE_WEEK_ONLY)
    for field, flag, given in (("time_limit", "--time-limit", flags.time_limit), ("engine", "--engine", flags.engine)):
        if given is not None and field in changes.settings:
            raise UserError(f"{flag} and --set both give that setting. Leave one of them out.")


def _comparison_json(comparison: Comparison, said: Answer) -> Json:
    present = comparison.present
    return {
        "settings": [{"setting": each.title, "from": each.before, "to": each.after} for each in comparison.settings],
        "without": [tutor.key for tutor in comparison.left_out],
        "hires": [_hire_json(tutor, comparison.changed.reading.week) for tutor in comparison.hires],
        "effect": said.effect,
        "notes": [str(note) for note in said.notes],
        "present": {
            "schedule": present.source,
            "budget": amount_json(comparison.unchanged.reading.week.budget),
            **(schedule_json(present.audit) if present.audit else {"tier": None}),
        },
    }


def _hire_json(tutor: Tutor, week: Week) -> Json:
    return {
        "tutor": tutor.key,
        "topics": sorted(tutor.topics),
        "max": tutor.max_hours,
        "rate": amount_json(tutor.rate),
        "available": [times_json(week, span) for span in spans(tutor.available)],
    }
