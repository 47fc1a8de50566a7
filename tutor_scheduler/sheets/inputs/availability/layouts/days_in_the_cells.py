"""The layouts in which the cells, and not the headings, name the days."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from ....cells.days import EVERY_DAY, days
from ....cells.findings import place
from ....cells.heading_series import DAY_COLUMN, END, HOURS, START
from ....cells.headings import DAY_NAMES, read_heading
from ....cells.table import Name, Row
from ....cells.text import UnreadableError, folded, quoted
from ....cells.times import NOTHING, joined
from ..marks import BLANK, BUSY, TICK, Mark, mark
from ..minute_sets import minutes
from ..person_columns import ROWS_SAMPLED, new_response, people_table
from ..qualifiers import asks_busy
from ..responses import WHOLE_DAY, ColumnMeaning, Response, WeekAnswer
from ..tab_reader import ParsedTab, TabReader, unread_headings

DATE = Name("Date", "shift date, available date")
SAYS_WHETHER = re.compile(r"availab|\bcan\b|\bable\b|\bfree\b|\bwilling")
SAYS_HOW_MUCH = re.compile(r"^(?:mark|type|status|rating|priority|rank)|prefer")
WHOLE_WEEK = minutes(EVERY_DAY, [WHOLE_DAY])


def row_per_range(reader: TabReader, header: int) -> ParsedTab | None:
    """Reads rows of person, day, start and end, perhaps with columns that say whether or how gladly."""
    headings = reader.tab.rows[header]
    named = {name: at[0] for name in (DAY_COLUMN, DATE, START, END, HOURS) if (at := name.among(headings))}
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
    period = read_heading(f"{day} {text}", reader.monday, row.table.date_order)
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


def days_in_a_cell(reader: TabReader, header: int) -> ParsedTab | None:
    """Reads one question that is answered like `Monday 9am-12pm, Tue-Thu 1pm-4pm`."""
    tab, headings = reader.tab, reader.tab.rows[header]
    rows = [row for row in range(header + 1, len(tab.rows))[:ROWS_SAMPLED] if reader.names_anyone(row)]
    starts = {at: sum(bool(DAY_NAMES.match(folded(tab.cell(row, at)))) for row in rows) for at in range(len(headings))}
    column = max(starts, key=starts.__getitem__)
    if not starts[column] or not headings[column] or not (table := people_table(reader, header, [column], headings)):
        return None
    responses = [new_response(row) for row in table]
    for found, row in zip(responses, table, strict=True):
        _read_days(reader, found.answer(None), row.index, column)
    others = unread_headings(tab, headings, table.columns.values())
    return ParsedTab("days and hours in one column", header, responses, {column: headings[column]}, others)


def _read_days(reader: TabReader, answer: WeekAnswer, row: int, column: int) -> None:
    text, where = folded(reader.tab.cell(row, column)), partial(place, reader.tab, row, column)
    answer.asked, answer.filled = WHOLE_WEEK, 1 if text else 0
    before, *hours = (part.strip(" :,;") for part in DAY_NAMES.split(text))
    try:
        if not NOTHING.fullmatch(before) or not all(hours):
            raise UnreadableError(f"The cell is {quoted(text)}. Type it like Monday 9am-12pm, Tue-Thu 1pm-4pm.")
        for named, ranges in zip(DAY_NAMES.findall(text), hours, strict=True):
            answer.add_typed(days(named), ranges.removesuffix(" and"), where, reader.demand_hours)
    except UnreadableError as error:
        answer.marked.clear()
        answer.fail(where(), error, WHOLE_WEEK)
