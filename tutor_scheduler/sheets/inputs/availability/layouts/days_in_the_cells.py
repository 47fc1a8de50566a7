"""The layout in which a question is answered with days, and perhaps the hours of each."""

import re
from collections.abc import Sequence
from functools import partial
from itertools import takewhile
from typing import NamedTuple

from .....solver.calendar import DAYS
from .....solver.english import listed
from ....cells.days import EVERY_DAY, days
from ....cells.findings import Place, place
from ....cells.heading_series import END, START
from ....cells.headings import DAY_NAMES
from ....cells.range_notes import IN_BRACKETS
from ....cells.table import Table
from ....cells.text import UnreadableError, can_read, folded, quoted
from ....cells.times import NOTHING
from ..column_contents import columns_of, columns_that_say_when, day_columns, is_clock_range
from ..minute_sets import minutes
from ..qualifiers import ZONE, column_meanings
from ..responses import PLAIN, WHOLE_DAY, ColumnMeaning, WeekAnswer
from ..row_columns import row_columns
from ..tab_reader import ParsedTab, TabReader, says_something, unread_headings
from ..who_and_when_columns import ROWS_SAMPLED, TIMESTAMP, new_response, people_table

WHOLE_WEEK = minutes(EVERY_DAY, [WHOLE_DAY])
# The letters of a college timetable, before a time: `MWF 9-10`, `R:15:30-17:00`.
LETTERS = {
    "m": "mon",
    "tu": "tue",
    "th": "thu",
    "t": "tue",
    "w": "wed",
    "r": "thu",
    "f": "fri",
    "sa": "sat",
    "su": "sun",
}
LETTER = re.compile("|".join(LETTERS))
DAY_LETTERS = re.compile(rf"(?<![\w'.])((?:{LETTER.pattern})+)(?=[: ]+\d)")
PART_OF_DAY = re.compile(r"morning|afternoon|evening|night|\b(?:am|pm|period|block|shift|lunch)\b")
EXCEPT = rf"[,;( ]+(?:except|but not|not|no|excluding|apart from|other than)(?: on| for)? ({DAY_NAMES.pattern})\)?"
EXCEPT_BEFORE_HOURS = re.compile(rf"({DAY_NAMES.pattern}){EXCEPT}(?=[,: ]+(?:\d|from|after|before|all|any))")
EXCEPT_AFTER_HOURS = re.compile(rf"{EXCEPT}(?:\.?$|(?=;)|(?<=\))(?=,))")
ABOUT_ALL_DAYS = re.compile(r"\b(?:both|all|each|these|those|either)\b")


class Offer(NamedTuple):
    days: frozenset[int]
    hours: str  # as typed


def days_in_a_cell(reader: TabReader, header: int) -> ParsedTab | None:
    """Reads a question that is answered like `Monday 9am-12pm, Tue-Thu 1pm-4pm`, or with whole days."""
    tab, headings = reader.tab, reader.tab.rows[header]
    rows = [row for row in range(header + 1, len(tab.rows))[:ROWS_SAMPLED] if reader.names_anyone(row)]
    starts = {at: sum(_starts_with_day(tab.cell(row, at)) for row in rows) for at in range(len(headings))}
    column = max(starts, key=starts.__getitem__)
    if not starts[column] or not headings[column]:
        return None
    answers = [cell for row in rows if _starts_with_day(cell := tab.cell(row, column))]
    whole_days = all(can_read(days, cell) for cell in answers) and _asks_only_for_days(reader, header, column)
    columns = _with_continuations(reader, header, column)
    if not (table := people_table(reader, header, columns, headings)):
        return None
    if _has_row_per_day(table, answers) and row_columns(reader, header):
        return None  # its other columns say when or whether, which only a row for each range reads
    if whole_days:
        message = "Each day that is listed was read as all 24 hours of it. For part of a day, type Monday 9am-1pm."
        reader.findings.warn(place(tab, header, column), message)
    named = {at: tab.cell(header, at) or headings[column] for at in columns}
    meanings, adds_up = column_meanings(named), _has_row_per_day(table, answers)
    responses = [new_response(row, adds_up=adds_up) for row in table]
    for found, row in zip(responses, table, strict=True):
        for at in columns:
            _read_days(reader, found.answer(None), row.index, at, meanings[at], whole_days=whole_days)
    layout = "a list of whole days" if whole_days else "days and hours in one column"
    return ParsedTab(layout, header, responses, named, unread_headings(tab, headings, table.columns.values()))


def _with_day_names(text: str) -> str:
    def spelled(code: re.Match[str]) -> str:
        is_name = DAY_NAMES.fullmatch(code[0])  # Sat is not Sa and T
        return code[0] if is_name else "/".join(LETTERS[each] for each in LETTER.findall(code[0]))

    return DAY_LETTERS.sub(spelled, folded(text).replace("_", " "))


def _starts_with_day(cell: str) -> bool:
    return bool(DAY_NAMES.match(_with_day_names(cell[:50])))


