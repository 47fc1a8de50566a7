"""The tabs whose rows are a tutor and two moments: Time off and Pins."""

from collections.abc import Iterator
from datetime import UTC, datetime, time
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ...solver.calendar import DAY, HOUR, Calendar, Span
from ..cells import dates
from ..cells.findings import Findings, Place
from ..cells.table import Layout, Name, Row, read_table
from ..cells.text import UnreadableError
from ..stores.workbook import Snapshot
from .roster import TUTOR, Person, Roster

FROM = Name("From", "start, start date, first day, from date, begin, date")
TO = Name("To", "end, end date, last day, to date, until, through")
TIME_OFF = Layout(Name("Time off", "leave, absences, vacation, vacations, holidays, days off, pto"), (TUTOR, FROM, TO))

START = Name("Start", "start time, shift start, from, begin, starts")
END = Name("End", "end time, shift end, to, until, finish, ends")
PINS = Layout(Name("Pins", "pin, pinned, pinned shifts, fixed shifts"), (TUTOR, START, END))


class Absence(NamedTuple):
    start: datetime
    end: datetime


class Pin(NamedTuple):
    person: Person
    span: Span
    place: Place


def read_time_off(
    snapshot: Snapshot, calendar: Calendar, roster: Roster, findings: Findings
) -> dict[Person, list[Absence]]:
    """Times are on the tutor's own clock. A row that cannot be read is skipped, as tutors fill these in."""
    found: dict[Person, list[Absence]] = {}
    for row in read_table(snapshot, TIME_OFF, findings) or ():
        people, column = roster.matching(row.text(TUTOR)), FROM
        zone = (people[0].zone if people else None) or calendar.zone
        try:
            start = _edge(row, FROM, zone, last=False)
            column = TO
            end = _edge(row, TO if row.text(TO) or dates.has_time(row.text(FROM)) else FROM, zone, last=True)
            if end <= start:
                raise UnreadableError("To is not after From. Correct one of them.")
            column = TUTOR
            if calendar.slot(start) < calendar.size and calendar.next_slot(end) > 0:
                found.setdefault(roster.active_person(row.text(TUTOR)), []).append(Absence(start, end))
        except UnreadableError as error:
            whose = f"{people[0].name}'s" if people else "This"
            findings.skip(row.place(column), f"{error} {whose} time off was not applied.")
    return found


def _edge(row: Row, column: Name, zone: ZoneInfo, last: bool) -> datetime:
    order = row.table.date_order
    if dates.has_time(row.text(column)):
        return row.parse(column, lambda text: dates.moment(text, zone, order))
    day = row.parse(column, lambda text: dates.day(text, order))
    return datetime.combine(day + DAY * last, time(), zone).astimezone(UTC)


def hours_off(absences: list[Absence], calendar: Calendar) -> set[int]:
    """Every slot that an absence touches."""
    edges = [(max(0, calendar.slot(start)), min(calendar.size, calendar.next_slot(end))) for start, end in absences]
    return {slot for start, end in edges for slot in range(start, end)}


def whole_days_off(absences: list[Absence], calendar: Calendar, zone: ZoneInfo) -> int:
    """Counted on the tutor's own clock."""

    def is_off(day: int) -> bool:
        reached, end = (datetime.combine(calendar.monday + n * DAY, time(), zone) for n in (day, day + 1))
        for absence in sorted(absences):
            reached = max(reached, absence.end) if absence.start <= reached else reached
        return reached + HOUR / 60 >= end  # 23:59 means midnight

    return sum(map(is_off, range(7)))


def row_times(row: Row, zone: ZoneInfo, column: Name) -> datetime:
    """The Start or End of a pin or a shift."""
    found = row.parse(column, lambda text: dates.moment(text, zone, row.table.date_order))
    return found + HOUR / 60 if column == END and found.astimezone(zone).time() >= time(23, 59) else found


def read_pins(snapshot: Snapshot, calendar: Calendar, roster: Roster, findings: Findings) -> Iterator[Pin]:
    """The parts of the pins that lie in the week."""
    for row in read_table(snapshot, PINS, findings) or ():
        times = []
        for column in (START, END):
            try:
                times.append(row_times(row, calendar.zone, column))
            except UnreadableError as error:
                findings.error(row.place(column), str(error))
        if len(times) < 2:
            continue
        start, end = times
        span = Span(max(0, calendar.slot(start)), min(calendar.size, calendar.next_slot(end)))
        if end <= start:
            findings.error(row.place(END), "End is not after Start. Give both a date and a time.")
        elif span.length > 0 and (person := _pinned_person(row, roster, findings)):
            if off := [
                name for name, at in ((START, start), (END, end)) if calendar.slot(at) != calendar.next_slot(at)
            ]:
                findings.error(row.place(off[0]), "A pin must start and end on the hour. Change the time.")
            else:
                yield Pin(person, span, row.place(START))


def _pinned_person(row: Row, roster: Roster, findings: Findings) -> Person | None:
    try:
        return roster.active_person(row.text(TUTOR))
    except UnreadableError as error:
        if len(roster.matching(row.text(TUTOR))) == 1:
            findings.skip(row.place(TUTOR), f"{error} The pin was skipped.")
        else:
            findings.error(row.place(TUTOR), f"{error} Correct or remove the pin.")
        return None
