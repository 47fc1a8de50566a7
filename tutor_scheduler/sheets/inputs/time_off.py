"""The Time off tab."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from enum import StrEnum
from functools import cached_property
from hashlib import sha256
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ...solver.calendar import DAY, Calendar
from ..cells import dates, headings
from ..cells.findings import Findings, place
from ..cells.headings import nearest_date
from ..cells.status_column import STATUS, StatusColumn, Withheld
from ..cells.table import Name, Row, Table, TabSpec, match_header
from ..cells.text import EMAIL, UnreadableError, folded, label
from ..cells.times import plain, time_of_day
from ..stores.workbook import Snapshot, Tab
from .tutor_period_rows import MINUTE, read_dated_rows, warn_of_small_hours
from .tutors import TUTOR, Person, Roster

FROM = Name("From", "start, start date, first day, from date, begin")
DATE = Name("Date")
TO = Name("To", "end, end date, last day, to date, until, through")
REASON = Name("Reason", "reason for leave, reason for absence, why")
ENTERED, CHANGED = Name("Entered in Slack"), Name("Changed in Slack")
THE_TUTOR = "the tutor"
SICK = "Sick"  # the Reason that the `sick` command gives


def _is_about_tutors(tab: Tab) -> bool:
    """Tells time off from a tab called Holidays that lists the days when the service is closed."""
    if label(tab.name) not in ("holidays", "daysoff", "vacation", "vacations"):
        return True
    table = match_header(tab, TIME_OFF, Findings())
    if any(EMAIL.search(cell) for row in tab.rows for cell in row):
        return True
    if TUTOR not in table.columns:
        return False
    return label(tab.cell(table.header, table.columns[TUTOR])) != "name" or bool({FROM, TO} & table.columns.keys())


TIME_OFF = TabSpec(
    Name(
        "Time off",
        "leave, absences, vacation, vacations, holidays, days off, pto, time off requests",
        "time.?off|leave|absen|vacation",
        _is_about_tutors,
    ),
    (TUTOR, FROM, TO),
    (DATE,),
)

MIDNIGHT = re.compile(r"[ T]0?0:00(?::00)?$")


class Absence(NamedTuple):
    start: datetime
    end: datetime


class TimeOffState(StrEnum):
    """Where a row stands, as the bot writes it under Status."""

    BOOKED = "booked"  # it needed no approval
    PENDING = "pending"
    APPROVED = "approved"
    DECLINED = "declined"
    WITHDRAWN = "withdrawn"

    @property
    def is_in_force(self) -> bool:
        return self in (TimeOffState.BOOKED, TimeOffState.APPROVED)


WITHHELD_STATES = {
    Withheld.UNDECIDED: TimeOffState.PENDING,
    Withheld.REFUSED: TimeOffState.DECLINED,
    Withheld.CALLED_OFF: TimeOffState.WITHDRAWN,
}


class Signature(NamedTuple):
    """When a row was entered or changed in Slack, and by whom."""

    at: datetime
    by: str  # THE_TUTOR, or else a manager's name

    def text(self, zone: ZoneInfo) -> str:
        return f"{self.at.astimezone(zone):%Y-%m-%d %H:%M} by {self.by}"


@dataclass(frozen=True)
class TimeOff:
    """One tutor's row of the tab, whether or not it is in force."""

    person: Person
    start: datetime
    end: datetime
    state: TimeOffState
    reason: str = ""
    entered: Signature | None = None  # None if the row was typed by hand
    changed: Signature | None = None  # of whoever last approved, declined or withdrew it in Slack

    @cached_property
    def id(self) -> str:
        """Gives a hash of who is off when. It survives a sort, and a button that holds it means just these dates."""
        facts = f"{folded(self.person.key)} {self.start.timestamp()} {self.end.timestamp()}"
        return "t" + sha256(facts.encode()).hexdigest()[:10]

    @property
    def is_sick(self) -> bool:
        return self.state == TimeOffState.BOOKED and self.reason == SICK

    def overlaps(self, start: datetime, end: datetime) -> bool:
        return self.start < end and start < self.end


