"""The JSON of `budget`. Fields may be added, but never removed or changed: see docs/commands.md."""

from collections.abc import Sequence

from ....solver.floors import limits
from ....solver.result import BudgetPoint
from ....solver.week import Week
from ...reports.schedule_json import Json, amount_json, lowered_json


def budget_json(week: Week, points: Sequence[BudgetPoint]) -> Json:
    return {
        "week": week.calendar.first_day.isoformat(),
        "budget": amount_json(week.budget),
        "lowered": lowered_json(week, limits(week)),
        "points": [
            {
                "budget": p.budget / 100,
                "tier": p.tier,
                "coverage": p.coverage.in_hours(week.calendar),
                "cost": p.cost / 100,
            }
            for p in points
        ],
    }
