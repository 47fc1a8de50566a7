"""The files that go with a report, by name. Their libraries load slowly, so only when they are needed."""

from collections.abc import Sequence

from ...solver.audit import Audit
from ...solver.result import BudgetPoint
from ...solver.week import Week

Files = dict[str, bytes]


def picture_file(audit: Audit) -> Files:
    from .pictures import coverage_picture

    return {f"coverage-{audit.week.calendar.monday}.png": coverage_picture(audit)}


def schedule_files(audit: Audit) -> Files:
    from ...sheets.views.export import export

    name = "closest-schedule" if audit.tier is None else "schedule"
    return {f"{name}-{audit.week.calendar.monday}.xlsx": export(audit), **picture_file(audit)}


def budget_file(week: Week, points: Sequence[BudgetPoint]) -> Files:
    from .pictures import budget_picture

    return {f"budget-{week.calendar.monday}.png": budget_picture(week, points)}
