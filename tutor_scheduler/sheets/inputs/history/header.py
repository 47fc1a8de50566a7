"""Finds the header of a History tab, and the columns that have other names than the usual ones."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ...cells import dates, headings
from ...cells.findings import Findings, place
from ...cells.table import Table, match_header, top_rows
from ...cells.text import folded, quoted, tidy
from ...cells.unread_cells import words
from ...stores.packed_rows import pack
from ...stores.workbook import Tab
from ..topics import Topics, topic_key
from .columns import DATE, HISTORY, START, TIME, TOPIC

NOT_AN_ARRIVAL = re.compile(r"\b(?:end|clos|resol|solved|updat|modif|due|finish|exit|out\b|last|birth|left)")
SAMPLED = 200  # rows


def find_header(tab: Tab) -> Table:
    """Finds the header as in any tab, but without going through a million rows for a Start that none of them has."""
    top = max(top_rows(tab), default=0) + 1
    table = match_header(replace(tab, rows=tab.rows[:top]), HISTORY, Findings())
    if START not in table.columns:
        rows = pack(tab.name, tab.rows)
        is_heading = np.fromiter((not text[:1].isdecimal() and START.matches(text) for text in rows.texts), bool)
        headings_below = (is_heading[codes[top:]] for codes in rows.columns.values())
        if lower := [top + int(found.argmax()) for found in headings_below if found.any()]:
            table = match_header(replace(tab, rows=tab.rows[: min(lower) + 1]), HISTORY, Findings())
    return replace(table, tab=tab)


def with_usual_headings(tab: Tab, topics: Topics, findings: Findings) -> Tab:
    """Heads a column of moments Start, and one of the team's topics Topic, if no column is called that."""
    if not tab.rows:
        return tab
    table = find_header(tab)
    header = list(tab.rows[table.header])
    if START not in table.columns:
        timed = _columns_holding(table, lambda cell: dates.has_time(cell) and bool(headings.DATE.search(folded(cell))))
        if arrivals := [at for at in timed if not NOT_AN_ARRIVAL.search(words(header[at]))]:
            message = f"Students were taken to arrive at {quoted(header[arrivals[0]])}."
            findings.warn(place(tab, table.header, arrivals[0]), f"{message} To choose, name a column Start.")
            header[arrivals[0]] = re.sub(r"^[^(]*", f"{START.title} ", header[arrivals[0]])  # keeps any `(UTC)`
    if TOPIC not in table.columns and (named := _columns_holding(table, lambda cell: topic_key(cell) in topics.names)):
        header[named[0]] = TOPIC.title
    return replace(tab, rows=pack(tab.name, tab.rows).with_row(table.header, header))


def topic_columns(table: Table, topics: Topics) -> dict[str, int]:
    """Finds the columns of counts that are headed by a topic, in a tab with no Topic column."""
    header = table.tab.rows[table.header]
    named = {tidy(text): at for at, text in enumerate(header) if topic_key(text) in topics.names}
    if TOPIC in table.columns or not named:
        return {}
    # Beside the team's own topics, any other counts are for a topic that no tab names.
    counts = _columns_holding(table, str.isdecimal)
    others = {tidy(header[at]): at for at in counts if at > min(named.values()) and header[at].strip()}
    return named | {text: at for text, at in others.items() if not (DATE.matches(text) or TIME.matches(text))}


def _columns_holding(table: Table, test: Callable[[str], bool]) -> list[int]:
    """Finds the columns that are not read yet, and whose filled cells mostly pass a test."""
    tab = table.tab
    rows = range(table.header + 1, len(tab.rows))[:SAMPLED]

    def mostly(cells: Sequence[str]) -> bool:
        return 2 * sum(map(test, cells)) > len(cells)

    spare = (at for at in range(len(tab.rows[table.header])) if at not in table.columns.values())
    return [at for at in spare if mostly([cell for row in rows if (cell := tab.cell(row, at))])]
