"""The JSON of `replan`. Fields may be added, but never removed or changed: see docs/commands.md."""

from ....sheets.read_week import Reading
from ....solver.audit import Audit
from ....solver.result import Result
from ...reports.schedule_json import Json, plan_json, schedule_json, times_json
from ...workflow.plan import Plan
from .actions import changes_of


def repair_json(plan: Plan, quieter: Result | None, *, published: bool, out_of_time: bool) -> Json:
    reading, other = plan.reading, quieter and quieter.best
    return plan_json(plan, published=published) | {
        "changes": _changes(reading, plan.result.best) if plan.result.best else [],
        "quieter": schedule_json(other) | {"changes": _changes(reading, other)} if other else None,
        "out_of_time": out_of_time,
    }


def _changes(reading: Reading, after: Audit) -> list[Json]:
    week, changes = reading.week, changes_of(reading, after)
    found = [(week.tutors[n].key, removed, added) for n, removed, added in changes.tutors]
    for who in dict.fromkeys(shift.tutor for shift in changes.leavers):
        found.append((who, tuple(shift.span(week.calendar) for shift in changes.leavers if shift.tutor == who), ()))
    return [
        {"tutor": who, "removed": [times_json(week, s) for s in removed], "added": [times_json(week, s) for s in added]}
        for who, removed, added in found
    ]
