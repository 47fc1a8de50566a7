"""Reads a form's own questions about topics and weekly hours, where the Tutors tab has nothing on them."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from ....solver.english import listed
from ...cells.findings import Cause, Findings, Place, place
from ...cells.table import Name, Row, Table, top_rows
from ...cells.text import UnreadableError, folded, quoted
from ...stores.workbook import Tab
from ..topics import Topics
from ..tutor_columns import MAX_HOURS, MIN_HOURS, TOPICS, columns_in_other_words, named_columns, topic_columns
from ..tutors import Person, Roster, report_joined_topics, topics_of
from .hours_answers import WeeklyHours, hours_answer
from .respondents import TrialReading

UNREAD_HOURS = "answer about hours"  # a kind of Cause


def with_form_answers(
    roster: Roster, tab: Tab, read: TrialReading, topics: Topics, findings: Findings
) -> tuple[Roster, list[Place]]:
    """Fills in what the roster lacks from the answer that counts for each person. Also gives the columns it read."""
    lacking = _lacking(roster)
    if not any(_questions(tab, header, lacking, topics) != ({}, {}) for header in top_rows(tab) if lacking):
        return roster, []
    offers = read(roster, Findings()).by_person
    rows = {person: offer.response.row for person, offer in offers.items() if offer.response.row}
    if not rows:
        return roster, []
    answers = next(iter(rows.values())).table
    header = next((row for row in (answers.header, answers.header - 1) if row >= 0 and any(tab.rows[row][:2])), 0)
    if header and header == answers.header and _questions(tab, header, lacking, topics) == ({}, {}):
        header -= 1  # the second row of this header has only the hours under each day
    columns, ticks = _questions(tab, header, lacking, topics)
    table = Table(tab, header, columns, findings)
    people = [
        _as_answered(person, Row(table, rows[person].index), ticks, topics) if person in rows else person
        for person in roster.people
    ]
    report_joined_topics(topics, tab.name, findings)
    if said := [f"{quoted(tab.cell(header, at))} gives {name.title}" for name, at in columns.items()]:
        message = f"Each tutor's answer under {listed(said)}. If that is wrong, give them in a Tutors tab."
        findings.warn(Place(tab.name, url=tab.url), message)
    used = [place(tab, row, at) for at in (*columns.values(), *ticks) for row in {header, answers.header}]
    return Roster(people, from_answers=roster.from_answers), used


def _lacking(roster: Roster) -> list[Name]:
    given = {
        TOPICS: any(person.topics for person in roster.active),
        MIN_HOURS: any(person.row.text(MIN_HOURS) for person in roster.active),
        MAX_HOURS: any(person.row.text(MAX_HOURS) for person in roster.active),
    }
    # Beside a full Tutors tab, an empty Min hours means none.
    return [] if given[TOPICS] and given[MAX_HOURS] else [name for name in given if not given[name]]


def _questions(
    tab: Tab, header: int, lacking: Collection[Name], topics: Topics
) -> tuple[dict[Name, int], dict[int, str]]:
    """Gives the columns that ask for what is lacking, and the columns of ticks with their topics."""
    headings = tab.rows[header]
    found = named_columns(headings, (MIN_HOURS, MAX_HOURS, TOPICS))
    # Under a bare Hours stand the times that someone is free.
    found |= columns_in_other_words(["" if folded(text) in ("hours", "hrs") else text for text in headings], found)
    columns = {name: at for name, at in found.items() if name in lacking}
    if TOPICS in columns or TOPICS not in lacking:
        return columns, {}
    return columns, topic_columns(tab, header, found.values(), topics.names, among_answers=True)


def _as_answered(person: Person, row: Row, ticks: Mapping[int, str], topics: Topics) -> Person:
    least, most = _hours(person, row, MIN_HOURS), _hours(person, row, MAX_HOURS)
    return replace(
        person,
        topics=person.topics or topics_of(row, ticks, topics),
        min_hours=least.least if least else person.min_hours,
        max_hours=most.most if most else person.max_hours,
        max_hours_answer=row.text(MAX_HOURS),
    )


def _hours(person: Person, row: Row, column: Name) -> WeeklyHours | None:
    """Reads an answer about hours. Gives None if there is none, or if it cannot be read, which is reported."""
    try:
        return hours_answer(row.text(column)) if row.text(column) else None
    except UnreadableError:
        answer = quoted(row.text(column))
        message = f"{person.name}: {answer} is not a number of hours, so they have no {column.title}."
        cause = Cause(UNREAD_HOURS, f"{person.name}: {answer}")
        row.table.findings.skip(row.place(column), f"{message} Type one, such as 10.", person.key, cause=cause)
        return None
