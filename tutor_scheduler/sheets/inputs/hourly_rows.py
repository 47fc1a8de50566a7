"""What Demand and Staffing share: rows that give a number to some hours, and which wins where they overlap."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Generic, NamedTuple, TypeVar

from ...solver.calendar import Calendar
from ..cells import numbers
from ..cells.days import days
from ..cells.findings import Findings, Place
from ..cells.heading_series import DAY_COLUMN
from ..cells.table import WEEK, Name, Row
from ..cells.text import UnreadableError, can_read
from ..cells.times import Range, Ranges, ranges

Key = TypeVar("Key")

DAYS = Name("Days", f"{DAY_COLUMN.title}, day of week, day of the week, weekday, weekdays")
HOURS = Name("Hours", "time, times, hour, time range, time slot, slot, when")

tutor_count = numbers.whole()


def is_for_some_hours(row: Row, counts: Sequence[Name]) -> bool:
    """Says whether a row has two of days, hours and a number of tutors. The third may have a typo."""
    has_number = any(can_read(tutor_count, row.text(column)) for column in counts)
    return sum([can_read(days, row.text(DAYS)), can_read(ranges, row.text(HOURS)), has_number]) > 1


class RowSlots(NamedTuple):
    slots: Sequence[int]
    dated: bool  # the row has a Week


def slots_named(calendar: Calendar, weekdays: Iterable[int], hours: Iterable[Range], week: date | None) -> RowSlots:
    """Gives the slots of these days and hours.

    The last day's hours past midnight fall on a first day: this one for a standing row, the next for one with a week.
    """
    offset = 24 * (week - calendar.first_day).days if week else 0
    days_in = [(day - (week or calendar.first_day).weekday()) % 7 for day in weekdays]
    clock = {
        24 * day + hour + offset for day in days_in for start, end in hours for hour in range(start // 60, end // 60)
    }
    at = _slots_at(calendar)
    slots = {slot for hour in clock for slot in at.get(hour if week else hour % 168, ())}
    return RowSlots(sorted(slots), dated=week is not None)


@lru_cache(maxsize=8)
def _slots_at(calendar: Calendar) -> dict[int, list[int]]:
    """Gives the slots at each hour of the wall clock, of which a change of the clocks makes none or two."""
    at: dict[int, list[int]] = {}
    for slot, (day, hour) in enumerate(calendar.clock):
        at.setdefault(24 * calendar.weekdays.index(day) + hour, []).append(slot)
    return at


def read_row_slots(row: Row, calendar: Calendar) -> RowSlots:
    """Reads a row's Days, Hours and Week. A row with an error has no slots."""
    weekdays, hours, day = row.need(DAYS, days), row.need(HOURS, _whole_hours), row.get(WEEK, row.day)
    week = day and calendar.first_day_of(day)
    if weekdays is None or hours is None or (row.text(WEEK) and not week):
        return RowSlots((), dated=False)
    for doubt in hours.doubts:
        row.table.findings.warn(row.place(HOURS), doubt)
    return slots_named(calendar, weekdays, hours.ranges, week)


def _whole_hours(text: str) -> Ranges:
    found = ranges(text)
    if not found.ranges or any(minute % 60 for hours in found.ranges for minute in hours):
        raise UnreadableError("Type whole hours, such as 09:00-17:00 or all day.")
    return found


@dataclass(frozen=True)
class HourlyFigure(Generic[Key]):
    """A number of tutors, with the slots or topic-hours that it is for, and the cell that it came from."""

    keys: Sequence[Key]
    value: int
    when: RowSlots
    row: Row
    column: Name

    @property
    def place(self) -> Place:
        return self.row.place(self.column)

    @property
    def rank(self) -> tuple[bool, int]:
        return self.when.dated, -len(self.when.slots)


def winners(
    figures: Iterable[HourlyFigure[Key]], findings: Findings, column: Name | None = None
) -> dict[Key, HourlyFigure[Key]]:
    """Gives the figure that counts for each key, among those of one `column` if it is given.

    A row with a Week beats a standing one, then the one spanning fewer hours, then the later, with a warning.
    """
    best: dict[Key, HourlyFigure[Key]] = {}
    ties: dict[tuple[int, int], tuple[HourlyFigure[Key], HourlyFigure[Key]]] = {}
    rivals = (figure for figure in figures if column in (None, figure.column))
    for figure in sorted(rivals, key=lambda figure: (*figure.rank, figure.row.index), reverse=True):
        for key in figure.keys:
            winner = best.setdefault(key, figure)
            if winner.value != figure.value and winner.rank == figure.rank:
                ties[winner.row.index, figure.row.index] = winner, figure
    for winner, loser in ties.values():
        message = f"Row {loser.row.index + 1} gives {loser.value} for some of the same hours. This later row's"
        findings.warn(winner.place, f"{message} {winner.value} was used. Remove one of them.")
    return best
