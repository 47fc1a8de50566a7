"""The layout with a row for each range of hours that a person offers."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from ....cells.days import EVERY_DAY, days
from ....cells.heading_series import DAY_COLUMN, END, HOURS, START
from ....cells.headings import read_heading
from ....cells.table import Name, Row, Table
from ....cells.text import UnreadableError, folded, items
from ....cells.times import joined
from ..column_contents import day_columns, time_columns
from ..marks import BLANK, BUSY, TICK, Mark, mark
from ..minute_sets import minutes
from ..qualifiers import asks_busy
from ..responses import WHOLE_DAY, ColumnMeaning, Response
from ..tab_reader import ParsedTab, TabReader, unread_headings
from ..who_and_when_columns import EMAIL, NAME, new_response, people_table
from .times_down_the_side import names_beside_times

DATE = Name("Date", "shift date, available date")
SAYS_WHETHER = re.compile(r"availab|\bcan\b|\bable\b|\bfree\b|\bwilling")
SAYS_HOW_MUCH = re.compile(r"^(?:mark|type|status|rating|priority|rank)|prefer")
WHOLE_WEEK = minutes(EVERY_DAY, [WHOLE_DAY])


def row_per_range(reader: TabReader, header: int) -> ParsedTab | None:
    """Reads rows of person, day, start and end, perhaps with columns that say whether or how gladly."""
    headings = reader.tab.rows[header]
    named = {name: at[0] for name in (DAY_COLUMN, DATE, START, END, HOURS) if (at := name.among(headings))}
    named |= _columns_by_content(reader, header, named)
    words = {at: folded(text).replace("_", " ") for at, text in enumerate(headings) if at not in named.values()}
    saying = [
        at for at, text in words.items() if SAYS_WHETHER.search(text) or SAYS_HOW_MUCH.search(text) or asks_busy(text)
    ]
    if not named.keys() & {START, END, HOURS} and saying:
        named[HOURS] = saying.pop(0)
    if not named.keys() & {DAY_COLUMN, DATE} or not (HOURS in named or {START, END} <= named.keys()):
        return None
    marks = {Name(headings[at]): at for at in saying if _holds_marks(reader, header, at)}
    if (table := people_table(reader, header, [*named.values(), *marks.values()], headings)) is None:
        return None
    table = replace(table, columns={**table.columns, **named, **marks})
    if _lists_names(reader, table, max(named.values())) and (listed := names_beside_times(reader, header)):
        return listed
    responses: list[Response] = []
    for row in table:
        responses.append(_range_row(reader, row, list(marks)))
        if not responses[-1].who and len(responses) > 1 and responses[-2].who and any(reader.tab.rows[row.index - 1]):
            responses[-1].who = responses[-2].who
            reader.findings.warn(responses[0].place, "Rows that name nobody were read as the person's above them.")
    read = {at: headings[at] for name, at in named.items() if name in (START, END, HOURS)}
    return ParsedTab(
        "a row for each range", header, responses, read, unread_headings(reader.tab, headings, table.columns.values())
    )


def _columns_by_content(reader: TabReader, header: int, named: dict[Name, int]) -> dict[Name, int]:
    """Finds the day and the hours under headings in other words, if only one column can be each."""
    found: dict[Name, int] = {}
    if not named.keys() & {DAY_COLUMN, DATE}:
        candidates = day_columns(reader, header)
        if len(candidates) != 1 or asks_busy(reader.tab.cell(header, candidates[0])):
            return {}
        found[DAY_COLUMN] = candidates[0]
    if HOURS not in named and not {START, END} <= named.keys():
        found |= time_columns(reader, header)
    return found


def _lists_names(reader: TabReader, table: Table, last_time_column: int) -> bool:
    """Says whether the names follow the times, and some row has none or several. An empty cell then means nobody."""
    columns = [table.columns[name] for name in (EMAIL, NAME) if name in table.columns]
    if len(columns) != 1 or columns[0] < last_time_column:
        return False
    cells = {reader.tab.cell(row.index, columns[0]) for row in table}
    return any(len(items(cell)) != 1 and not reader.roster.matching(cell) for cell in cells)


def _holds_marks(reader: TabReader, header: int, column: int) -> bool:
    """Tells a column of marks from one of remarks, or of hours wanted."""
    for row in range(header + 1, len(reader.tab.rows)):
        try:
            if mark(text := reader.tab.cell(row, column)) and text:
                return True
        except UnreadableError:
            continue
    return False


def _range_row(reader: TabReader, row: Row, marks: Sequence[Name]) -> Response:
    found, week, weekdays, said = new_response(row, adds_up=True), None, EVERY_DAY, []
    column = DATE if row.text(DATE) else DAY_COLUMN if DAY_COLUMN in row.table.columns else DATE
    try:
        week, weekdays = row.parse(column, partial(_day, reader, row))
        for column in marks:
            said.append(_mark(row, column))
        column = START if START in row.table.columns and END in row.table.columns else HOURS
        text = joined(row.text(START), row.text(END)) if column == START else row.text(HOURS)
        meaning = max([TICK, *said], key=lambda each: (each.kind == "busy", each.grade != 0, each.kind == "free"))
        if text or meaning.kind == "busy":
            place = partial(row.place, column)
            found.answer(week).add_typed(
                weekdays, text or "all day", place, reader.demand_hours, ColumnMeaning(meaning)
            )
    except UnreadableError as error:
        found.answer(week).fail(row.place(column), error, minutes(weekdays, [WHOLE_DAY]))
    found.answer(week).asked = WHOLE_WEEK
    found.answer(week).filled = 1
    return found


def _day(reader: TabReader, row: Row, text: str) -> tuple[date | None, frozenset[int]]:
    """Reads a day or a date, and gives its week, if it has one, and its weekdays."""
    if not re.search(r"\d", text):
        return None, days(text)
    day = row.text(DAY_COLUMN) if row.text(DATE) and not re.search(r"\d", row.text(DAY_COLUMN)) else ""
    period = read_heading(f"{day} {text}", reader.first_day, row.table.date_order)
    if period.week is None:
        raise UnreadableError("Type a day such as Monday, or a date such as 2027-01-11 that agrees with its day.")
    return period.week, period.days


def _mark(row: Row, column: Name) -> Mark:
    """Reads a mark in the light of its column's heading."""
    heading, found = folded(column.title).replace("_", " "), row.parse(column, mark) if row.text(column) else BLANK
    if asks_busy(heading):
        return TICK if found == BLANK else found if found.kind == "free" else BUSY
    if found == BLANK:  # under Available that is a no, and under Preference an empty cell is no more than indifference
        return BUSY if SAYS_WHETHER.search(heading) or (row.text(column) and "preferred" not in heading) else TICK
    return mark("preferred") if found.kind == "tick" and "preferred" in heading else found