@dataclass(frozen=True)
class RequestColumns:
    """The columns that make a row a request. They are kept out of the table, where their words would pass for dates."""

    table: Table

    @cached_property
    def statuses(self) -> StatusColumn:
        return StatusColumn(self.table)

    @cached_property
    def positions(self) -> Mapping[Name, int]:
        header = self.table.tab.rows[self.table.header]
        found = {name: next(iter(name.among(header)), None) for name in (REASON, ENTERED, CHANGED)}
        return {name: at for name, at in {STATUS: self.statuses.column, **found}.items() if at is not None}

    def text(self, row: Row, column: Name) -> str:
        return self.table.tab.cell(row.index, self.positions[column]) if column in self.positions else ""

    def signature(self, row: Row, column: Name, zone: ZoneInfo) -> Signature | None:
        at, _, by = self.text(row, column).partition(" by ")
        try:
            return Signature(dates.moment(at, zone), by) if by else None
        except UnreadableError:
            return None

    def state(self, row: Row) -> TimeOffState:
        if why := self.statuses.why_withheld(row):
            return WITHHELD_STATES[why]
        status = folded(self.text(row, STATUS))
        needed_none = status == TimeOffState.BOOKED or not (status or self.text(row, ENTERED))
        return TimeOffState.BOOKED if needed_none else TimeOffState.APPROVED

    def applies(self, row: Row, whose: str) -> bool:
        """Says whether a row counts, and reports it unless the manager can be taken to know."""
        state, tab = self.state(row), self.table.tab
        if state == TimeOffState.PENDING:
            when = " to ".join(dict.fromkeys(filter(None, (row.text(name) for name in (DATE, FROM, TO)))))
            message = (
                f"{whose} time off, {when}, is waiting for approval, so it was not applied. "
                "Approve or decline it, in Slack or in this cell."
            )
            self.table.findings.skip(place(tab, row.index, self.positions[STATUS]), message)
            return False
        if self.text(row, CHANGED) and not state.is_in_force:
            return False
        if not self.text(row, STATUS) and not self._manager_gives_statuses:
            return True
        return self.statuses.applies(row, f"{whose} time off")

    @cached_property
    def _manager_gives_statuses(self) -> bool:
        """Says whether an empty Status is unusual, which it is not if only the bot fills that column in."""
        by_hand = (row for row in self.table if not (self.text(row, ENTERED) or self.text(row, CHANGED)))
        return any(self.text(row, STATUS) for row in by_hand)


def read_time_off_rows(
    snapshot: Snapshot,
    roster: Roster,
    zone: ZoneInfo,
    today: date,
    only: Person | None = None,
    *,
    with_inactive: bool = False,
) -> dict[int, TimeOff]:
    """Gives every row that can be read, by its index in the tab. `read_time_off` reports those that cannot."""
    found: dict[int, TimeOff] = {}
    if (table := read_dated_rows(snapshot, TIME_OFF, roster, Findings())) is None:
        return found
    columns = RequestColumns(table)
    for row in table:
        person = roster.one(row.text(TUTOR))
        if person is None or not (person.active or with_inactive) or only not in (None, person):
            continue
        if absence := _read_absence(row, person.zone or zone, today):
            entered, changed = (columns.signature(row, name, zone) for name in (ENTERED, CHANGED))
            state, reason = columns.state(row), columns.text(row, REASON)
            found[row.index] = TimeOff(person, absence.start, absence.end, state, reason, entered, changed)
    return found


