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
from ..tab import AvailabilityTab, ParsedTab, is_aside, says_something, unread


def column_per_person(source: AvailabilityTab, header: int) -> ParsedTab | None:
    """A row for each slot or each day, named in the first columns."""
    tab, headings = source.tab, source.tab.rows[header]
    first = next((at for at, heading in enumerate(headings) if source.roster.matching(heading)), 0)
    rows = source.read_row_headings(header, first) if first else {}
    if not any(slot.days for slot in rows.values()):
        return None
    rows = source.usable_rows(header, rows, range(first, len(headings)), _is_answer)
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
            for row, slot in rows.items():
                responses[-1].read(slot, tab.cell(row, at), partial(place, tab, row, at), source.demand_hours)
    others = unread(tab, headings, {*read, *people})
    return ParsedTab("a column for each person", header, responses, unread=others, people_columns=people)


def _is_answer(cell: str) -> bool:
    """Tells an answer from a count or a remark."""
    return says_something(cell) and not cell.isdecimal() and (can_read(mark, cell) or can_read(ranges, cell))


def names_in_timetable(source: AvailabilityTab, header: int) -> ParsedTab | None:
    """A row for each hour and a column for each day, holding the names of those who are free."""
    tab, (header, headings) = source.tab, source.with_dates(header)
    columns = {at: slot for at, slot in enumerate(source.slots(headings)) if slot.days and not slot.time}
    rows = source.read_row_headings(header, min(columns)) if len(set(columns.values())) > 1 else {}
    cells = [(row, at, name) for row in rows for at in columns for name in items(tab.cell(row, at))]
    if not any(source.roster.matching(name) for _, _, name in cells):
        return None
    rows = source.usable_rows(header, rows, columns, lambda cell: any(map(source.roster.matching, items(cell))))
    source.refuse_second_header(header, columns)
    others = unread(tab, headings, {*range(min(columns)), *columns})
    columns = source.usable_columns(header, columns, headings)
    hours = [slot.hours for slot in rows.values() if slot.hours]
    responses: dict[str, Response] = {}
    for row, at, name in cells:
        if row in rows and (when := rows[row].hours) and at in columns:
            found = responses.setdefault(folded(name), Response([name], place(tab, row, at), adds_up=True))
            answer = found.answer(columns[at].week or rows[row].week)
            answer.asked = minutes({day for slot in columns.values() for day in slot.days}, hours)
            answer.add(TICK, minutes(columns[at].days, [when]))
            answer.filled += 1
    return ParsedTab(
        "a timetable of names", header, list(responses.values()), {at: headings[at] for at in columns}, others
    )
