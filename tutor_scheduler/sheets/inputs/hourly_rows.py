"""Rows that give a number to some days and hours, and which of them wins where they overlap."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Generic, NamedTuple, TypeVar

from ...solver.calendar import Calendar
from ..cells.days import days
from ..cells.findings import Findings
from ..cells.heading_series import DAY_COLUMN
from ..cells.table import WEEK, Name, Row
from ..cells.text import UnreadableError
from ..cells.times import Range, Ranges, ranges

Key = TypeVar("Key")

DAYS = Name("Days", f"{DAY_COLUMN.title}, day of week, day of the week, weekday, weekdays")
HOURS = Name("Hours", "time, times, hour, time range, time slot, slot, when")


class Period(NamedTuple):
    slots: Sequence[int]
    dated: bool


def period(calendar: Calendar, weekdays: Iterable[int], hours: Iterable[Range], week: date | None) -> Period:
    """Sunday's hours past midnight fall on Monday: this one for a standing row, the next for a row with a week."""
    offset = 24 * (week - calendar.monday).days if week else 0
    clock = {
        24 * day + hour + offset for day in weekdays for start, end in hours for hour in range(start // 60, end // 60)
    }
    at = _slots_at(calendar)
    slots = {slot for hour in clock for slot in at.get(hour if week else hour % 168, ())}
    return Period(sorted(slots), week is not None)


@lru_cache(maxsize=8)
def _slots_at(calendar: Calendar) -> dict[int, list[int]]:
    at: dict[int, list[int]] = {}
    for slot, (day, hour) in enumerate(calendar.clock):
        at.setdefault(24 * day + hour, []).append(slot)
    return at


def row_period(row: Row, calendar: Calendar) -> Period:
    """No slots if the row has an error."""
    weekdays, hours, week = row.need(DAYS, days), row.need(HOURS, _whole_hours), row.get(WEEK, row.monday)
    if weekdays is None or hours is None or (row.text(WEEK) and not week):
        return Period((), False)
    for doubt in hours.doubts:
        row.table.findings.warn(row.place(HOURS), doubt)
    return period(calendar, weekdays, hours.ranges, week)


def _whole_hours(text: str) -> Ranges:
    found = ranges(text)
    if not found.ranges or any(minute % 60 for hours in found.ranges for minute in hours):
        raise UnreadableError("Type whole hours, such as 09:00-17:00 or all day.")
    return found


@dataclass(frozen=True)
class HourlyFigure(Generic[Key]):
    keys: Sequence[Key]
    value: int
    period: Period
    row: Row
    column: Name

    @property
    def rank(self) -> tuple[bool, int]:
        return self.period.dated, -len(self.period.slots)


def winners(entries: Iterable[HourlyFigure[Key]], findings: Findings) -> dict[Key, HourlyFigure[Key]]:
    """A row with a Week beats a standing one, then the one spanning fewer hours, then the later, with a warning."""
    best: dict[Key, HourlyFigure[Key]] = {}
    ties: dict[tuple[int, int], tuple[HourlyFigure[Key], HourlyFigure[Key]]] = {}
    for entry in sorted(entries, key=lambda entry: (*entry.rank, entry.row.index), reverse=True):
        for key in entry.keys:
            winner = best.setdefault(key, entry)
            if winner.value != entry.value and winner.rank == entry.rank:
                ties[winner.row.index, entry.row.index] = winner, entry
    for winner, loser in ties.values():
        message = f"Row {loser.row.index + 1} gives {loser.value} for some of the same hours. This later row's"
        findings.warn(winner.row.place(winner.column), f"{message} {winner.value} was used. Remove one of them.")
    return best
