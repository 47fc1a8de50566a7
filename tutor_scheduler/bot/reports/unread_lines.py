"""Sentences on the tabs, columns and rows that were not read."""

from collections.abc import Sequence

from ...sheets.cells.findings import Unread
from ...sheets.cells.text import quoted
from ...solver.english import listed

MOST_TITLES = 5


def unread_lines(unread: Sequence[Unread]) -> list[str]:
    """Names every unread tab and column, and the first rows above each header."""
    lines = []
    if tabs := [quoted(each.text) for each in unread if each.kind == "tab"]:
        lines.append(f"Other tabs: {listed(tabs, len(tabs))}.")
    for tab in dict.fromkeys(each.place.tab for each in unread):
        in_tab = [each for each in unread if each.place.tab == tab]
        if columns := [_column_name(each) for each in in_tab if each.kind == "column"]:
            lines.append(f"Other columns of {tab}: {listed(columns, len(columns))}.")
        if titles := [quoted(each.text) for each in in_tab if each.kind == "row"]:
            lines.append(f"Above the header of {tab}: {listed(titles, MOST_TITLES)}.")
    return lines


def _column_name(column: Unread) -> str:
    return quoted(column.text) if column.text else f"column {column.place.cell.rstrip('0123456789')} (no heading)"
