"""Finds answers that stand above the header, where a sort puts them.

They are not read where they stand: a layout may have two header rows, or give a day or a name once for several rows,
and a sort scrambles those.
"""

from collections.abc import Sequence
from itertools import pairwise

from ...cells.days import days
from ...cells.headings import DATE, SINGLE_TIME, TIME_RANGE
from ...cells.table import EXAMPLE, top_rows
from ...cells.text import EMAIL, can_read, folded, items
from ...cells.times import NOTHING, plain, ranges
from ...cells.unread_cells import cells_of
from ..tutors import TUTOR
from .marks import mark
from .tab_reader import ParsedTab, TabReader

ABOVE_HEADER = (
    "This row seems to hold answers, but no header is above it. If the tab was sorted, undo that or move the header "
    "back to the top, and freeze it. If not, its layout is not known: use a header row of Tutor, Monday … Sunday."
)


def answers_above_header(reader: TabReader, parsed: ParsedTab | None) -> int | None:
    """Finds the first row of answers that stands above the header that was found, or was itself taken for one."""
    if parsed and parsed.has_names_above:
        return None
    tab = reader.tab
    rows = top_rows(tab)[:1] if parsed is None else [row for row in range(parsed.header + 1) if any(tab.rows[row])]
    for row in rows:
        cells = [tab.cell(row, at) for at in range(len(tab.rows[row]))]
        if any(EXAMPLE.match(folded(cell)) for cell in cells[:2]):
            continue
        is_header = parsed is not None and row == parsed.header
        if parsed and is_header and parsed.people_columns:  # a word beside the names heads a column of the side
            cells = [cell for cell in cells if not can_read(mark, cell) and not can_read(days, cell)]
        if _is_from_someone(reader, cells, is_header) or (
            parsed and not is_header and _is_a_period(reader, parsed, row)
        ):
            return row
    return None


def has_header_above(reader: TabReader, row: int) -> bool:
    """Says whether a row of answers stands below a row that heads its columns, one of them as a name or an email."""
    tab = reader.tab
    width = sum(map(bool, tab.rows[row]))
    headers = (tab.rows[above] for above in range(row) if sum(map(bool, tab.rows[above])) >= width)
    return any(TUTOR.among(headings) for headings in headers)


def header_is_like_its_rows(reader: TabReader, parsed: ParsedTab) -> bool:
    """Says whether ranges of hours stand under headings that are ranges too, as when the first row is an answer."""
    rows = range(parsed.header + 1, len(reader.tab.rows))
    cells = [cell for at in parsed.read for cell in cells_of(reader.tab, rows, at)]
    are_ranges = [TIME_RANGE.search(plain(text[:200])) for text in parsed.read.values()]
    return all(are_ranges) and 2 * sum(1 for cell in cells if TIME_RANGE.search(plain(cell[:200]))) > len(cells)


def _is_from_someone(reader: TabReader, cells: Sequence[str], is_header: bool) -> bool:
    """Says whether a row names a person and also holds an answer, which a note about them would not."""
    named = {at for at, cell in enumerate(cells) if any(map(reader.roster.matching, [cell, *items(cell)]))}
    for at, (first, last) in enumerate(pairwise(cells)):
        if first and last and reader.roster.matching(f"{first} {last}"):
            named |= {at, at + 1}
    others = [(at, cell) for at, cell in enumerate(cells) if cell and at not in named]
    if all(cells[at].isdecimal() for at in named):  # where people go by number, a row of hours or counts names them
        others = [(at, cell) for at, cell in others if not cell.isdecimal()]
    if is_header:  # one with a column for each person may have a day or a date in its corner
        others = [(at, cell) for at, cell in others if at or SINGLE_TIME.search(plain(cell))]
    return bool(named) and any(_is_answer(cell) for _, cell in others if not EMAIL.fullmatch(cell))


def _is_answer(cell: str) -> bool:
    text = plain(cell[:200])
    has_time = TIME_RANGE.search(text) or SINGLE_TIME.fullmatch(text) or DATE.fullmatch(text)
    return bool(has_time or NOTHING.fullmatch(text)) or any(can_read(parser, cell) for parser in (mark, days, ranges))


def _is_a_period(reader: TabReader, parsed: ParsedTab, row: int) -> bool:
    """Says whether a row has a day or a time at its side, and answers in the people's columns."""
    if not parsed.people_columns:
        return False
    tab = reader.tab
    side = " ".join(tab.cell(row, at) for at in range(min(parsed.people_columns)))
    answers = [cell for at in parsed.people_columns if (cell := tab.cell(row, at))]
    [period] = reader.periods([side])
    return bool(period.days or period.time) and any(can_read(mark, cell) or can_read(ranges, cell) for cell in answers)
