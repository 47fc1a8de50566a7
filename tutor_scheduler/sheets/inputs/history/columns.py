"""The columns of the History tab, found by their usual names, or else by what they hold."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ...cells import dates, headings
from ...cells.findings import Findings, place
from ...cells.table import Name, Row, Table, TabSpec, match_header, top_rows
from ...cells.text import folded, quoted, tidy
from ...cells.unread_cells import words
from ...stores.packed_rows import pack
from ...stores.workbook import Tab
from ..topics import Topics, topic_key

EVENTS = (
    "created",
    "opened",
    "open",
    "call",
    "entry",
    "arrival",
    "visit",
    "request",
    "submitted",
    "check in",
    "sign in",
)
COUNTED = ("students", "arrivals", "sessions", "requests", "chats", "visits", "calls", "tickets", "contacts")
DATES_OF_EVENTS = ", ".join(f"{event} date, date {event}" for event in EVENTS)
TIMES_OF_EVENTS = ", ".join(f"{event} time, time {event}, {event} hour" for event in EVENTS) + ", time in"

START = Name(
    "Start",
    "timestamp, date time, date and time, start date time, started at, created at, arrived at, start time, started, "
    "arrival time, arrival, arrived, created, hour starting, when, time, hour, start date, date, day, opened at, "
    f"opened, created on, submitted at, received at, call start, interval start, {TIMES_OF_EVENTS}, {DATES_OF_EVENTS}",
)
TOPIC = Name("Topic", "subject, course, skill, queue, topics")
STUDENTS = Name(
    "Students",
    "number of students, student count, count, arrivals, sessions, requests, chats, visits, volume, total, calls, "
    "calls offered, incoming calls, call volume, tickets, contacts, "
    + ", ".join(f"n {what}, num {what}, number of {what}, total {what}, {what[:-1]} count" for what in COUNTED),
)
MINUTES = Name(
    "Minutes",
    "session minutes, mean minutes, average minutes, avg minutes, total minutes, session length, duration, mins, "
    "session duration, call duration, call length, talk time, talk duration, avg talk duration, handle time, aht, "
    "service time, duration minutes, length, talk seconds, duration seconds, duration sec, duration s, seconds",
)
# When Start is split in two.
DATE = Name("Date", f"start date, day, {DATES_OF_EVENTS}")
TIME = Name("Time", f"start time, time of day, hour, {TIMES_OF_EVENTS}")
ZONE = Name("Time zone", "tz, zone")

NOT_AN_ARRIVAL = re.compile(r"\b(?:end|clos|resol|solved|updat|modif|due|finish|exit|out\b|last|birth|left)")
SAMPLED = 200  # rows


def _is_arrival(row: Row) -> bool:
    """Tells a row of data from a note such as `Exported, 2026-12-01`, which has no time of day beside a topic."""
    start, topic = row.text(START), row.text(TOPIC)
    has_time = any(dates.has_time(cell) for cell in row.table.tab.rows[row.index]) or row.text(STUDENTS).isdecimal()
    is_moment = start[:1].isdecimal() or headings.DATE.search(folded(start))
    has_topic = (topic and not topic.endswith(":")) or TOPIC not in row.table.columns
    return bool(is_moment and has_time and has_topic)


HISTORY = TabSpec(
    Name("History", "student history, demand history, arrivals"), (START,), (TOPIC, STUDENTS, MINUTES), _is_arrival
)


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
