"""The Pins tab: shifts that the manager fixes."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ...solver.calendar import Calendar, Span
from ..cells.findings import Findings, Place
from ..cells.status_column import StatusColumn
from ..cells.table import Name, Row, TabSpec
from ..cells.text import UnreadableError
from ..stores.workbook import Snapshot
from .dated_rows import END, START, read_dated_rows, row_times, warn_of_small_hours
from .tutors import TUTOR, Person, Roster

PINS = TabSpec(Name("Pins", "pin, pinned, pinned shifts, fixed shifts", r"\bpin"), (TUTOR, START, END))


class Pin(NamedTuple):
    person: Person
    span: Span
    place: Place


def read_pins(snapshot: Snapshot, calendar: Calendar, roster: Roster, findings: Findings) -> Iterator[Pin]:
    """Gives the parts of the pins that lie in the week."""
    if (table := read_dated_rows(snapshot, PINS, roster, findings)) is None:
        return
    statuses = StatusColumn(table)
    for row in table:
        start, end = (_read_moment(row, column, calendar.zone) for column in (START, END))
        if start is None or end is None:
            continue
        if end <= start:
            findings.error(row.place(END), "End is not after Start. Give both a date and a time.")
            continue
        span = Span(max(0, calendar.slot(start)), min(calendar.size, calendar.next_slot(end)))
        applies = span.length > 0 and statuses.applies(row, "This pin")
        if not applies or (person := _pinned_person(row, roster, findings)) is None:
            continue
        if off := [name for name, at in ((START, start), (END, end)) if calendar.slot(at) != calendar.next_slot(at)]:
            findings.error(row.place(off[0]), "A pin must start and end on the hour. Change the time.")
        else:
            warn_of_small_hours(row, START, END)
            yield Pin(person, span, row.place(START))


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
