"""The Tutors tab."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from statistics import median
from zoneinfo import ZoneInfo

from ...solver.english import listed, money
from ...solver.week import NO_LIMIT
from ..cells import dates, numbers, text
from ..cells.drawn_tab_signature import is_drawn
from ..cells.findings import Cause, Findings, Place, place
from ..cells.table import Name, Row, Table, TabSpec, check_columns, filled_rows, find_tab, top_rows
from ..cells.text import UnreadableError, can_read, folded, label, quoted, suggestion
from ..cells.unread_cells import cells_of
from ..stores.workbook import Snapshot, Tab
from .input_table import refuse_misspelt_columns, refuse_misspelt_tab, report_the_rest
from .own_rules import RULE_COLUMNS, own_rules, refuse_other_periods
from .settings import SETTING_SPECS
from .topics import Topics, topic_key
from .tutor_columns import (
    EMAIL,
    FIRST_NAME,
    LAST_NAME,
    MAX_HOURS,
    MIN_HOURS,
    NAME,
    RATE,
    TOPICS,
    columns_in_other_words,
    named_columns,
    topic_columns,
)

MOST_TUTORS = 5000
PEOPLE_TAB, CHANGE_COLUMN = "People", "Change from last week"  # of the tab that the bot draws
SAYS_NO_LIMIT = "no limit"  # under Max hours, where a remark may follow it
NONE_GIVEN = ("", "-", "n/a", "none")

ZONE = Name("Time zone", "tz, zone, local time zone", "zone")
ACTIVE = Name("Active", "is active, currently active, employed, status", r"active|\bleft\b|end date")
SLACK_ID = Name("Slack ID", "slack member id, slack user id, member id")
CAPACITY = Name("Capacity", "students at once, simultaneous students, concurrent students")


def _is_tutor(row: Row) -> bool:
    has_figure = any(can_read(numbers.quantity, row.text(column)) for column in (RATE, MIN_HOURS, MAX_HOURS))
    if can_read(text.email, row.text(EMAIL)):
        return has_figure or bool(row.text(TOPICS) or row.text(ACTIVE))
    return has_figure and bool(row.text(NAME)) and any(map(str.isalpha, row.text(TOPICS)))


def _is_typed_by_hand(tab: Tab) -> bool:
    """Tells a list of tutors from the bot's People tab, even if that has been sorted or has lost its title."""
    is_ours = Name(PEOPLE_TAB).matches(tab.name) and any(CHANGE_COLUMN in row for row in tab.rows)
    return not (is_ours or is_drawn(tab))


