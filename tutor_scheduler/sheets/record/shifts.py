"""The Shifts tab: the record of what is published."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from functools import cached_property
from hashlib import sha256
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ...solver.calendar import DAY, Calendar, Span
from ...solver.week import Schedule, Week
from ..cells import dates
from ..cells.findings import Findings, Place
from ..cells.table import Name, Row, TabSpec
from ..cells.text import UnreadableError, folded, items
from ..inputs.pins import Pin
from ..inputs.tutor_period_rows import END, START, row_times
from ..inputs.tutors import TUTOR, Person, Roster
from ..stores.changes import Change
from ..stores.workbook import Snapshot
from .tabs import RecordTab, Values, record_tab

NAME = Name("Tutor's name")
SHIFTS = TabSpec(Name("Shifts"), (TUTOR, START, END), (NAME,))


class Shift(NamedTuple):
    """A shift as it is stored. Unlike a slot, it keeps its meaning when the tutors or the time zone are edited."""

    tutor: str
    start: datetime  # in UTC
    end: datetime

    def span(self, calendar: Calendar) -> Span:
        """Gives every slot that it touches."""
        return Span(calendar.slot(self.start), calendar.next_slot(self.end))

    def overlaps(self, other: "Shift") -> bool:
        return self.start < other.end and other.start < self.end

    def within(self, calendar: Calendar) -> "Shift | None":
        start, end = max(self.start, calendar.start), min(self.end, calendar.end)
        return Shift(self.tutor, start, end) if start < end else None


def within(shifts: Iterable[Shift], calendar: Calendar) -> list[Shift]:
    """Gives the parts of some shifts that lie in a week."""
    return [part for shift in shifts if (part := shift.within(calendar))]


def stored(week: Week, schedule: Schedule) -> list[Shift]:
    return _stored(week.calendar, [tutor.key for tutor in week.tutors], schedule)


def _stored(calendar: Calendar, emails: Sequence[str], schedule: Schedule) -> list[Shift]:
    start, step, pairs = calendar.start, calendar.slot_length, zip(emails, schedule, strict=True)
    found = [Shift(email, start + a * step, start + b * step) for email, shifts in pairs for a, b in shifts]
    return sorted(found, key=lambda shift: shift.start)


def as_cell(shifts: Iterable[Shift], zone: ZoneInfo) -> str:
    """Spells one tutor's shifts as ISO 8601 intervals."""
    return ", ".join("/".join(end.astimezone(zone).isoformat(timespec="minutes") for end in s[1:]) for s in shifts)


def as_cells(shifts: Iterable[Shift], zone: ZoneInfo) -> dict[str, str]:
    """Gives a cell for each tutor."""
    by_tutor: dict[str, list[Shift]] = {}
    for shift in sorted(shifts, key=lambda shift: shift.start):
        by_tutor.setdefault(shift.tutor, []).append(shift)
    return {tutor: as_cell(own, zone) for tutor, own in by_tutor.items()}


def with_emails(shifts: Iterable[Shift], new_emails: Mapping[str, str]) -> list[Shift]:
    """Gives the same shifts, with each changed email in the place of the old."""
    return [shift._replace(tutor=new_emails[shift.tutor]) if shift.tutor in new_emails else shift for shift in shifts]


def from_cell(tutor: str, text: str) -> list[Shift]:
    """Reads a cell that `as_cell` wrote, and raises ValueError for any other."""
    pairs = (interval.split("/") for interval in items(text))
    return [Shift(tutor, dates.moment(start, UTC), dates.moment(end, UTC)) for start, end in pairs]


def as_schedule(shifts: Iterable[Shift], calendar: Calendar, roster: Roster) -> tuple[Schedule, list[Shift]]:
    """Gives the active tutors' schedule, and anyone else's shifts. Rows that touch are joined; overlaps are kept."""
    found: dict[Person, list[Span]] = {person: [] for person in roster.active}
    strangers = []
    for shift in sorted(shifts, key=lambda shift: shift.start):
        people, span = roster.matching(shift.tutor), shift.span(calendar)
        if len(people) != 1 or not people[0].active:
            strangers.append(shift)
            continue
        own = found[people[0]]
        own.append(Span(own.pop().start, span.end) if own and own[-1].end == span.start else span)
    return tuple(map(tuple, found.values())), strangers


class UnreadableRow(NamedTuple):
    row: Row
    place: Place
    reason: str


