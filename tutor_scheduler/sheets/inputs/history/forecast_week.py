"""Reads the History tab and forecasts a week from it."""

from ....errors import ServiceError, UserError
from ....solver.forecast.forecast import TooLittleHistoryError
from ....solver.forecast.history import History
from ...cells.findings import Findings, Place
from ...cells.text import quoted, suggestion
from ...stores.large_tabs import read_large
from ...stores.packed_rows import TooLongError
from .columns import HISTORY
from .expected_demand import ExpectedDemand, ForecastInputs
from .kept_results import kept_forecast, kept_history, kept_needs
from .rows import Cutoffs

HOW_TO_SHORTEN = (
    "Delete the oldest rows, as a forecast uses only the last two years, and any columns that are not read. "
    "Or export a count for each hour and topic, which takes fewer rows than one for each student."
)


def forecast_week(
    inputs: ForecastInputs, names: list[str], findings: Findings, *, recent_will_do: bool
) -> ExpectedDemand | None:
    calendar = inputs.calendar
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
