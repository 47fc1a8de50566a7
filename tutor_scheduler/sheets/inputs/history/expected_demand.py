"""The students that a week can expect: its forecast from the History tab, and the tutors that they need."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from enum import Enum, auto

from ....errors import ServiceError, UserError
from ....solver.calendar import Calendar
from ....solver.forecast.forecast import Forecast, TooLittleHistoryError
from ....solver.forecast.history import History
from ....solver.forecast.service_level import ServiceLevel
from ....solver.week import TopicHour
from ...cells.findings import Finding, Findings, Place
from ...cells.text import quoted, suggestion
from ...stores.large_tabs import read_large
from ...stores.packed_rows import TooLongError
from ...stores.workbook import Snapshot, Workbook
from ..settings_tab import SettingsTab
from ..topics import Topics
from .columns import HISTORY
from .kept_results import kept_forecast, kept_history, kept_needs
from .rows import Cutoffs

WHAT_IT_NEEDS = (
    "needs a History tab with at least two weeks of past students. Give it the columns Start, Topic and Students, "
    "with a row for each hour and topic, such as 2026-11-09 16:00, Algebra, 4. Or leave Students out, and give it a "
    "row for each student."
)
HOW_TO_SHORTEN = (
    "Delete the oldest rows, as a forecast uses only the last two years, and any columns that are not read. "
    "Or export a count for each hour and topic, which takes fewer rows than one for each student."
)


class ForecastWanted(Enum):
    """When History is read. It can be the largest tab by far, and its errors stop only what needs it."""

    IF_SET = auto()  # by Demand or Optimise for
    IF_SET_AS_KEPT = auto()  # likewise, for what tutors wait for: a recent read will do, if it seems unchanged
    IF_ANY = auto()  # if there is a History tab
    ALWAYS = auto()  # and it is an error if there is none


@dataclass(frozen=True)
class ExpectedDemand:
    history: History
    forecast: Forecast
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
    expected_demand = _from_history(inputs, own, recent_will_do=wanted == ForecastWanted.IF_SET_AS_KEPT)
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


def _from_history(inputs: ForecastInputs, findings: Findings, *, recent_will_do: bool) -> ExpectedDemand | None:
    calendar, names = inputs.calendar, [*filter(HISTORY.tab.matches, inputs.snapshot.names)]
    if not names:
        return None
    try:
        tabs = read_large(inputs.workbook, names, inputs.now, recent_will_do=recent_will_do)
        history = kept_history(tabs, calendar.zone, inputs.topics, findings, Cutoffs(inputs.now, calendar.start))
    except ServiceError:
        raise
    except UserError as error:  # its file is not text, or it is too large
        advice = f" {HOW_TO_SHORTEN}" if isinstance(error, TooLongError) else ""
        findings.error(Place(HISTORY.tab.title), f"{error}{advice}")
        return None
    if history is None:
        return None
    where = Place(next(iter(tabs.snapshot.tabs)))
    try:
        expected = kept_forecast(history, calendar)
    except TooLittleHistoryError as error:
        findings.error(where, str(error))
        return None
    if not tabs.is_certain:
        read_at = f"{tabs.read_at.astimezone(calendar.zone):%H:%M}"
        findings.warn(where, f"This tab was last read at {read_at}. If you edited it since, run check to read it now.")
    service = inputs.settings.settings(calendar.first_day).service(history.minutes)
    important = frozenset(_important_topics(inputs, history, findings))
    return ExpectedDemand(history, expected, service, *kept_needs(history, calendar, service, inputs.closed, important))


def _important_topics(inputs: ForecastInputs, history: History, findings: Findings) -> list[str]:
    first_day = inputs.calendar.first_day
    where = inputs.settings.place("important", first_day)
    topics = inputs.topics.listed(inputs.settings.settings(first_day).important, where)
    for topic in (topic for topic in topics if topic not in history.topics):
        hint = suggestion(topic, history.topics, 0.6)
        findings.skip(where, f"{quoted(topic)} is not in the history, so the forecast gives it no Minimums.{hint}")
    return topics
