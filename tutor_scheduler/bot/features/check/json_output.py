"""The JSON of `check`. Fields may be added, but never removed or changed: see docs/commands.md."""

from collections.abc import Sequence

from ....sheets.cells.findings import Unread
from ....sheets.finer_steps import hours_gained
from ....sheets.read_week import Reading
from ....solver.calendar import spans
from ....solver.shift_rules import SHIFT_RULES
from ....solver.week import Rules
from ...reports.schedule_json import Json, problems_json, times_json


def check_json(reading: Reading) -> Json:
    week = reading.week
    return {
        "week": week.calendar.first_day.isoformat(),
        "topics": sorted({topic for topic, _ in week.targets}),
        "rules": _rules_json(week.rules),
        "time_step": week.calendar.step,
        "finer_steps": [{"time_step": step, "hours_gained": hours} for step, hours in hours_gained(reading).items()],
        "tutors": [
            {
                "name": tutor.name,
                "email": tutor.email,
                "available": [times_json(week, span) for span in spans(tutor.available)],
                "preferred": [times_json(week, span) for span in spans(tutor.preferred)],
                "pinned": [times_json(week, span) for span in spans(tutor.pinned)],
                "rules": _rules_json(week.rules_for(tutor)),
            }
            for tutor in week.tutors
        ],
        "problems": problems_json(reading.findings),
        "unread": unread_json(reading.unread),
    }


def _rules_json(rules: Rules) -> Json:
    return {rule.title: rule.value(rules) for rule in SHIFT_RULES}


def unread_json(unread: Sequence[Unread]) -> list[dict[str, str | None]]:
    return [
        {"kind": each.kind, "tab": each.place.tab, "cell": each.place.cell or None, "text": each.text}
        for each in unread
    ]
