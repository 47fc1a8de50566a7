"""Keeps what was worked out from History, for as long as everything that went into it is the same."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from ....solver.calendar import Calendar
from ....solver.forecast.array_types import Ints
from ....solver.forecast.erlang_c import needs
from ....solver.forecast.forecast import Forecast, forecast
from ....solver.forecast.history import History
from ....solver.forecast.service_level import ServiceLevel
from ....solver.week import TopicHour
from ...cells.findings import Findings
from ...stores.large_tabs import LargeRead
from ..topics import Topics
from .read import read_history_and_instants
from .rows import Cutoffs
from .starts import instant_of

MOST_KEPT = 4  # of each kind: enough for the weeks that tutors ask about at one time


class _Parsed(NamedTuple):
    given: object  # the zone, and the topics of the other tabs
    cutoffs: Cutoffs
    instants: Ints
    history: History | None
    findings: Findings
    topics: Topics  # with those that History added

    def holds_for(self, given: object, cutoffs: Cutoffs) -> bool:
        return given == self.given and self._rows_up_to(cutoffs) == self._rows_up_to(self.cutoffs)

    def _rows_up_to(self, cutoffs: Cutoffs) -> list[int]:
        moments = [instant_of(cutoffs.now), instant_of(max(cutoffs))]
        return list(np.searchsorted(self.instants, moments, side="right"))


def kept_history(
    tabs: LargeRead, zone: ZoneInfo, topics: Topics, findings: Findings, cutoffs: Cutoffs
) -> History | None:
    """Does all that `read_history` does, but parses the rows only if the result could differ from a kept one."""
    given = zone, dict(topics.names), topics.sole
    kept: list[_Parsed] = tabs.worked_out.get(_Parsed, [])
    if (parsed := next((each for each in kept if each.holds_for(given, cutoffs)), None)) is None:
        own_topics, own_findings = replace(topics, names=dict(topics.names), places={}), Findings()
        history, instants = read_history_and_instants(tabs.snapshot, zone, own_topics, own_findings, cutoffs)
        parsed = _Parsed(given, cutoffs, instants, history, own_findings, own_topics)
        tabs.worked_out[_Parsed] = [parsed, *kept][:MOST_KEPT]
    for name, place in parsed.topics.places.items():
        topics.named(name, place)
    findings.found += parsed.findings.found
    findings.unread += parsed.findings.unread
    return parsed.history


@lru_cache(maxsize=MOST_KEPT)
def kept_forecast(history: History, calendar: Calendar) -> Forecast:
    return forecast(history, calendar)


@lru_cache(maxsize=MOST_KEPT)
def kept_needs(
    history: History, calendar: Calendar, service: ServiceLevel, closed: frozenset[int], important: frozenset[str]
) -> tuple[Mapping[TopicHour, int], Mapping[TopicHour, int]]:
    """Gives the Targets and Minimums of the open hours."""
    students = {key: mean for key, mean in kept_forecast(history, calendar).students.items() if key[1] not in closed}
    return needs(students, service, important, calendar.per_hour)
