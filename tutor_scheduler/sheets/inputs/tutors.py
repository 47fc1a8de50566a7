"""The Tutors tab."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import ceil, floor
from statistics import median
from zoneinfo import ZoneInfo

from ...solver.english import money
from ..cells import dates, numbers, text
from ..cells.findings import Findings, Place, place
from ..cells.table import Name, Row, Table, TabSpec
from ..cells.text import UnreadableError, can_read, folded, label, quoted, suggestion
from ..stores.workbook import Snapshot
from .input_table import read_input
from .settings import SETTING_SPECS
from .topics import Topics

MOST_TUTORS = 5000

NAME = Name("Name", "full name, tutor name, tutor, employee name, employee, staff name, person")
EMAIL = Name("Email", "email address, tutor email, mail, work email")
RATE = Name("Hourly rate", "rate, pay rate, hourly pay, hourly wage, wage, pay, rate per hour, pay per hour, salary")
MIN_HOURS = Name("Min hours", "minimum hours, min hrs, min hours per week, min weekly hours, minimum weekly hours, min")
MAX_HOURS = Name("Max hours", "maximum hours, max hrs, max hours per week, max weekly hours, maximum weekly hours, max")
TOPICS = Name("Topics", "subjects, skills, courses, teaches, topic, subject, topics taught, subjects taught")
ZONE = Name("Time zone", "tz, zone, local time zone", "zone")
ACTIVE = Name("Active", "is active, currently active, employed, status", r"active|\bleft\b|end date")
SLACK_ID = Name("Slack ID", "slack member id, slack user id, member id")
CAPACITY = Name("Capacity", "students at once, simultaneous students, concurrent students")


def _is_tutor(row: Row) -> bool:
    has_figure = any(can_read(numbers.quantity, row.text(column)) for column in (RATE, MIN_HOURS, MAX_HOURS))
    if can_read(text.email, row.text(EMAIL)):
        return has_figure or bool(row.text(TOPICS) or row.text(ACTIVE))
    return has_figure and bool(row.text(NAME)) and any(map(str.isalpha, row.text(TOPICS)))


TUTORS = TabSpec(
    Name("Tutors", "tutor, tutor list, staff, team, roster, people, employees"),
    (NAME, EMAIL, RATE, MIN_HOURS, MAX_HOURS, TOPICS),
    (ZONE, ACTIVE, SLACK_ID, CAPACITY),
    _is_tutor,
)
# How the other tabs name a person.
TUTOR = Name("Tutor", "email, email address, tutor email, name, tutor name, person, who, employee, staff")


@dataclass(frozen=True, eq=False)
class Person:
    """A row of the Tutors tab. Each active one becomes a `Tutor` of the week, once the other tabs are read."""

    name: str
    email: str
    row: Row = field(repr=False)
    active: bool
    rate: int = 0  # in cents
    min_hours: int = 0
    max_hours: int = 0
    topics: frozenset[str] = frozenset()
    zone: ZoneInfo | None = None
    slack_id: str = ""
    capacity: int | None = None


@dataclass(frozen=True)
class Roster:
    """Everyone in the Tutors tab, to be looked up by email, name or Slack ID."""

    people: Sequence[Person] = ()
    _guesses: dict[str, str] = field(default_factory=dict)

    @property
    def active(self) -> list[Person]:
        return [person for person in self.people if person.active]

    @cached_property
    def _index(self) -> dict[str, list[Person]]:
        index: dict[str, list[Person]] = {}
        for person in sorted(self.people, key=lambda person: not person.active):
            for key in {_key(person.email), _key(person.name)} - {""}:
                if person.active or key not in index:
                    index.setdefault(key, []).append(person)
        return index

    def matching(self, who: str) -> Sequence[Person]:
        """Gives everyone with this email or name."""
        return self._index.get(_key(who), ())

    def one(self, who: str) -> Person | None:
        """Gives the person with this email or name, if there is just one."""
        return found[0] if len(found := self.matching(who)) == 1 else None

    def in_slack(self, user_id: str, email: str) -> Person | None:
        """Finds the active tutor with this Slack ID, or else one with no ID who has this email."""
        by_email = [person for person in self.matching(email) if person.active and not person.slack_id]
        return next((person for person in self.active if person.slack_id == user_id), by_email[0] if by_email else None)

    def active_person(self, who: str) -> Person:
        """Finds the one active tutor with this email or name, or raises an UnreadableError that says why not."""
        found = self.matching(who)
        if not who:
            raise UnreadableError("No tutor is named. Type their email.")
        if not found:
            raise UnreadableError(f"{quoted(who)} is not in the Tutors tab.{self._guess(who)}")
        if len(found) > 1:
            raise UnreadableError(f"{len(found)} tutors are called {quoted(who)}. Type the email instead.")
        if not found[0].active:
            raise UnreadableError(f"{found[0].name} is not active in the Tutors tab.")
        return found[0]

    def _guess(self, who: str) -> str:
        """Suggests who was meant.

        It does so only for the first few, since finding the nearest of thousands, thousands of times, takes minutes.
        """
        if who not in self._guesses and len(self._guesses) < 10:
            self._guesses[who] = suggestion(who, [p.email if "@" in who else p.name for p in self.people], 0.85)
        return self._guesses.get(who, "")


def _key(who: str) -> str:
    """Gives the form in which people are compared: an email in any case, or a name that may have its surname first."""
    if address := text.EMAIL.search(who := folded(who)[:300].removeprefix("mailto:")):
        return address[0]
    surname, _, given = who.partition(",")
    return f"{given} {surname}".strip()


def read_roster(snapshot: Snapshot, topics: Topics, findings: Findings) -> Roster | None:
    table = read_input(snapshot, TUTORS, findings, needed=True, has_status=False)
    if table is None:
        return None
    rows = list(table)
    if not 0 < len(rows) <= MOST_TUTORS:
        fix = f"The most is {MOST_TUTORS:,}." if rows else "Add a row for each tutor."
        findings.error(Place(table.tab.name, url=table.tab.url), f"There are {len(rows):,} tutors. {fix}")
        return None
    _report_doubtful_columns(table)
    people = [_person(row, topics) for row in rows]
    _report_doubles(people, findings)
    _report_doubtful_cells([person for person in people if person.active], findings)
    return Roster(people)


def weekly_hours(cell: str) -> float:
    """Reads a weekly total, which may have a fraction. A cell formatted as a duration gives `7:30`."""
    clock = re.fullmatch(r"(\d{1,3}):([0-5]\d)(?::00)?", cell, re.ASCII)
    value = int(clock[1]) + int(clock[2]) / 60 if clock else float(numbers.quantity(cell))
    if value > 1000:
        raise UnreadableError("Type the hours for one week, such as 12.")
    return value


def _person(row: Row, topics: Topics) -> Person:
    """Reads a row. A bad cell gives a stand-in, so that the other tabs can still be checked against the person."""
    name = text.tidy(row.text(NAME))
    if row.get(ACTIVE, _active) is False:
        return Person(name or row.text(EMAIL), row.text(EMAIL), row, active=False, slack_id=_slack_id(row))
    email = row.need(EMAIL, text.email) or ""
    return Person(
        name=row.get(NAME, text.tidy) or email,
        email=email,
        rate=row.need(RATE, numbers.cents) or 0,
        min_hours=ceil(row.get(MIN_HOURS, weekly_hours) or 0),
        max_hours=floor(row.need(MAX_HOURS, weekly_hours) or 0),
        topics=frozenset(row.get(TOPICS, lambda cell: topics.listed(cell, row.place(TOPICS))) or ()),
        zone=row.get(ZONE, dates.time_zone),
        active=True,
        row=row,
        slack_id=_slack_id(row),
        capacity=row.get(CAPACITY, SETTING_SPECS["capacity"].parse),
    )


def _slack_id(row: Row) -> str:
    """Reads an ID, bare or in a mention or a link. The email stands in for a bad one, so it stops nothing."""
    found = re.search(r"(?<![\w.])[UW][A-Z0-9]{2,20}(?![\w@.])", row.text(SLACK_ID))
    if row.text(SLACK_ID) and not found:
        how = "In Slack, open their profile, press ⋮ and choose Copy member ID."
        message = f"{quoted(row.text(SLACK_ID))} is not a Slack ID, so the email was used. {how}"
        row.table.findings.skip(row.place(SLACK_ID), message)
    return found[0] if found else ""


def _active(cell: str) -> bool:
    words = {"active": True, "current": True, "inactive": False, "left": False, "former": False, "on leave": False}
    words |= dict.fromkeys(text.YES, True) | dict.fromkeys(text.NO, False)
    if folded(cell) not in words:
        raise UnreadableError("Type yes or no. If the column is not about who may be scheduled, rename it.")
    return words[folded(cell)]


def _report_doubles(people: Sequence[Person], findings: Findings) -> None:
    seen: dict[tuple[Name, str], Person] = {}
    for person in (person for person in people if person.active):
        for column, value in ((EMAIL, person.email), (SLACK_ID, person.slack_id), (NAME, person.name)):
            first = seen.setdefault((column, _key(value)), person) if value else person
            if first is not person:
                same = f"{quoted(value)} is also in row {first.row.index + 1}."
                if column == NAME:
                    findings.warn(person.row.place(NAME), f"{same} If they are one person, remove a row.")
                else:
                    findings.error(person.row.place(column), f"{same} Remove or correct one of the rows.")
                break


def _report_doubtful_columns(table: Table) -> None:
    header = table.tab.rows[table.header]
    for column, unit in ((RATE, "hour"), (MIN_HOURS, "week"), (MAX_HOURS, "week")):
        heading, where = header[table.columns[column]], place(table.tab, table.header, table.columns[column])
        other = re.search(
            r"\([^)]*(day|daily|shift|month|year|annual|term|\d+ ?min|session|lesson|week)", folded(heading)
        )
        if other and other[1] != unit:
            table.findings.error(
                where, f"{quoted(heading)} must be for one {unit}. Convert the figures, and rename it."
            )
        if twins := [text for text in header if column.matches(text) and label(text) != label(heading)]:
            message = f"{quoted(heading)} was read as {column.title}, and {quoted(twins[0])} was ignored."
            table.findings.skip(where, f"{message} If that is wrong, call the right one {column.title}.")


def _report_doubtful_cells(people: Sequence[Person], findings: Findings) -> None:
    usual = median([person.rate for person in people if person.rate] or [0])
    ticked = any(folded(person.row.text(ACTIVE)) in ("x", "✓", "✔", "✅") for person in people)
    for person in people:
        if person.rate > 20 * usual:
            findings.warn(person.row.place(RATE), f"This was read as {money(person.rate)} an hour. Check it.")
        if ticked and not person.row.text(ACTIVE):
            findings.warn(person.row.place(ACTIVE), f"{person.name} has no tick, but counts as active. Type yes or no.")