MAIN_COLUMNS = (NAME, EMAIL, RATE, MIN_HOURS, MAX_HOURS, TOPICS)
TUTORS = TabSpec(
    Name("Tutors", "tutor, tutor list, staff, team, roster, people, employees", is_meant=_is_typed_by_hand),
    (),
    (*MAIN_COLUMNS, ZONE, ACTIVE, SLACK_ID, CAPACITY, *RULE_COLUMNS.values()),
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
    min_hours: float = 0  # these two are as typed, and may be off the Time step
    max_hours: float = NO_LIMIT
    topics: frozenset[str] = frozenset()
    zone: ZoneInfo | None = None
    slack_id: str = ""
    capacity: int | None = None
    own_rules: Mapping[str, float | None] = field(default_factory=dict)
    max_hours_answer: str = ""  # as typed, if a form asked

    @property
    def key(self) -> str:
        """Gives what identifies them in the tabs that the bot writes: their email, or else their name."""
        return self.email or self.name


@dataclass(frozen=True)
class Roster:
    """Everyone in the Tutors tab, to be looked up by email, name or Slack ID."""

    people: Sequence[Person] = ()
    from_answers: bool = False  # there is no Tutors tab, and these are the people who gave availability
    _guesses: dict[str, str] = field(default_factory=dict)

    @property
    def active(self) -> list[Person]:
        return [person for person in self.people if person.active]

    @cached_property
    def _index(self) -> dict[str, list[Person]]:
        index: dict[str, list[Person]] = {}
        for person in sorted(self.people, key=lambda person: not person.active):
            for key in {person_key(person.email), person_key(person.name)} - {""}:
                if person.active or key not in index:
                    index.setdefault(key, []).append(person)
        return index

    def matching(self, who: str) -> Sequence[Person]:
        """Gives everyone with this email or name."""
        return self._index.get(person_key(who), ())

    def one(self, who: str) -> Person | None:
        """Gives the person with this email or name, if there is just one."""
        return found[0] if len(found := self.matching(who)) == 1 else None

    def in_slack(self, user_id: str, email: str) -> Person | None:
        """Finds the active tutor with this Slack ID, or else one with no ID who has this email."""
        by_email = [person for person in self.matching(email) if person.active and person.email and not person.slack_id]
        return next((person for person in self.active if person.slack_id == user_id), by_email[0] if by_email else None)

    def active_person(self, who: str) -> Person:
        """Finds the one active tutor with this email or name, or raises an UnreadableError that says why not."""
        found = self.matching(who)
        if not who:
            raise UnreadableError("No tutor is named. Type their email.")
        if not found and self.from_answers:
            raise UnreadableError(f"{quoted(who)} is not among those who gave availability.{self._guess(who)}")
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


@lru_cache(maxsize=20_000)
def person_key(who: str) -> str:
    """Gives the form in which people are compared: an email in any case, or a name that may have its surname first."""
    if address := text.EMAIL.search(who := folded(who)[:300].removeprefix("mailto:")):
        return address[0]
    surname, _, given = who.partition(",")
    return f"{given} {surname}".strip()


def read_roster(snapshot: Snapshot, topics: Topics, findings: Findings) -> Roster | None:
    """Reads the Tutors tab. Gives None if there is none, and nobody if it cannot be read."""
    tab = find_tab(snapshot, TUTORS.tab, findings)
    if tab is None or not top_rows(tab):
        refuse_misspelt_tab(snapshot, TUTORS.tab, findings)
        return Roster() if findings.has_errors_in(TUTORS.tab.title) else None
    header, columns = _find_header(tab, findings)
    if not columns.keys() & {NAME, FIRST_NAME, LAST_NAME, EMAIL}:
        findings.error(
            place(tab, header, 0), "There is no Name column and no Email column. Give the header one of them."
        )
        return Roster()
    ticks = {} if TOPICS in columns else topic_columns(tab, header, columns.values(), topics.names, among_answers=False)
    table = Table(tab, header, columns | {Name(f"Column {at}"): at for at in ticks}, findings, _is_tutor)
    check_columns(table, TUTORS)
    refuse_misspelt_columns(table, MAIN_COLUMNS)
    report_the_rest(table, TUTORS, has_status=False)
    if not (rows := list(table)):
        return None
    if len(rows) > MOST_TUTORS:
        findings.error(Place(tab.name, url=tab.url), f"There are {len(rows):,} tutors. The most is {MOST_TUTORS:,}.")
        return Roster()
    _report_doubtful_columns(table)
    refuse_other_periods(table)
    _report_doubtful_ticks(table, ticks)
    people = [_person(row, ticks, topics) for row in rows]
    report_doubles(people, findings)
    report_joined_topics(topics, tab.name, findings)
    _report_doubtful_cells([person for person in people if person.active], findings)
    return Roster(people)


def _find_header(tab: Tab, findings: Findings) -> tuple[int, dict[Name, int]]:
    """Finds the row that names the most columns, wherever a sort has put it, and its columns."""
    named = {row: named_columns(tab.rows[row], TUTORS.columns) for row in filled_rows(tab)}
    header = max(named, key=lambda row: len(named[row]))
    if named[header].keys() >= {*MAIN_COLUMNS}:
        return header, named[header]
    others = {row: columns_in_other_words(tab.rows[row], named[row]) for row in sorted({*top_rows(tab), header})}
    header = max(others, key=lambda row: len(named[row]) + len(others[row]))
    columns, rows = named[header] | others[header], range(header + 1, len(tab.rows))
    # A team's own list has columns that are not about scheduling, such as a Status of Undergraduate.
    for name, parser in ((ACTIVE, _active), (MIN_HOURS, weekly_hours), (MAX_HOURS, weekly_hours)):
        is_guess = name in others[header] or (name == ACTIVE and name in columns)
        cells = cells_of(tab, rows, columns[name]) if is_guess else []
        if cells and not any(can_read(parser, cell) for cell in cells):
            del columns[name]
    for name in (RATE, MIN_HOURS, MAX_HOURS, TOPICS):
        if name in others[header] and name in columns:
            message = f"{quoted(tab.cell(header, columns[name]))} was read as {name.title}."
            findings.warn(place(tab, header, columns[name]), f"{message} If that is wrong, call it Notes.")
    return header, columns


def weekly_hours(cell: str) -> float:
    """Reads a weekly total, which may have a fraction. A cell formatted as a duration gives `7:30`."""
    value = numbers.hours(cell)
    if value > 1000:
        raise UnreadableError("Type the hours for one week, such as 12.")
    return value


def full_name(row: Row) -> str:
    """Reads a name from one column or two. Beside a Last name, a column that is headed Name holds the first."""
    name, first, last = (text.tidy(row.text(column)) for column in (NAME, FIRST_NAME, LAST_NAME))
    if first and name and not last:
        first, last = ("", name) if folded(first) in folded(name).split() else (first, name)
    elif name and not first:
        first, last = name, "" if folded(last) in folded(name) else last
    return f"{first} {last}".strip()


def report_joined_topics(topics: Topics, tab_name: str, findings: Findings) -> None:
    """Warns of a topic such as `Algebra and Physics` that this tab brought in, if a part of it is a topic too."""
    for name, where in topics.places.items():
        parts = text.names_listed(name)
        if where.tab == tab_name and len(parts) > 1 and any(topic_key(part) in topics.names for part in parts):
            message = f"{quoted(name)} was read as one topic. If it is several, put commas between them."
            findings.warn(where, message, cause=Cause("joined topics", quoted(name)))


def topics_of(row: Row, ticks: Mapping[int, str], topics: Topics) -> frozenset[str]:
    """Reads a list of topics, or the `ticks`, which are columns with their topics."""
    table = row.table
    if not ticks:
        if folded(row.text(TOPICS)) in NONE_GIVEN:
            return frozenset()
        return frozenset(row.get(TOPICS, lambda cell: topics.listed(cell, row.place(TOPICS))) or ())
    taught = set()
    for at, topic in ticks.items():
        cell = table.tab.cell(row.index, at)
        if folded(cell) in text.YES:
            taught.add(topics.named(topic, place(table.tab, table.header, at)))
        elif folded(cell) not in {*text.NO, *NONE_GIVEN, "na"}:
            message = f"{quoted(cell)} does not say whether they teach {topic}. Type yes or no."
            table.findings.error(place(table.tab, row.index, at), message)
    return frozenset(taught)


def _person(row: Row, ticks: Mapping[int, str], topics: Topics) -> Person:
    """Reads a row. A bad cell gives a stand-in, so that the other tabs can still be checked against the person."""
    name = full_name(row)
    if row.get(ACTIVE, _active) is False:
        return Person(name or row.text(EMAIL), row.text(EMAIL), row, active=False, slack_id=_slack_id(row))
    email = "" if folded(row.text(EMAIL)) in NONE_GIVEN else row.need(EMAIL, text.email) or ""
    if not name and folded(row.text(EMAIL)) in NONE_GIVEN:
        row.table.findings.error(row.place(NAME), "This row has no name and no email. Type one, or delete the row.")
    if not email and EMAIL not in row.table.columns and can_read(text.email, name):
        email = text.email(name)
    row.get(NAME, text.tidy)  # reports a formula's error
    most = None if folded(row.text(MAX_HOURS)).startswith(SAYS_NO_LIMIT) else row.get(MAX_HOURS, weekly_hours)
    return Person(
        name=name or email,
        email=email,
        rate=row.get(RATE, numbers.cents) or 0,
        min_hours=row.get(MIN_HOURS, weekly_hours) or 0,
        max_hours=NO_LIMIT if most is None else most,
        topics=topics_of(row, ticks, topics),
        zone=row.get(ZONE, dates.time_zone),
        active=True,
        row=row,
        slack_id=_slack_id(row),
        capacity=row.get(CAPACITY, SETTING_SPECS["capacity"].parse),
        own_rules=own_rules(row),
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


def report_doubles(people: Sequence[Person], findings: Findings) -> None:
    seen: dict[tuple[Name, str], Person] = {}
    for person in (person for person in people if person.active):
        for column, value in ((EMAIL, person.email), (SLACK_ID, person.slack_id), (NAME, person.name)):
            first = seen.setdefault((column, person_key(value)), person) if value else person
            if first is not person:
                same = f"{quoted(value)} is also in row {first.row.index + 1}."
                if column == NAME and not (person.email and first.email):
                    findings.error(person.row.place(NAME), f"{same} Remove a row, or give both an email.")
                elif column == NAME:
                    findings.warn(person.row.place(NAME), f"{same} If they are one person, remove a row.")
                else:
                    findings.error(person.row.place(column), f"{same} Remove or correct one of the rows.")
                break


def _report_doubtful_columns(table: Table) -> None:
    header = table.tab.rows[table.header]
    for column, unit in ((RATE, "hour"), (MIN_HOURS, "week"), (MAX_HOURS, "week")):
        if column not in table.columns:
            continue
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


def _report_doubtful_ticks(table: Table, ticks: Mapping[int, str]) -> None:
    marks = {folded(table.tab.cell(row.index, at)) for row in table for at in ticks}
    if "x" in marks and len(marks & text.YES) > 1:
        message = "Beside the other ticks for topics, an x could mean yes or no. Replace each with yes or no."
        table.findings.error(place(table.tab, table.header, min(ticks)), message)


def _report_doubtful_cells(people: Sequence[Person], findings: Findings) -> None:
    usual = median([person.rate for person in people if person.rate] or [0])
    ticked = any(folded(person.row.text(ACTIVE)) in ("x", "✓", "✔", "✅") for person in people)
    unlimited = [person for person in people if not person.row.text(MAX_HOURS)]
    if 0 < len(unlimited) < len(people):
        message = f"Max hours is empty for {listed([person.name for person in unlimited], 4)}, so they have no limit."
        findings.warn(unlimited[0].row.place(MAX_HOURS), message)
    for person in people:
        if person.rate > 20 * usual:
            findings.warn(person.row.place(RATE), f"This was read as {money(person.rate)} an hour. Check it.")
        if ticked and not person.row.text(ACTIVE):
            findings.warn(person.row.place(ACTIVE), f"{person.name} has no tick, but counts as active. Type yes or no.")
