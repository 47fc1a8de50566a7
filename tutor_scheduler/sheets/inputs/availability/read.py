"""Reads a tab in any layout, and settles what each tutor offers in the planned week."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from ....solver import calendar as cal
from ...cells.findings import Cause, place
from ...cells.status_column import StatusColumn
from ...cells.table import WEEK, top_rows
from ...cells.text import UnreadableError, folded
from ...cells.unread_cells import note_titles
from ..tutors import Person
from . import marks
from .choose_layout import choose_layout
from .editing import DayGrid
from .form_exports import without_form_times
from .implausible import report_implausible
from .match_tutors import match_tutors
from .missing_header import missing_header
from .other_columns import report_other_columns
from .overlaps import report_hours_taken_back, unite_overlapping_shifts
from .own_words import only_mark, report_notes, report_unknown_words, with_tick
from .part_hours import report_part_hours
from .qualifiers import check_qualifiers
from .responses import Response
from .row_zones import with_row_zones
from .tab_key import with_key_followed
from .tab_reader import ParsedTab, TabReader
from .this_week import AnswersByWeek, GivenAnswer, TutorAvailability, availability_this_week
from .too_much_unreadable import MatchedResponses, refuse_unreadable
from .unknown_periods import refuse_unknown_periods
from .who_and_when_columns import TIMESTAMP

EVERY_WEEK = ("", "every week", "all", "all weeks", "any", "standing", "always", "default", "weekly")


@dataclass(frozen=True)
class Availability:
    """What a tab says of the planned week, and how it was read."""

    by_person: Mapping[Person, TutorAvailability] = field(default_factory=dict)
    tab: str = ""
    layout: str = ""
    marks: str = ""  # how they were read, in words for the manager
    grid: DayGrid | None = None  # if the bot can edit the tab
    from_form: bool = False
    dated_weeks: frozenset[date] = frozenset()  # the first days of all the weeks that answers name
    answered: frozenset[Person] = frozenset()  # those who offer hours in any week


def read_availability(reader: TabReader, calendar: cal.Calendar, ticks_mean_busy: bool | None) -> Availability:
    """Reads what each tutor offers in the week. `ticks_mean_busy` is None if the manager has not said."""
    reader = with_key_followed(replace(reader, tab=without_form_times(reader.tab), zone=calendar.zone))
    if advice := missing_header(reader.tab):
        reader.refuse(place(reader.tab, top_rows(reader.tab)[0], 0), advice)
        return Availability()
    if refuse_unknown_periods(reader):
        return Availability()
    if (recognised := choose_layout(reader)) and (tick := only_mark(recognised[1].responses)):
        reader = with_tick(reader, *tick)
        recognised = choose_layout(reader)
    if recognised is None:
        return Availability()
    top, parsed = recognised[0], with_row_zones(reader, recognised[1])
    check_qualifiers(reader, parsed, calendar, ticks_mean_busy)
    if not parsed.has_names_above:
        note_titles(reader.tab, top, reader.findings)
    report_other_columns(reader, parsed)
    used = {mark for response in parsed.responses for answer in response.answers.values() for mark in answer.marked}
    if marks.crosses_are_unclear(used):
        _distrust_crosses(reader, parsed.responses)

    inverted = bool(ticks_mean_busy)
    if not inverted:
        unite_overlapping_shifts(reader, parsed.responses)
    preferred = set() if inverted else marks.preferred_marks(used)
    sent = list(match_tutors(parsed.responses, reader.roster, reader.findings))
    answers_of, undated = _by_person(reader, calendar, sent)
    by_person = {
        person: offered
        for person, weeks in answers_of.items()
        if (offered := availability_this_week(reader, calendar, person, weeks, preferred, ticks_mean_busy=inverted))
    }
    from_form = _has_timestamps(parsed)
    elsewhere = any(response.zone not in (None, person.zone or calendar.zone) for person, response in sent)
    grid = None if inverted or from_form or elsewhere else _grid(parsed, answers_of)  # a form would not show an edit
    counted = {person: offered.answer for person, offered in by_person.items()}
    report_unknown_words(reader, counted.values())
    report_notes(reader, counted.values())
    # Where marks mean busy, an empty row is an answer too.
    may_be_blank = grid is not None or bool(inverted and sent) or not reader.is_essential
    refuse_unreadable(reader, parsed, MatchedResponses(sent, counted, undated), may_be_blank=may_be_blank)
    explanation = marks.explanation(used, ticks_mean_busy=inverted)
    if not inverted:
        report_implausible(reader, parsed, counted.values())
        explanation = f"{explanation} {report_hours_taken_back(reader, by_person)}".strip()
    report_part_hours(reader, calendar, by_person.values(), ticks_mean_busy=inverted)
    dated = frozenset(week for weeks in answers_of.values() for week in weeks if week)
    answered = frozenset(person for person, response in sent if any(each.marked for each in response.answers.values()))
    return Availability(by_person, reader.tab.name, parsed.layout, explanation, grid, from_form, dated, answered)


def _has_timestamps(parsed: ParsedTab) -> bool:
    tables = [parsed.table, *(response.row.table for response in parsed.responses if response.row)]
    return any(table and TIMESTAMP in table.columns for table in tables)


def _by_person(
    reader: TabReader, calendar: cal.Calendar, sent: Sequence[tuple[Person, Response]]
) -> tuple[dict[Person, AnswersByWeek], list[Response]]:
    """Sorts the responses that are in force by person and week. Also gives those whose Week cannot be read."""
    answers_of: dict[Person, AnswersByWeek] = {}
    undated = []
    statuses = next((StatusColumn(response.row.table) for _, response in sent if response.row), None)
    for person, response in sent:
        row = response.row
        try:
            day = row.parse(WEEK, row.day) if row and folded(row.text(WEEK)) not in EVERY_WEEK else None
        except UnreadableError as error:
            where = row.place(WEEK) if row else response.place
            reader.findings.skip(where, f"{error} The row was skipped.", person.key, cause=Cause("week", person.name))
            undated.append(response)
            continue
        named = day and calendar.first_day_of(day)
        answers = {week or named: answer for week, answer in response.answers.items()}
        if row and statuses:
            if answers.keys() & {None, reader.first_day}:
                statuses.applies(row, tutor=person.key)
            if statuses.is_withheld(row):
                continue
        for week, answer in answers.items():
            answers_of.setdefault(person, {}).setdefault(week, []).append(GivenAnswer(response, answer))
    return answers_of, undated


def _grid(parsed: ParsedTab, answers_of: Mapping[Person, AnswersByWeek]) -> DayGrid | None:
    """Gives the tab as a grid that the bot can edit, if it has that layout."""
    if not (parsed.table and parsed.day_columns):
        return None
    rows = {
        person: {week: row for week, answers in weeks.items() if (row := answers[-1].response.row)}
        for person, weeks in answers_of.items()
    }
    return DayGrid(parsed.table, parsed.day_columns, rows)


def _distrust_crosses(reader: TabReader, responses: Sequence[Response]) -> None:
    """Counts every x as unreadable, and says so."""
    crossed = [
        (response, answer)
        for response in responses
        for answer in response.answers.values()
        if marks.CROSS in answer.marked
    ]
    for _, answer in crossed:
        answer.unreadable |= answer.marked.pop(marks.CROSS)
        answer.unread_cells += answer.crosses
    message = "Beside the other marks in this tab, an x could mean yes or no, so each counts as unavailable."
    reader.findings.skip(crossed[0][0].place, f"{message} Replace them with yes or no.")
