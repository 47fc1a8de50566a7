"""Builds a workbook around a team's own export: their answers, their people, and no sample rows."""

import re

from ..solver.calendar import spans
from ..solver.english import count, listed
from ..solver.week import NO_LIMIT, Week
from .cells.text import quoted
from .cells.time_step import step_text
from .input_tabs import INPUTS
from .inputs.history.columns import HISTORY
from .inputs.tutors import SAYS_NO_LIMIT, Person
from .lone_export import Export, is_input_tab
from .preflight import MOST_WASTED
from .read_week import Reading
from .stores.changes import Cell, StyledTab, Value
from .stores.workbook import Snapshot, Tab, Workbook
from .template import add_tabs, empty_tabs, tutors_tab, words_tab

NOT_IN_TAB_NAMES = re.compile(r"[\\/:*?\[\]]")
LONGEST_TAB_NAME = 31  # in Excel


def build_around(workbook: Workbook, basis: Snapshot, export: Export) -> list[str]:
    """Adds the tabs to a workbook that has none of them, and gives sentences on what it did."""
    reading, link = export.reading, _live_link(export)
    unread = {each.text for each in reading.unread if each.kind == "tab"}
    copies = [_copy(tab) for tab in export.book.tabs if is_input_tab(tab.name) or not (link or tab.name in unread)]
    # If no answer can be read, it is not certain who gave them. An empty Tutors tab means whoever answered.
    people = reading.roster.people if reading.roster.from_answers and reading.availability.by_person else []
    settings = _settings(reading, link)
    tutors = tutors_tab([_tutor_row(person, with_answers=not link) for person in people])
    ours = (tutors, words_tab(reading.unknown_words), *empty_tabs(settings))
    added = [tab for tab in ours if not _has_own(export, tab.name)]
    add_tabs(workbook, basis, [*copies, *added])

    if link:
        said = ["Availability stays in your spreadsheet, through the setting Availability from."]
    else:
        said = ["The answers were copied. When they change, paste the new ones over them."]
    if people and not _has_own(export, "Tutors"):
        names = listed([person.name for person in people])
        said.append(f"Tutors lists those who answered: {names}. Anyone who answers later needs a row there.")
    if "step" in settings and not _has_own(export, "Settings"):
        said.append(f"Time step is set to {settings['step']}, since some times are off the hour.")
    if "shortest" in settings and not _has_own(export, "Settings"):
        hours = count(float(settings["shortest"]), "hour")
        said.append(f"Shortest shift is set to {hours}, since much is offered in short stretches.")
    if reading.unknown_words and not _has_own(export, "Words"):
        said.append(f"The Words tab lists {count(len(reading.unknown_words), 'unknown word')}. Type what each means.")
        if not _has_own(export, "Settings"):
            said.append(
                "Time step and Shortest shift were chosen without those words. "
                "Run check once they are filled in: it says if either should change."
            )
    return said


def _settings(reading: Reading, link: str | None) -> dict[str, str]:
    """Gives the settings that differ from the template's, by their fields' names."""
    settings = {"zone": reading.week.calendar.zone.key, "availability_from": link or ""}
    if (ticks_mean_busy := reading.settings.ticks_mean_busy) is not None:
        settings["ticks_mean_busy"] = "unavailable" if ticks_mean_busy else "available"
    if reading.week.calendar.per_hour > 1:
        settings["step"] = step_text(reading.week.calendar.step)
    if (shortest := _shortest_shift_that_fits(reading.week)) < reading.week.rules.shortest:
        settings["shortest"] = str(shortest)
    return settings


def _live_link(export: Export) -> str | None:
    """Gives the link to the tab of answers, if it is one tab of a Google spreadsheet."""
    located = export.reading.availability_tab
    return located.tab.url if located and not (located.tab.parts or _has_own(export, "Settings")) else None


def _has_own(export: Export, title: str) -> bool:
    """Says whether the export brings its own version of an input tab."""
    name = next(spec.tab for spec in (*INPUTS, HISTORY) if spec.tab.title == title)
    return any(name.matches(tab.name) for tab in export.book.tabs)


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
    most: Value = person.max_hours
    if person.max_hours == NO_LIMIT:
        most = f"{SAYS_NO_LIMIT} (answered {quoted(person.max_hours_answer)})" if person.max_hours_answer else ""
    return [person.name, person.email, "", person.min_hours or "", most, ", ".join(sorted(person.topics))]


def _shortest_shift_that_fits(week: Week) -> float:
    """Gives the longest Shortest shift, up to the usual one, that leaves most of the offered hours usable."""
    lengths = [stretch.length for tutor in week.tutors for stretch in spans(tutor.available)]
    slots = max(
        shortest
        for shortest in range(1, week.calendar.slots_reaching(week.rules.shortest) + 1)
        if sum(length for length in lengths if length < shortest) <= MOST_WASTED * sum(lengths)
    )
    return week.calendar.to_hours(slots)
