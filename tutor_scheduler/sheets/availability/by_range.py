"""The layout with a row for each range."""

import re
from dataclasses import replace

from ...solver.calendar import monday_of
from ..cells import dates
from ..cells.days import EVERY_DAY, days
from ..cells.slots import DAY_COLUMN, END, HOURS, START
from ..cells.table import Name, Row, parsed
from ..cells.text import UnreadableError
from ..cells.times import joined, ranges
from .answers import WHOLE_DAY, Response
from .marks import TICK, mark
from .minutes import minutes
from .source import Found, Source, response

MARK = Name("Mark", "preference, rating, status, type, available, availability, priority, preference level")


def row_per_range(source: Source, header: int) -> Found | None:
    """Person, day, start, end."""
    headings = source.tab.rows[header]
    named = {name: at[0] for name in (DAY_COLUMN, START, END, HOURS, MARK) if (at := name.among(headings))}
    if DAY_COLUMN not in named or not (HOURS in named or {START, END} <= named.keys() or MARK in named):
        return None
    if HOURS not in named and START not in named:
        named[HOURS] = named.pop(MARK)
    if (table := source.people_table(header, named.values(), headings)) is None:
        return None
    table = replace(table, columns={**table.columns, **named})
    return Found("a row for each range", [_range_row(source, row) for row in table])


def _range_row(source: Source, row: Row) -> Response:
    found, week, weekdays, column = response(row, adds_up=True), None, EVERY_DAY, DAY_COLUMN
    try:
        if re.search(r"\d", row.text(DAY_COLUMN)):
            day = row.parse(DAY_COLUMN, lambda text: dates.day(text, row.table.date_order))
            week, weekdays = monday_of(day), frozenset({day.weekday()})
        else:
            weekdays = row.parse(DAY_COLUMN, days)
        column = START if START in row.table.columns else HOURS
        text = joined(row.text(START), row.text(END)) if column == START else row.text(HOURS)
        read = parsed(text or "none", lambda text: ranges(text, source.busy_hours(weekdays)), "The range")
        found.answer(week).doubts += [(row.place(column), doubt) for doubt in read.doubts]
        column = MARK
        said = row.parse(MARK, mark) if row.text(MARK) else TICK
        found.answer(week).add(mark("busy") if said.kind == "blank" else said, minutes(weekdays, read.ranges))
    except UnreadableError as error:
        found.answer(week).fail(row.place(column), error, minutes(weekdays, [WHOLE_DAY]))
    found.answer(week).asked = minutes(EVERY_DAY, [WHOLE_DAY])
    return found
