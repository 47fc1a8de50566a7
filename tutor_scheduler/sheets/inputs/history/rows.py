"""The rows of the History tab, each read by itself."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from functools import cache, partial
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ...cells import dates, headings
from ...cells.findings import Findings, place
from ...cells.table import TOTALS, Name, Row, Table, TabSpec, parsed
from ...cells.text import UnreadableError, folded, label, quoted
from ...cells.unread_cells import other_columns
from . import parsers
from .capped_warnings import CappedWarnings

START = Name(
    "Start",
    "timestamp, date time, date and time, start date time, started at, created at, arrived at, start time, started, "
    "arrival time, arrival, arrived, created, hour starting, when, time, hour, start date, date, day",
)
TOPIC = Name("Topic", "subject, course, skill, queue, topics")
STUDENTS = Name(
    "Students", "number of students, student count, count, arrivals, sessions, requests, chats, visits, volume, total"
)
MINUTES = Name(
    "Minutes",
    "session minutes, mean minutes, average minutes, avg minutes, total minutes, session length, duration, mins",
)


def _is_arrival(row: Row) -> bool:
    """Tells a row of data from a note such as `Exported, 2026-12-01`, which has no time of day beside a topic."""
    start, topic = row.text(START), row.text(TOPIC)
    has_time = any(dates.has_time(cell) for cell in row.table.tab.rows[row.index]) or row.text(STUDENTS).isdecimal()
    is_moment = start[:1].isdecimal() or headings.DATE.search(folded(start))
    return bool(is_moment and has_time and topic and not topic.endswith(":"))


HISTORY = TabSpec(
    Name("History", "student history, demand history, arrivals"), (START, TOPIC), (STUDENTS, MINUTES), _is_arrival
)
DATE, TIME = Name("Date", "start date, day"), Name("Time", "start time, time of day, hour")  # when Start is split

ZONE = Name("Time zone", "tz, zone")


class HistoryEntry(NamedTuple):
    row: Row
    clock: datetime  # in the workbook's zone
    topic: str  # as typed
    students: float
    minutes: float
    timed: bool  # or else the cell holds just a day


class Cutoffs(NamedTuple):
    """A row later than both of these is in the future."""

    now: datetime
    planned: datetime  # the start of the week to forecast: students before it count, so that any week can be tried


def _indices(table: Table) -> list[int]:
    return [*(row.index for row in table.above), *range(table.header + 1, len(table.tab.rows))]


def _column(table: Table, at: int | None) -> list[str]:
    rows = map(table.tab.rows.__getitem__, _indices(table))
    return [row[at].strip() if at is not None and at < len(row) else "" for row in rows]


def has_students(table: Table) -> bool:
    return any(text and not STUDENTS.matches(text) for text in _column(table, table.columns.get(STUDENTS)))


def read_entries(
    table: Table, zone: ZoneInfo, cutoffs: Cutoffs | None, warnings: CappedWarnings
) -> Iterator[HistoryEntry]:
    has_counts = has_students(table)
    starts, used = _starts(table)
    others = [_column(table, table.columns.get(name)) for name in (TOPIC, STUDENTS, MINUTES)]
    _name_rival_columns(table, used, warnings.findings)
    warnings.findings.unread += other_columns(table, also_read=[*used, *ZONE.among(table.tab.rows[table.header])])
    typed_in = _stated_zone(table, used, warnings.findings) or zone
    order = dates.date_order({start[:20] for start in starts if start[4:5] != "-"})
    read_clock, read_number = cache(partial(parsers.moment, zone=typed_in, order=order)), cache(parsers.number)
    for index, start, topic, typed_students, typed_minutes in zip(_indices(table), starts, *others, strict=True):
        row = Row(table, index)
        try:
            clock, timed = parsed(start, read_clock, START.title)
        except UnreadableError as error:
            blank, repeats_header = not (start or topic or typed_students or typed_minutes), TOPIC.matches(topic)
            if not (blank or repeats_header or label(start or topic) in TOTALS):
                warnings.skip("rows whose Start cannot be read", row.place(START), f"{error} The row was left out.")
            continue
        students = read_number(typed_students, parsers.students, STUDENTS.title)
        minutes = read_number(typed_minutes, parsers.minutes, MINUTES.title)
        if cutoffs and clock > cutoffs.now and has_counts and not students.value > 0:
            continue  # a row made ready in advance
        if cutoffs and clock > max(cutoffs):
            warnings.skip(
                "rows in the future", row.place(START), f"{quoted(start)} is in the future, and was left out."
            )
            continue
        for column, (_, fault) in ((STUDENTS, students), (MINUTES, minutes)):
            if fault:
                warnings.skip(f"unreadable {column.title}", row.place(column), f"{fault} It was taken as missing.")
        yield HistoryEntry(
            row, clock.astimezone(zone), topic, students.value if has_counts else 1.0, minutes.value, timed
        )


def _starts(table: Table) -> tuple[list[str], set[int]]:
    """Gives the text of each row's Start, and the columns that it came from, which may be a Date and a Time."""
    start_at, header = table.columns[START], table.tab.rows[table.header]
    starts = _column(table, start_at)
    day_at, time_at = ((name.among(header) or [start_at])[0] for name in (DATE, TIME))
    if day_at != time_at:
        joined = list(map(parsers.joined, _column(table, day_at), _column(table, time_at)))
        if any(joined):
            return [both or start for both, start in zip(joined, starts, strict=True)], {day_at, time_at}
    return starts, {start_at}


def _name_rival_columns(table: Table, used: set[int], findings: Findings) -> None:
    """Warns if another column could also have been the Start."""
    header = table.tab.rows[table.header]
    rivals = [text for at, text in enumerate(header) if at not in used and START.matches(text)]
    if rivals := [text for text in rivals if label(text) not in ("date", "day", "hour")]:
        message = f"Students were taken to arrive at {quoted(header[max(used)])}, not at {quoted(rivals[0])}."
        findings.warn(place(table.tab, table.header, max(used)), f"{message} To choose, name that column Start.")


def _stated_zone(table: Table, used: set[int], findings: Findings) -> ZoneInfo | None:
    """Finds a zone in a header such as `Start (UTC)`, or in a column. Several may be the students' own."""
    header = table.tab.rows[table.header]
    stated = [({found[1]}, at) for at in used if (found := re.search(r"\((\w+/[\w/]+|[A-Z]{2,4}\b.*)\)", header[at]))]
    stated += [(set(filter(None, _column(table, at))), at) for at in ZONE.among(header)]
    for texts, at in ((texts, at) for texts, at in stated if texts):
        with suppress(UnreadableError):
            if len(texts) == 1:
                return dates.time_zone(*texts)
        message = "This time zone was ignored, so times with no offset were read in the workbook's own."
        findings.warn(place(table.tab, table.header, at), f"{message} For another, use a header such as Start (UTC).")
    return None
