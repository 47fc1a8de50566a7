"""Tells what a column holds from its cells, for headings in words that we do not know."""

import re
from collections.abc import Callable, Collection
from itertools import islice

from ...cells.days import days
from ...cells.heading_series import END, HOURS, START
from ...cells.headings import DATE, DAY_NAMES, SINGLE_TIME, TIME_RANGE
from ...cells.table import Name
from ...cells.text import can_read, folded
from ...cells.times import plain, ranges
from ...cells.unread_cells import is_remark
from .tab_reader import TabReader, is_aside, says_something
from .who_and_when_columns import ROWS_SAMPLED

CELLS_SAMPLED = 40
ENDS = re.compile(r"end|\bto\b|until|fin|latest|\bout\b|\bbis\b|hasta|salida|\bfim\b")


def columns_of(reader: TabReader, header: int, test: Callable[[str], object]) -> list[int]:
    """Finds the columns in which most of the tutors' answers pass a test. A row that names a tutor is no header."""
    tab = reader.tab
    if reader.names_anyone(header):
        return []
    rows = list(islice(filter(reader.names_anyone, range(header + 1, len(tab.rows))[:ROWS_SAMPLED]), CELLS_SAMPLED))
    found = []
    for at in range(max((len(tab.rows[row]) for row in rows), default=0)):
        cells = [cell for row in rows if says_something(cell := tab.cell(row, at))]
        if 2 * sum(1 for cell in cells if test(cell)) > len(cells) and not is_aside(tab.cell(header, at)):
            found.append(at)
    return found


def day_columns(reader: TabReader, header: int) -> list[int]:
    """Finds the columns that list days, under headings that give no time."""
    found = columns_of(reader, header, lambda cell: DAY_NAMES.match(folded(cell)) and can_read(days, cell))
    return _with_plain_headings(reader, header, found)


def time_columns(reader: TabReader, header: int) -> dict[Name, int]:
    """Finds the only two columns of single times, or else the only one of ranges, under headings that give no day."""
    singles = columns_of(reader, header, lambda cell: SINGLE_TIME.fullmatch(plain(cell[:30])))
    if len(singles := _with_plain_headings(reader, header, singles)) == 2:
        start, end = sorted(singles, key=lambda at: bool(ENDS.search(folded(reader.tab.cell(header, at)))))
        return {START: start, END: end}
    whole = columns_of(reader, header, lambda cell: is_clock_range(cell) and can_read(ranges, cell))
    return {HOURS: whole[0]} if len(whole := _with_plain_headings(reader, header, whole)) == 1 else {}


def columns_that_say_when(reader: TabReader, header: int) -> list[int]:
    """Finds the columns that give a time of day, readable or not. Beside one, a day does not mean all 24 hours."""
    tab = reader.tab
    rows = list(filter(reader.names_anyone, range(header + 1, len(tab.rows))[:ROWS_SAMPLED]))
    found = []
    for at, heading in enumerate(tab.rows[header]):
        cells = [plain(cell[:200]) for row in rows if says_something(cell := tab.cell(row, at))]
        cells = [cell for cell in cells if not DATE.search(cell)]  # a form's Start time is when it was opened
        if folded(heading) == "hours":  # numbers there are how many, and not when
            cells = [cell for cell in cells if not re.fullmatch(r"[\d.]+", cell)]
        is_named = any(name.matches(heading) for name in (START, END, HOURS))
        has_times = any(SINGLE_TIME.fullmatch(cell) or is_clock_range(cell) for cell in cells)
        if cells and (is_named or has_times) and not (is_aside(heading) or is_remark(heading)):
            found.append(at)
    return found


def is_clock_range(cell: str) -> bool:
    text = plain(cell[:200])
    is_date = re.match(r"\d{4}-\d\d-\d\d|\d\d?-\d\d?-\d{4}", text)
    return bool(TIME_RANGE.match(text) and re.search(r":|\d ?[aph]", text) and not is_date)


def _with_plain_headings(reader: TabReader, header: int, columns: Collection[int]) -> list[int]:
    periods = reader.periods([reader.tab.cell(header, at) for at in columns])
    return [
        at
        for at, period in zip(columns, periods, strict=True)
        if reader.tab.cell(header, at) and not (period.days or period.time)
    ]
