"""Builds a workbook around a team's own export: their answers, their people, and no sample rows."""

import re

from ..solver.calendar import spans
from ..solver.english import count
from ..solver.week import NO_LIMIT, Week
from .cells.table import Name
from .input_tabs import INPUTS
from .inputs.history.rows import HISTORY
from .inputs.tutors import Person
from .lone_export import Export, is_input_tab
from .preflight import MOST_WASTED
from .stores.changes import Cell, StyledTab, Value
from .stores.workbook import Snapshot, Tab, Workbook
from .template import add_tabs, empty_tabs, tutors_tab, words_tab

NOT_IN_TAB_NAMES = re.compile(r"[\\/:*?\[\]]")
LONGEST_TAB_NAME = 31  # in Excel


def build_around(workbook: Workbook, basis: Snapshot, export: Export) -> list[str]:
    """Adds the tabs to a workbook that has none of them, and gives sentences on what it did."""
    reading, link = export.reading, _live_link(export)
    settings, said = {"zone": reading.week.calendar.zone.key}, []
    unread = {each.text for each in reading.unread if each.kind == "tab"}
    copies = [_copy(tab) for tab in export.book.tabs if is_input_tab(tab.name) or not (link or tab.name in unread)]
    if link:
        settings["availability_from"] = link
        said.append("Availability stays in your spreadsheet, through the setting Availability from.")
    else:
        said.append("The answers were copied. When they change, paste the new ones over them.")
    shortest = _shortest_shift_that_fits(reading.week)
    if shortest < reading.week.rules.shortest and not any(_is_named("Settings", copy) for copy in copies):
        settings["shortest"] = str(shortest)
        said.append(f"Shortest shift is set to {count(shortest, 'hour')}, since much is offered in short stretches.")

    # Until the answers can be read, it is not certain who gave them. An empty Tutors tab means whoever answered.
    people = reading.roster.people if reading.roster.from_answers and reading.availability.by_person else []
    if people:
        said.append(f"Tutors lists the {len(people):,} who answered. Anyone who answers later needs a row there.")
    tutors = tutors_tab([_tutor_row(person, with_answers=not link) for person in people])
    words = words_tab(reading.unknown_words)
    if reading.unknown_words and not any(_is_named("Words", copy) for copy in copies):
        said.append(f"The Words tab lists {count(len(reading.unknown_words), 'unknown word')}. Type what each means.")
    ours = [tab for tab in (tutors, words, *empty_tabs(settings)) if not any(_is_named(tab.name, c) for c in copies)]
    add_tabs(workbook, basis, [*copies, *ours])
    return said


def _live_link(export: Export) -> str | None:
    """Gives the link to the tab of answers, if it is one tab of a Google spreadsheet."""
    located = export.reading.availability_tab
    has_settings = any(_name_of("Settings").matches(tab.name) for tab in export.book.tabs)
    return located.tab.url if located and not has_settings else None


def _name_of(title: str) -> Name:
    return next(spec.tab for spec in (*INPUTS, HISTORY) if spec.tab.title == title)


def _is_named(title: str, tab: StyledTab) -> bool:
    """Says whether a tab would be taken for the input tab with this title."""
    return _name_of(title).matches(tab.name)


def _copy(tab: Tab) -> StyledTab:
    """Copies a tab's cells as text, so that a spreadsheet never turns `9-5` into a date."""
    columns = range(max(map(len, tab.rows)))
    longest = [max(len(row[at]) for row in tab.rows if at < len(row)) for at in columns]
    return StyledTab(
        NOT_IN_TAB_NAMES.sub(" ", tab.name)[:LONGEST_TAB_NAME],
        [[Cell(text) for text in row] for row in tab.rows],
        widths=[min(max(length + 2, 10), 32) for length in longest],
        text_columns=columns,
    )


def _tutor_row(person: Person, *, with_answers: bool) -> list[Value]:
    """Gives a row of Tutors. Hours and topics that are left empty go on coming from the form."""
    if not with_answers:
        return [person.name, person.email]
    most = "" if person.max_hours == NO_LIMIT else person.max_hours
    return [person.name, person.email, "", person.min_hours or "", most, ", ".join(sorted(person.topics))]


def _shortest_shift_that_fits(week: Week) -> int:
    """Gives the longest Shortest shift, up to the usual one, that leaves most of the offered hours usable."""
    lengths = [stretch.length for tutor in week.tutors for stretch in spans(tutor.available)]
    return max(
        shortest
        for shortest in range(1, week.rules.shortest + 1)
        if sum(length for length in lengths if length < shortest) <= MOST_WASTED * sum(lengths)
    )
