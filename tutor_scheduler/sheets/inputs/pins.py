"""The Pins tab: shifts that the manager fixes."""

from collections.abc import Iterator
from datetime import UTC, datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ...solver.calendar import DAY, WEEK, Calendar, Span
from ..cells import dates
from ..cells.findings import Findings, Place
from ..cells.status_column import StatusColumn
from ..cells.table import Name, Row, TabSpec
from ..cells.text import UnreadableError
from ..cells.time_step import STEP_NAMES, step_advice
from ..stores.workbook import Snapshot
from .tutor_period_rows import END, START, read_dated_rows, row_times, warn_of_small_hours
from .tutors import TUTOR, Person, Roster

REPEAT_UNTIL = Name(
    "Repeat until",
    "repeats until, repeat weekly until, weekly until, repeat to, repeat through, recur until, recurring until",
    r"^(?:repeat|recur)\w*$",
)
PINS = TabSpec(Name("Pins", "pin, pinned, pinned shifts, fixed shifts", r"\bpin"), (TUTOR, START, END), (REPEAT_UNTIL,))


class Pin(NamedTuple):
    person: Person
    span: Span
    place: Place
    repeats: bool = False
    last_week: range = range(0)  # the slots of its part in the week before, if it began there


def read_pins(snapshot: Snapshot, calendar: Calendar, roster: Roster, findings: Findings) -> Iterator[Pin]:
    """Gives the parts of the pins that lie in the week, with those that come back in it."""
    if (table := read_dated_rows(snapshot, PINS, roster, findings)) is None:
        return
    statuses = StatusColumn(table)
    for row in table:
        times = [(a, b) for a, b in _times(row, calendar) if a < calendar.end and b > calendar.start]
        applies = times and statuses.applies(row, "This pin")
        if not applies or (person := _pinned_person(row, roster, findings)) is None:
            continue
        edges = zip((START, END), times[0], strict=True)
        if off := [name for name, at in edges if calendar.slot(at) != calendar.next_slot(at)]:
            advice = step_advice(map(calendar.minutes_to, times[0]), calendar.step)
            message = f"A pin must start and end on the {STEP_NAMES[calendar.step]}. Change the time. {advice}"
            findings.error(row.place(off[0]), message)
            continue
        warn_of_small_hours(row, START, END)
        for start, end in times:
            span = Span(max(0, calendar.slot(start)), min(calendar.size, calendar.slot(end)))
            yield Pin(person, span, row.place(START), bool(row.text(REPEAT_UNTIL)), range(calendar.slot(start), 0))


def _times(row: Row, calendar: Calendar) -> list[tuple[datetime, datetime]]:
    """Gives a pin's start and end. For one that repeats, it gives those in this week and the one before."""
    start, end = (_read_moment(row, column, calendar.zone) for column in (START, END))
    until = row.get(REPEAT_UNTIL, lambda cell: dates.day(cell, row.table.date_order))
    if start is None or end is None:
        return []
    if end <= start:
        row.table.findings.error(row.place(END), "End is not after Start. Give both a date and a time.")
        return []
    if until is None:
        return [(start, end)]
    first, last = start.astimezone(calendar.zone), end.astimezone(calendar.zone)
    if until < first.date():
        row.table.findings.error(row.place(REPEAT_UNTIL), "Repeat until is before Start. Correct it, or clear it.")
        return []
    # Adding weeks to a time in a zone keeps its place on the clock.
    weeks_on = (calendar.first_day + WEEK - DAY - first.date()) // WEEK
    moves = [n * WEEK for n in (weeks_on - 1, weeks_on) if n >= 0 and first.date() + n * WEEK <= until]
    moved = [((first + move).astimezone(UTC), (last + move).astimezone(UTC)) for move in moves]
    return [(start, end) for start, end in moved if start < end]  # an hour that the clocks skip has no length


def _read_moment(row: Row, column: Name, zone: ZoneInfo) -> datetime | None:
    try:
        return row_times(row, zone, column)
    except UnreadableError as error:
        row.table.findings.error(row.place(column), str(error))
        return None


def _pinned_person(row: Row, roster: Roster, findings: Findings) -> Person | None:
    """Finds a pin's tutor. One who is not active only loses the pin, and an unknown one is an error."""
    try:
        return roster.active_person(row.text(TUTOR))
    except UnreadableError as error:
        if len(roster.matching(row.text(TUTOR))) == 1:
            findings.skip(row.place(TUTOR), f"{error} The pin was skipped.")
        else:
            findings.error(row.place(TUTOR), f"{error} Correct or remove the pin.")
        return None