@dataclass(frozen=True)
class Shifts:
    tab: RecordTab
    zone: ZoneInfo
    rows: Sequence[tuple[Shift, Row]]
    unreadable: Sequence[UnreadableRow] = ()
    stand_ins: Mapping[Calendar, Sequence[Shift]] = field(default_factory=dict)  # for the weeks whose rows are lost

    @cached_property
    def all(self) -> list[Shift]:
        """Every shift that counts."""
        in_rows = [shift for shift, _ in self.rows if not any(shift.within(week) == shift for week in self.stand_ins)]
        return in_rows + [shift for shifts in self.stand_ins.values() for shift in shifts]

    def of_week(self, calendar: Calendar) -> list[Shift]:
        for week, shifts in self.stand_ins.items():
            if week.first_day == calendar.first_day:
                return within(shifts, calendar)
        return self.rows_of_week(calendar)

    def rows_of_week(self, calendar: Calendar) -> list[Shift]:
        return within((shift for shift, _ in self.rows), calendar)

    def with_tails(self, parts: Iterable[Shift], calendar: Calendar, roster: Roster) -> list[Shift]:
        """Gives a week's shifts with the hours by which the record runs them into the next week."""
        every = self.by_person(roster).items()
        ends = {who: shift.end for who, own in every for shift in own if shift.start < calendar.end < shift.end}

        def whole(part: Shift) -> Shift:
            person = roster.one(part.tutor)
            return part._replace(end=ends[person]) if part.end == calendar.end and person in ends else part

        return [*map(whole, parts)]

    def schedule(self, calendar: Calendar, roster: Roster) -> tuple[Schedule, list[Shift]]:
        """Gives the recorded week, as `as_schedule` does."""
        return as_schedule(self.of_week(calendar), calendar, roster)

    def checksum(self, calendar: Calendar, roster: Roster) -> str:
        emails = [person.key for person in roster.active]
        return checksum(_stored(calendar, emails, self.schedule(calendar, roster)[0]))

    def by_person(self, roster: Roster) -> dict[Person, list[Shift]]:
        """Gives each person's shifts in time order. Rows that touch are one shift, even across the end of a week."""
        found: dict[Person, list[Shift]] = {}
        for who, start, end in sorted(self.all, key=lambda shift: shift.start):
            if person := roster.one(who):
                own = found.setdefault(person, [])
                last = own.pop() if own and start <= own[-1].end else Shift(person.key, start, end)
                own.append(last._replace(end=max(last.end, end)))
        return found

    def has_week(self, calendar: Calendar) -> bool:
        return any(0 <= calendar.slot(shift.start) < calendar.size for shift in self.all)

    def hours(self, calendar: Calendar, roster: Roster) -> dict[Person, set[int]]:
        """Gives each active tutor's hours in the week and the weeks on either side."""
        found: dict[Person, set[int]] = {}
        first, last = calendar.previous.start, calendar.following.end
        for shift in self.all:
            span, person = shift.span(calendar), roster.one(shift.tutor)
            if person and person.active and shift.end > first and shift.start < last:
                found.setdefault(person, set()).update(span.slots)
        return found

    def overhangs(self, calendar: Calendar, roster: Roster) -> Iterator[Pin]:
        """Pins this week's hours of each row that was typed across the end of last week."""
        for shift, row in self.rows:
            span, people = shift.span(calendar), roster.matching(shift.tutor)
            if span.start < 0 < span.end and len(people) == 1 and people[0].active:
                yield Pin(people[0], Span(0, span.end), row.place(END))

    def relabel(self, rows: Iterable[tuple[Shift, Row]], roster: Roster) -> list[Change]:
        """Brings up to date an email that has changed, and a name that stayed behind when the Tutor cell was edited."""
        changes = []
        for shift, row in rows:
            owner, named = roster.one(shift.tutor), roster.matching(row.text(NAME))
            if owner and (shift.tutor != row.text(TUTOR) or (named and owner not in named)):
                changes.append(self.tab.set(row, {TUTOR: shift.tutor, NAME: owner.name}))
        return changes

    def with_emails(self, new_emails: Mapping[str, str]) -> "Shifts":
        shifts = with_emails((shift for shift, _ in self.rows), new_emails)
        return replace(self, rows=[(shift, row) for shift, (_, row) in zip(shifts, self.rows, strict=True)])

    def values(self, shift: Shift, roster: Roster) -> Values:
        start, end = (moment.astimezone(self.zone).isoformat() for moment in (shift.start, shift.end))
        names = [person.name for person in roster.matching(shift.tutor)]
        return {TUTOR: shift.tutor, START: start, END: end, NAME: names[0] if names else ""}


def checksum(shifts: Iterable[Shift]) -> str:
    """Tells whether a week's shifts have been edited. The letter keeps a spreadsheet from reading it as a number."""
    plain = sorted((folded(tutor), start.timestamp(), end.timestamp()) for tutor, start, end in shifts)
    return "c" + sha256(repr(plain).encode()).hexdigest()[:10]


def read_shifts(snapshot: Snapshot, zone: ZoneInfo, findings: Findings) -> Shifts:
    tab = record_tab(snapshot, SHIFTS, findings)
    for name in snapshot.tabs:
        if SHIFTS.tab.matches(name) and name != tab.name and not (tab.exists or tab.fault):
            message = f"This tab lacks the headers Tutor, Start and End, so shifts are kept in {tab.name} instead."
            findings.skip(Place(name), message)
    return shifts_in(tab, zone, findings)


def shifts_in(tab: RecordTab, zone: ZoneInfo, findings: Findings) -> Shifts:
    rows, unreadable = [], []
    for row in tab:
        column = START
        try:
            start = row_times(row, zone, START)
            end = row_times(row, zone, column := END)
            if not start < end <= start + 3 * DAY:
                raise UnreadableError("End must be after Start, and within three days of it.")
            rows.append((Shift(row.text(TUTOR), start, end), row))
        except UnreadableError as error:
            unreadable.append(UnreadableRow(row, row.place(column), str(error)))
            findings.skip(row.place(column), f"{error} The shift was not counted.")
    return Shifts(tab, zone, rows, unreadable)