def _asks_only_for_days(reader: TabReader, header: int, column: int) -> bool:
    """Says whether nothing in the tab narrows the days of this column to some of their hours."""
    headings = reader.tab.rows[header]
    return (
        day_columns(reader, header) == [column]
        and not (START.among(headings) and END.among(headings))
        and not PART_OF_DAY.search(folded(headings[column]))
        and not any(period.time for period in reader.periods(headings))
        and not columns_that_say_when(reader, header)
        and not columns_of(reader, header, lambda cell: is_clock_range(cell) or PART_OF_DAY.search(folded(cell)))
    )


def _with_continuations(reader: TabReader, header: int, column: int) -> list[int]:
    """Adds the columns into which the answer runs on: those with no heading, or with the same but for a number."""

    def stem(at: int) -> str:
        return re.sub(r"[\d\W]+", "", folded(reader.tab.cell(header, at)))

    unheaded = takewhile(lambda at: not reader.tab.cell(header, at), range(column + 1, max(map(len, reader.tab.rows))))
    alike = (at for at in columns_of(reader, header, _starts_with_day) if stem(at) == stem(column))
    rows = range(header + 1, len(reader.tab.rows))
    spilled = (at for at in unheaded if any(_starts_with_day(reader.tab.cell(row, at)) for row in rows))
    return sorted({column, *spilled, *alike})


def _has_row_per_day(table: Table, answers: Sequence[str]) -> bool:
    """Tells a list of slots, whose rows add up, from a form whose rows replace each other."""
    people = [tuple(new_response(row).who) for row in table]
    one_each = all(len(DAY_NAMES.findall(_with_day_names(cell))) == 1 for cell in answers)
    return one_each and TIMESTAMP not in table.columns and 2 * len(people) >= 3 * len(set(people))


def _read_days(
    reader: TabReader, answer: WeekAnswer, row: int, column: int, meaning: ColumnMeaning = PLAIN, *, whole_days: bool
) -> None:
    typed, where = reader.tab.cell(row, column), partial(place, reader.tab, row, column)
    answer.asked = WHOLE_WEEK
    if not typed:
        return
    answer.filled += 1
    try:
        if whole_days and says_something(typed):
            answer.add(meaning.tick, minutes(days(typed), [WHOLE_DAY]))
            return
        offers = _offers(typed)
        faults = [(offer, error) for offer in offers if (error := _fault(reader, offer))]
        for offer, error in faults:
            if not _is_about_its_own_days(offer.hours):
                raise error
    except UnreadableError as error:
        answer.fail(where(), error, WHOLE_WEEK)
        return
    lost = {day for offer, _ in faults for day in offer.days}
    for offer in offers:
        if kept := offer.days - lost:
            answer.add_typed(kept, offer.hours, where, reader.demand_hours, meaning)
    if lost:
        names, first = listed([DAYS[day] for day in sorted(lost)], 7), faults[0][1]
        fault = UnreadableError(f"What is typed for {names} cannot be read. {first}", first.words)
        answer.fail(where(), fault, minutes(lost, [WHOLE_DAY]))


def _offers(typed: str) -> list[Offer]:
    """Splits a cell into days with their hours, less the days that it excepts."""

    def remaining(found: re.Match[str]) -> str:
        return "/".join(DAYS[day].lower() for day in sorted(days(found[1]) - days(found[2]))) + " "

    text = EXCEPT_BEFORE_HOURS.sub(remaining, _with_day_names(typed))
    excepted = {day for named in EXCEPT_AFTER_HOURS.findall(text) for day in days(named)}
    text = EXCEPT_AFTER_HOURS.sub("", text)
    before, *hours = (part.strip(" :,;") for part in DAY_NAMES.split(text))
    if not NOTHING.fullmatch(before) or not all(hours) or (excepted and not hours):
        raise UnreadableError(f"The cell is {quoted(typed)}. Type it like Monday 9am-12pm, Tue-Thu 1pm-4pm.")
    pairs = zip(DAY_NAMES.findall(text), hours, strict=True)
    return [Offer(days(named) - excepted, ranges.removesuffix(" and")) for named, ranges in pairs]


def _fault(reader: TabReader, offer: Offer) -> UnreadableError | None:
    """Gives the reason why some days' hours cannot be read, if there is one."""
    try:
        WeekAnswer().add_typed(offer.days, offer.hours, lambda: Place(reader.tab.name), reader.demand_hours)
    except UnreadableError as error:
        return error
    return None


def _is_about_its_own_days(hours: str) -> bool:
    """Says whether unreadable hours leave the other days in no doubt. Loose words, such as `but never`, do not."""
    has_loose_words = re.search(r"[a-z(]", re.sub(r"(?<![a-z])(?:[ap]m?|h|to|noon)\b", "", IN_BRACKETS.sub("", hours)))
    return not (has_loose_words or ABOUT_ALL_DAYS.search(hours) or ZONE.search(hours))
