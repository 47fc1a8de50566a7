"""The files that go with a report, by name. Their libraries load slowly, so only when they are needed."""

from collections.abc import Sequence

from ...sheets.inputs.history.expected_demand import ExpectedDemand
from ...solver.audit import Audit
from ...solver.calendar import Calendar
from ...solver.forecast.forecast import PastWeek
from ...solver.result import BudgetPoint
from ...solver.week import Week

Files = dict[str, bytes]


def picture_file(audit: Audit) -> Files:
    from .pictures import coverage_picture

    return {f"coverage-{audit.week.calendar.monday}.png": coverage_picture(audit)}


def schedule_files(audit: Audit) -> Files:
    from ...sheets.views.export import export_xlsx

    name = "closest-schedule" if audit.tier is None else "schedule"
    return {f"{name}-{audit.week.calendar.monday}.xlsx": export_xlsx(audit), **picture_file(audit)}


def budget_file(week: Week, points: Sequence[BudgetPoint]) -> Files:
    from .pictures import budget_picture

    return {f"budget-{week.calendar.monday}.png": budget_picture(week, points)}


def forecast_file(calendar: Calendar, expected_demand: ExpectedDemand, past: Sequence[PastWeek]) -> Files:
    from .forecast_picture import forecast_picture

    return {f"forecast-{calendar.monday}.png": forecast_picture(calendar, expected_demand, past)}