def read_time_off(
    snapshot: Snapshot, calendar: Calendar, roster: Roster, findings: Findings
) -> dict[Person, list[Absence]]:
    """Gives the absences that touch the week.

    Times are on the tutor's own clock. A row that cannot be read is skipped, as tutors fill these in.
    """
    found: dict[Person, list[Absence]] = {}
    if (table := read_dated_rows(snapshot, TIME_OFF, roster, findings)) is None:
        return found
    columns = RequestColumns(table)
    headings_read = [columns.positions[name] for name in (REASON, ENTERED, CHANGED) if name in columns.positions]
    findings.count_as_read([place(table.tab, table.header, at) for at in headings_read])
    for row in table:
        people = roster.matching(row.text(TUTOR))
        zone = (people[0].zone if people else None) or calendar.zone
        whose = f"{people[0].name}'s" if people else "This"
        tutor = people[0].key if len(people) == 1 else ""
        if (absence := _read_absence(row, zone, calendar.first_day, whose, tutor)) is None:
            continue
        touches_week = calendar.slot(absence.start) < calendar.size and calendar.next_slot(absence.end) > 0
        if touches_week and columns.applies(row, whose):
            warn_of_small_hours(row, FROM, TO)
            try:
                found.setdefault(roster.active_person(row.text(TUTOR)), []).append(absence)
            except UnreadableError as error:
                findings.skip(row.place(TUTOR), f"{error} {whose} time off was not applied.", tutor)
    return found


def _read_absence(row: Row, zone: ZoneInfo, near: date, whose: str = "This", tutor: str = "") -> Absence | None:
    """Reads From and To. None means that the row was reported as left out."""
    column = FROM
    try:
        start = _read_moment(row, FROM, zone, near, is_end=False)
        column = TO
        is_one_whole_day = not row.text(TO) and not dates.has_time(row.text(FROM))
        end = _read_moment(row, FROM if is_one_whole_day else TO, zone, near, is_end=True)
        if end <= start:
            raise UnreadableError("To is not after From. Correct one of them.")
    except UnreadableError as error:
        row.table.findings.skip(row.place(column), f"{error} {whose} time off was not applied.", tutor)
        return None
    return Absence(start, end)


def _read_moment(row: Row, column: Name, zone: ZoneInfo, near: date, *, is_end: bool) -> datetime:
    """Reads From or To.

    A time with no date takes it from the Date column or from From. A date with no year is the nearest one.
    """
    order = row.table.date_order

    def day_of(text: str) -> date:
        named = headings.DATE.search(folded(text))
        yearless = named and not re.search(r"\d{4}|/\d+/", named[0]) and nearest_date(named[0], near, order)
        return yearless or dates.day(text, order)

    def moment(text: str) -> datetime:
        if headings.SINGLE_TIME.fullmatch(plain(text)):
            midnight = datetime.combine(day_of(row.text(DATE) or row.text(FROM)), time(), zone)
            return (midnight + timedelta(minutes=time_of_day(text))).astimezone(UTC)
        return dates.moment(text, zone, order)

    if not dates.has_time(row.text(column)):
        whole = column if row.text(column) or not row.text(DATE) else DATE
        day = row.parse(whole, day_of)
        return datetime.combine(day + DAY if is_end else day, time(), zone).astimezone(UTC)
    found = row.parse(column, moment)
    if is_end and all(MIDNIGHT.search(row.text(each)) for each in (FROM, TO)):
        # Dates are often saved with a time of 00:00, and cutting a day off someone's leave is the worse mistake.
        row.table.findings.warn(row.place(TO), "This was read as a date, so the whole of that day is off too.")
        return (found.astimezone(zone) + DAY).astimezone(UTC)
    return found


def hours_off(absences: list[Absence], calendar: Calendar) -> set[int]:
    """Gives every slot that an absence touches."""
    edges = [(max(0, calendar.slot(start)), min(calendar.size, calendar.next_slot(end))) for start, end in absences]
    return {slot for start, end in edges for slot in range(start, end)}


def whole_days_off(absences: list[Absence], calendar: Calendar, zone: ZoneInfo) -> int:
    """Counts the days of the week that are wholly off, on the tutor's own clock."""

    def is_off(day: int) -> bool:
        reached, end = (datetime.combine(calendar.first_day + n * DAY, time(), zone) for n in (day, day + 1))
        for absence in sorted(absences):
            reached = max(reached, absence.end) if absence.start <= reached else reached
        return reached + MINUTE >= end  # 23:59 means midnight

    return sum(map(is_off, range(7)))
