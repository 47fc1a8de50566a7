"""Finds answers that stand above the header, where a sort puts them.

They are not read where they stand: a layout may have two header rows, or give a day or a name once for several rows,
and a sort scrambles those.
"""

from collections.abc import Sequence
from itertools import pairwise

from ...cells.days import days
from ...cells.headings import DATE, RANGE, SINGLE
from ...cells.table import EXAMPLE, top_rows
from ...cells.text import EMAIL, can_read, folded, items
from ...cells.times import NOTHING, plain, ranges
from .marks import mark
from .tab import AvailabilityTab, ParsedTab

ABOVE_HEADER = (
    "This row seems to hold answers, but no header is above it. If the tab was sorted, undo that or move the header "
    "back to the top, and freeze it. If not, its layout is not known: use a header row of Tutor, Monday … Sunday."
)


def answers_above_header(source: AvailabilityTab, found: ParsedTab | None) -> int | None:
    """Finds the first row of answers that stands above the header that was found, or was itself taken for one."""
    tab = source.tab
    rows = top_rows(tab)[:1] if found is None else [row for row in range(found.header + 1) if any(tab.rows[row])]
    for row in rows:
        cells = [tab.cell(row, at) for at in range(len(tab.rows[row]))]
        if any(EXAMPLE.match(folded(cell)) for cell in cells[:2]):
            continue
        is_header = found is not None and row == found.header
        if _is_from_someone(source, cells, is_header) or (found and not is_header and _is_a_slot(source, found, row)):
            return row
    return None


def _is_from_someone(source: AvailabilityTab, cells: Sequence[str], is_header: bool) -> bool:
    """Says whether a row names a person and also holds an answer, which a note about them would not."""
    named = {at for at, cell in enumerate(cells) if any(map(source.roster.matching, [cell, *items(cell)]))}
    for at, (first, last) in enumerate(pairwise(cells)):
        if first and last and source.roster.matching(f"{first} {last}"):
            named |= {at, at + 1}
    others = [(at, cell) for at, cell in enumerate(cells) if cell and at not in named]
    if all(cells[at].isdecimal() for at in named):  # where people go by number, a row of hours or counts names them
        others = [(at, cell) for at, cell in others if not cell.isdecimal()]
    if is_header:  # one with a column for each person may have a day or a date in its corner
        others = [(at, cell) for at, cell in others if at or SINGLE.search(plain(cell))]
    return bool(named) and any(_is_answer(cell) for _, cell in others if not EMAIL.fullmatch(cell))


def _is_answer(cell: str) -> bool:
    text = plain(cell[:200])
    has_time = RANGE.search(text) or SINGLE.fullmatch(text) or DATE.fullmatch(text)
    return bool(has_time or NOTHING.fullmatch(text)) or any(can_read(parser, cell) for parser in (mark, days, ranges))


def _is_a_slot(source: AvailabilityTab, found: ParsedTab, row: int) -> bool:
    """Says whether a row has a day or a time at its side, and answers in the people's columns."""
    if not found.people_columns:
        return False
    tab = source.tab
    side = " ".join(tab.cell(row, at) for at in range(min(found.people_columns)))
    answers = [cell for at in found.people_columns if (cell := tab.cell(row, at))]
    [slot] = source.slots([side])
    return bool(slot.days or slot.time) and any(can_read(mark, cell) or can_read(ranges, cell) for cell in answers)
