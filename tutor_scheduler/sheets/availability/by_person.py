"""The layouts with days or hours down the side."""

from functools import partial

from ..cells.findings import place
from ..cells.slots import DAY_COLUMN, END, HOURS, START
from ..cells.text import folded, items
from .answers import Response
from .marks import TICK
from .minutes import minutes
from .source import Found, Source, is_aside


def column_per_person(source: Source, header: int) -> Found | None:
    """A row for each slot or each day, named in the first columns."""
    tab, headings = source.tab, source.tab.rows[header]
    first = next((at for at, heading in enumerate(headings) if source.roster.matching(heading)), 0)
    rows = source.row_slots(header, first) if first else {}
    if not any(slot.days for slot in rows.values()):
        return None
    rows = {row: slot for row, slot in rows.items() if source.usable(slot, place(tab, row, 0), tab.cell(row, 0))}
    responses = []
    for at in range(len(headings)):
        heading = tab.cell(header, at)
        is_label = at < first and (at == 0 or any(name.matches(heading) for name in (DAY_COLUMN, START, END, HOURS)))
        if heading and not is_label and not is_aside(heading):
            responses.append(Response([heading], place(tab, header, at)))
            for row, slot in rows.items():
                responses[-1].read(slot, tab.cell(row, at), partial(place, tab, row, at), source.busy_hours)
    return Found("a column for each person", responses)


def names_in_timetable(source: Source, header: int) -> Found | None:
    """A row for each hour and a column for each day, holding the names of those who are free."""
    tab = source.tab
    columns = {at: slot for at, slot in enumerate(source.slots(tab.rows[header])) if slot.days and not slot.time}
    rows = source.row_slots(header, min(columns)) if len(set(columns.values())) > 1 else {}
    cells = [(row, at, name) for row in rows for at in columns for name in items(tab.cell(row, at))]
    if not any(source.roster.matching(name) for _, _, name in cells):
        return None
    rows = {row: slot for row, slot in rows.items() if source.usable(slot, place(tab, row, 0), tab.cell(row, 0))}
    hours = [slot.hours for slot in rows.values() if slot.hours]
    responses: dict[str, Response] = {}
    for row, at, name in cells:
        if row in rows and (when := rows[row].hours) and not columns[at].fault:
            found = responses.setdefault(folded(name), Response([name], place(tab, row, at), adds_up=True))
            answer = found.answer(columns[at].week)
            answer.asked = minutes({day for slot in columns.values() for day in slot.days}, hours)
            answer.add(TICK, minutes(columns[at].days, [when]))
    return Found("a timetable of names", list(responses.values()))
