"""The layout in which each person has several rows: one a day under hours, or one an hour under days."""

from dataclasses import replace
from functools import partial

from ....cells.findings import Cause, place
from ....cells.headings import Period
from ....cells.table import WEEK
from ....cells.text import quoted
from ..column_contents import columns_of
from ..qualifiers import column_meanings
from ..responses import Response
from ..tab_reader import DOUBTFUL_HEADING, ParsedTab, TabReader, crossing, is_aside, says_something, unread_headings
from ..who_and_when_columns import ROWS_SAMPLED, TIMESTAMP, new_response, people_table


def rows_by_day_or_hour(reader: TabReader, header: int) -> ParsedTab | None:
    """Reads a header such as `Name, Day, 9:00, 10:00` or `Name, Time, Monday, Tuesday`, with marks below it."""
    tab, headings = reader.tab, reader.tab.rows[header]
    columns = {
        at: period
        for at, period in enumerate(reader.periods(headings))
        if bool(period.days) != bool(period.time) and not is_aside(headings[at])
    }
    if len(columns) < 2 or (side := _side_column(reader, header, columns)) is None:
        return None
    if (table := people_table(reader, header, [side, *columns], headings)) is None:
        return None
    labels = list(dict.fromkeys(filter(None, (tab.cell(row.index, side) for row in table))))
    periods, by_hour = dict(zip(labels, reader.periods(labels), strict=True)), bool(columns[min(columns)].days)
    named = {at: headings[at] for at in columns}
    meanings, usable = column_meanings(named), reader.usable_columns(header, columns, headings)
    responses: list[Response] = []
    seen = set()
    for row in table:
        label, where = tab.cell(row.index, side), place(tab, row.index, side)
        when, found = periods.get(label, Period()), new_response(row, adds_up=True)
        if not found.who and responses:  # a name may be given once for all its rows
            found = replace(found, who=responses[-1].who)
        if when.fault or not (when.hours if by_hour else when.days):
            if any(says_something(tab.cell(row.index, at)) for at in usable):
                fix = when.fault or "Type a day or a range of hours, or define it in a Words tab."
                message = f"This row has answers, but {quoted(label)} does not say for when. {fix}"
                reader.refuse(where, message, cause=Cause("row with no time", quoted(label)))
            continue
        if when.doubt:
            reader.findings.warn(where, when.doubt, cause=Cause(DOUBTFUL_HEADING))
        if (key := (*found.who, when, row.text(WEEK))) in seen:
            reader.warn_of_same_time(where, label, label)
        seen.add(key)
        for at, period in usable.items():
            cell = partial(place, tab, row.index, at)
            found.read(crossing(when, period), tab.cell(row.index, at), cell, reader.demand_hours, meanings[at])
        responses.append(found)
    layout = f"a row for each person and {'hour' if by_hour else 'day'}"
    return ParsedTab(layout, header, responses, named, unread_headings(tab, headings, table.columns.values()))


def _side_column(reader: TabReader, header: int, columns: dict[int, Period]) -> int | None:
    """Finds the column, left of the answers, that gives what their headings leave open."""
    if len({bool(period.days) for period in columns.values()}) > 1:
        return None
    needs_hours = bool(columns[min(columns)].days)

    def completes(cell: str) -> bool:
        if len(cell) > 30 or cell.isdecimal():
            return False
        [period] = reader.periods([cell])
        return bool(period.time and not period.days if needs_hours else period.days and not period.time)

    left = replace(
        reader, tab=replace(reader.tab, rows=[cells[: min(columns)] for cells in reader.tab.rows[:ROWS_SAMPLED]])
    )
    found = columns_of(left, header, completes) if header < len(left.tab.rows) else []
    return found[0] if len(found) == 1 and not TIMESTAMP.matches(reader.tab.cell(header, found[0])) else None
