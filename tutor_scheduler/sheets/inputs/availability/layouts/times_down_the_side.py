"""The layouts with days or hours down the side."""

from functools import partial

from ....cells.findings import place
from ....cells.heading_series import DAY_COLUMN, END, HOURS, START
from ....cells.table import Name
from ....cells.text import can_read, folded, items
from ....cells.times import ranges
from ..marks import TICK, mark
from ..minute_sets import minutes
from ..responses import Response
from ..tab_reader import ParsedTab, TabReader, is_aside, says_something, unread_headings


def column_per_person(reader: TabReader, header: int) -> ParsedTab | None:
    """Reads a column for each person, and a row for each slot or day, named in the first columns."""
    tab, headings = reader.tab, reader.tab.rows[header]
    first = next((at for at, heading in enumerate(headings) if reader.roster.matching(heading)), 0)
    rows = reader.row_periods(header, first) if first else {}
    if not any(period.days for period in rows.values()):
        return None
    rows = reader.usable_rows(header, rows, range(first, len(headings)), _is_answer)
    responses, read, people = [], [], []
    for at in range(len(headings)):
        heading = tab.cell(header, at)
        is_label = at < first and (
            at == 0 or any(name.matches(heading) for name in (DAY_COLUMN, Name("Date"), START, END, HOURS))
        )
        if is_label or (at < first and not heading):
            read.append(at)
        elif heading and not is_aside(heading):
            people.append(at)
            responses.append(Response([heading], place(tab, header, at)))
            for row, period in rows.items():
                responses[-1].read(period, tab.cell(row, at), partial(place, tab, row, at), reader.demand_hours)
    others = unread_headings(tab, headings, {*read, *people})
    return ParsedTab("a column for each person", header, responses, unread=others, people_columns=people)


def _is_answer(cell: str) -> bool:
    """Tells an answer from a count or a remark."""
    return says_something(cell) and not cell.isdecimal() and (can_read(mark, cell) or can_read(ranges, cell))


def names_in_timetable(reader: TabReader, header: int) -> ParsedTab | None:
    """Reads a row for each hour and a column for each day, holding the names of those who are free."""
    tab, (header, headings) = reader.tab, reader.with_dates(header)
    columns = {at: period for at, period in enumerate(reader.periods(headings)) if period.days and not period.time}
    rows = reader.row_periods(header, min(columns)) if len(set(columns.values())) > 1 else {}
    cells = [(row, at, name) for row in rows for at in columns for name in items(tab.cell(row, at))]
    if not any(reader.roster.matching(name) for _, _, name in cells):
        return None
    rows = reader.usable_rows(header, rows, columns, lambda cell: any(map(reader.roster.matching, items(cell))))
    reader.refuse_second_header(header, columns)
    others = unread_headings(tab, headings, {*range(min(columns)), *columns})
    columns = reader.usable_columns(header, columns, headings)
    hours = [period.hours for period in rows.values() if period.hours]
    responses: dict[str, Response] = {}
    for row, at, name in cells:
        if row in rows and (when := rows[row].hours) and at in columns:
            found = responses.setdefault(folded(name), Response([name], place(tab, row, at), adds_up=True))
            answer = found.answer(columns[at].week or rows[row].week)
            answer.asked = minutes({day for period in columns.values() for day in period.days}, hours)
            answer.add(TICK, minutes(columns[at].days, [when]))
            answer.filled += 1
    return ParsedTab(
        "a timetable of names", header, list(responses.values()), {at: headings[at] for at in columns}, others
    )
