"""The students that a week can expect: its forecast from the History tab, and the tutors that they need."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from enum import Enum, auto
from typing import TYPE_CHECKING

from ....errors import UserError
from ....solver.calendar import Calendar
from ....solver.forecast.service_level import ServiceLevel
from ....solver.week import TopicHour
from ...cells.findings import Finding, Findings, Place
from ...stores.workbook import Snapshot, Workbook
from ..settings_tab import SettingsTab
from ..topics import Topics
from .columns import HISTORY

if TYPE_CHECKING:
    from ....solver.forecast.forecast import Forecast
    from ....solver.forecast.history import History

WHAT_IT_NEEDS = (
    "needs a History tab with at least two weeks of past students. Give it the columns Start, Topic and Students, "
    "with a row for each hour and topic, such as 2026-11-09 16:00, Algebra, 4. Or leave Students out, and give it a "
    "row for each student."
)


class ForecastWanted(Enum):
    """When History is read. It can be the largest tab by far, and its errors stop only what needs it."""

    IF_SET = auto()  # by Demand or Optimise for
    IF_SET_AS_KEPT = auto()  # likewise, for what tutors wait for: a recent read will do, if it seems unchanged
    IF_ANY = auto()  # if there is a History tab
    ALWAYS = auto()  # and it is an error if there is none


@dataclass(frozen=True)
class ExpectedDemand:
    history: "History"
    forecast: "Forecast"
    service: ServiceLevel
    targets: Mapping[TopicHour, int]  # in open hours, before any row of Demand overrides them
    minimums: Mapping[TopicHour, int]
    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True)
class ForecastInputs:
    """What a forecast needs from the rest of the workbook."""

    workbook: Workbook
    snapshot: Snapshot
    settings: SettingsTab
    calendar: Calendar
    closed: frozenset[int]
    topics: Topics  # of the other tabs
    now: datetime


def read_expected_demand(inputs: ForecastInputs, wanted: ForecastWanted, findings: Findings) -> ExpectedDemand | None:
    """Forecasts the week if that is wanted. History's errors are only warnings unless the forecast is needed."""
    first_day, own = inputs.calendar.first_day, Findings()
    settings = inputs.settings.settings(first_day)
    wanted_by = "forecast_demand" if settings.forecast_demand else "for_students" if settings.for_students else ""
    if wanted in (ForecastWanted.IF_SET, ForecastWanted.IF_SET_AS_KEPT) and not wanted_by:
        return None
    expected_demand = None
    if names := [*filter(HISTORY.tab.matches, inputs.snapshot.names)]:
        from .forecast_week import forecast_week  # with numpy, which most weeks never need

        expected_demand = forecast_week(inputs, names, own, recent_will_do=wanted == ForecastWanted.IF_SET_AS_KEPT)
    if expected_demand is None and not own.has_errors:
        if own.found:
            own.error(Place(own.found[0].place.tab), "None of its rows could be used. Mend those that were left out.")
        elif wanted == ForecastWanted.ALWAYS:
            raise UserError(f"This {WHAT_IT_NEEDS}")
        elif wanted_by:
            own.error(inputs.settings.place(wanted_by, first_day), f"This setting {WHAT_IT_NEEDS}")
    findings.unread += own.unread
    needed = wanted_by or wanted == ForecastWanted.ALWAYS
    findings.found += [found if needed else replace(found, level="warning") for found in own.found]
    return expected_demand and replace(expected_demand, findings=own.worst_first())
