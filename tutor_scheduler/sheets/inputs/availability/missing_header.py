"""Recognises a table with no header row, whose first answer would otherwise be taken for one, and lost."""

import re
from itertools import islice

from ...cells.days import days
from ...cells.headings import DATE, DAY_NAMES, SINGLE_TIME, TIME_RANGE
from ...cells.table import filled_rows
from ...cells.text import EMAIL, can_read
from ...cells.times import plain
from ...stores.workbook import Tab
from .who_and_when_columns import PERSON

ROWS_COMPARED = 200
PERSON_KINDS = ("Name", "Email", "Number")


def missing_header(tab: Tab) -> str:
    """Says which header to add, if the first row is somebody's answer like all the others. Else it gives nothing."""
    rows = [tab.rows[row] for row in islice(filled_rows(tab), ROWS_COMPARED)]
    if len(rows) < 2 or any(PERSON.search(plain(cell[:200])) for cell in rows[0] if not re.search(r"[\d@]", cell)):
        return ""
    first = [_kind(cell) for cell in rows[0]]
    if first[0] not in PERSON_KINDS or not {"Time", "Hours", "Availability"} & {*first}:
        return ""
    for cells in rows[1:]:
        kinds = [_kind(cell) for cell in cells]
        if kinds[0] != first[0] or any(a and b and a != b for a, b in zip(first, kinds, strict=False)):
            return ""
    if sum(any(map(_kind, cells[1:])) for cells in rows) < 2:
        return ""
    header = ", ".join(["Name", *filter(None, first[1:])][:8]).replace("Time, Time", "Start, End")
    if not {"Day", "Date", "Availability"} & {*first}:
        header = "Name, Monday, Tuesday …"
    return f"The tab has no header: its first row holds answers like the others. Add a row above it, such as {header}."


def _kind(cell: str) -> str:
    """Gives the heading that a column of such cells might have."""
    text = plain(cell[:200])
    if not text:
        return ""
    if EMAIL.fullmatch(text):
        return "Email"
    if DATE.fullmatch(text):
        return "Date"
    if SINGLE_TIME.fullmatch(text):
        return "Time"
    if TIME_RANGE.search(text):
        return "Availability" if DAY_NAMES.search(text) or DATE.search(text) else "Hours"
    if len(text) > 2 and can_read(days, text):
        return "Day"
    return "Number" if text.isdecimal() else "Name"
