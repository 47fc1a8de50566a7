"""The rows of the History tab, each read by itself."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import cache, partial
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ...cells import dates
from ...cells.findings import Findings, place
from ...cells.table import TOTALS, Row, Table, parsed
from ...cells.text import UnreadableError, folded, label, quoted
from ...cells.unread_cells import other_columns
from ..topics import Topics
from . import parsers, spellings
from .capped_warnings import CappedWarnings
from .columns import DATE, MINUTES, START, STUDENTS, TIME, TOPIC, ZONE, topic_columns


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
    table: Table, zone: ZoneInfo, topics: Topics, cutoffs: Cutoffs | None, warnings: CappedWarnings
) -> Iterator[HistoryEntry]:
    """Gives an entry for each row, or for each of its counts if the tab has a column for each topic."""
    by_topic, findings = topic_columns(table, topics), warnings.findings
    starts, used = _starts(table)
    _name_rival_columns(table, used, findings)
    zones = ZONE.among(table.tab.rows[table.header])
    findings.unread += other_columns(table, also_read=[*used, *zones, *by_topic.values()])
    clocks = list(_clocks(table, starts, _stated_zone(table, used, findings) or zone, warnings))
    for topic, at in by_topic.items():
        own = replace(table, columns={**table.columns, TOPIC: at, STUDENTS: at})
        yield from _entries(own, clocks, [topic] * len(starts), zone, cutoffs, warnings)
    if not by_topic:
        typed = _column(table, table.columns[TOPIC]) if TOPIC in table.columns else [topics.sole] * len(starts)
        yield from _entries(table, clocks, typed, zone, cutoffs, warnings)


def _clocks(
    table: Table, starts: list[str], zone: ZoneInfo, warnings: CappedWarnings
) -> Iterator[parsers.StartCell | None]:
    """Reads each row's Start. It is None for a row that is left out."""
    order = dates.date_order({start[:20] for start in starts if start[4:5] != "-"})
    read_clock = cache(partial(parsers.moment, zone=zone, order=order))
    for index, start in zip(_indices(table), starts, strict=True):
        try:
            yield parsed(start, read_clock, START.title)
        except UnreadableError as error:
            row = Row(table, index)
            if row.texts and not START.matches(row.text(START)) and label(start or row.text(TOPIC)) not in TOTALS:
                warnings.skip("rows whose Start cannot be read", row.place(START), f"{error} The row was left out.")
            yield None


def _entries(
    table: Table,
    clocks: list[parsers.StartCell | None],
    topics: list[str],
    zone: ZoneInfo,
    cutoffs: Cutoffs | None,
    warnings: CappedWarnings,
) -> Iterator[HistoryEntry]:
    has_counts, read_number = has_students(table), cache(parsers.number)
    counts, lengths = (_column(table, table.columns.get(name)) for name in (STUDENTS, MINUTES))
    read_length = _length_parser(table, lengths, counts, warnings.findings)
    for index, start, topic, count, length in zip(_indices(table), clocks, topics, counts, lengths, strict=True):
        if start is None:
            continue
        row, (clock, timed) = Row(table, index), start
        students = read_number(count, parsers.students, STUDENTS.title)
        minutes = read_number(length, read_length, MINUTES.title)
        if cutoffs and clock > cutoffs.now and has_counts and not students.value > 0:
            continue  # a row made ready in advance
        if cutoffs and clock > max(cutoffs):
            message = f"{quoted(row.text(START))} is in the future, and was left out."
            warnings.skip("rows in the future", row.place(START), message)
            continue
        for column, (_, fault) in ((STUDENTS, students), (MINUTES, minutes)):
            if fault:
                warnings.skip(f"unreadable {column.title}", row.place(column), f"{fault} It was taken as missing.")
        yield HistoryEntry(
            row, clock.astimezone(zone), topic, students.value if has_counts else 1.0, minutes.value, timed
        )


def _length_parser(table: Table, lengths: list[str], counts: list[str], findings: Findings) -> Callable[[str], float]:
    """Makes a parser of the Minutes column, in the unit that its heading or its cells show."""
    heading = Row(table, table.header)
    unit = spellings.minutes_per_unit(heading.text(MINUTES))
    clock_unit = 1.0
    if spellings.are_minutes_and_seconds(heading.text(MINUTES), lengths, counts):
        clock_unit = 1 / 60
        if "mm:ss" not in folded(heading.text(MINUTES)):
            message = "Lengths such as 12:30 were read as minutes and seconds. If they are hours, add (h:mm) here."
            findings.warn(heading.place(MINUTES), message)
    return lambda text: parsers.minutes(text) * (clock_unit if ":" in text else unit)


def _starts(table: Table) -> tuple[list[str], set[int]]:
    """Gives the text of each row's Start, and the columns that it came from, which may be a Date and a Time."""
    start_at, header = table.columns[START], table.tab.rows[table.header]
    starts = spellings.plain_dates(_column(table, start_at))
    day_at, time_at = ((name.among(header) or [start_at])[0] for name in (DATE, TIME))
    if day_at != time_at:
        days = starts if day_at == start_at else spellings.plain_dates(_column(table, day_at))
        joined = list(map(parsers.joined, days, spellings.plain_times(_column(table, time_at))))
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
