"""What Demand and Staffing share: rows that give a number to some hours, and which wins where they overlap."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache, partial
from typing import Generic, NamedTuple, TypeVar

from ...solver.calendar import Calendar
from ..cells import numbers
from ..cells.days import days
from ..cells.findings import Findings, Place
from ..cells.heading_series import DAY_COLUMN
from ..cells.table import WEEK, Name, Row
from ..cells.text import UnreadableError, can_read
from ..cells.time_step import STEP_NAMES, is_on_step, step_advice
from ..cells.times import DAY, Range, Ranges, ranges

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
    step, per_day = calendar.step, 24 * calendar.per_hour
    offset = (week - calendar.first_day).days if week else 0
    days_in = [(day - (week or calendar.first_day).weekday()) % 7 for day in weekdays]
    clock = {
        per_day * (day + offset) + n
        for day in days_in
        for start, end in hours
        for n in range(start // step, end // step)
    }
    at = _slots_at(calendar)
    slots = {slot for n in clock for slot in at.get(n if week else n % (7 * per_day), ())}
    return RowSlots(sorted(slots), dated=week is not None)


@lru_cache(maxsize=8)
def _slots_at(calendar: Calendar) -> dict[int, list[int]]:
    """Gives the slots at each step of the wall clock, of which a change of the clocks makes none or two."""
    at: dict[int, list[int]] = {}
    for slot, (day, minute) in enumerate(calendar.clock_minutes):
        at.setdefault((DAY * calendar.weekdays.index(day) + minute) // calendar.step, []).append(slot)
    return at


def read_row_slots(row: Row, calendar: Calendar) -> RowSlots:
    """Reads a row's Days, Hours and Week. A row with an error has no slots."""
    weekdays, hours = row.need(DAYS, days), row.need(HOURS, partial(_ranges_on_step, step=calendar.step))
    day = row.get(WEEK, row.day)
    week = day and calendar.first_day_of(day)
    if weekdays is None or hours is None or (row.text(WEEK) and not week):
        return RowSlots((), dated=False)
    for doubt in hours.doubts:
        row.table.findings.warn(row.place(HOURS), doubt)
    return _remembered_slots(calendar, weekdays, hours.ranges, week)


_remembered_slots = lru_cache(maxsize=2000)(slots_named)  # each topic's rows name much the same hours


@lru_cache(maxsize=2000)
def _ranges_on_step(text: str, step: int) -> Ranges:
    found = ranges(text)
    edges = [minute for hours in found.ranges for minute in hours]
    if not edges:
        raise UnreadableError("Type hours such as 09:00-17:00 or all day.")
    if not is_on_step(edges, step):
        raise UnreadableError(f"Type times on the {STEP_NAMES[step]}, such as 09:00-17:00. {step_advice(edges, step)}")
    return found


def off_step_fault(hours: Range | None, calendar: Calendar, example: str) -> str:
    """Says, to follow its subject, what is wrong with a grid's heading that is no time or is off the step."""
    if hours is None:
        return f"is not a range of hours. Type it like {example}."
    step = calendar.step
    return f"does not start and end on the {STEP_NAMES[step]}. Type it like {example}. {step_advice(hours, step)}"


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
