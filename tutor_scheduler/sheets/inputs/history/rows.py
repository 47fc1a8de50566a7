"""The rows of the History tab, a column at a time, and when each starts."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from ...cells import dates
from ...cells.findings import Findings, Place, Unread, place
from ...cells.table import TOTALS, Row, Table
from ...cells.text import UnreadableError, label, quoted, tidy
from ...stores.packed_rows import Codes, PackedRows, pack
from ..topics import Topics
from . import parsers
from .capped_warnings import BadRows, CappedWarnings
from .column_formats import plain_dates, plain_times
from .columns import DATE, START, TIME, TOPIC, ZONE
from .header import topic_columns
from .starts import StartParser, Starts
from .text_column import TextColumn


class Cutoffs(NamedTuple):
    """A row later than both of these is in the future."""

    now: datetime
    planned: datetime  # the start of the week to forecast: students before it count, so that any week can be tried


@dataclass(frozen=True)
class DataCells:
    """The cells of the rows of data, including any that a sort has put above the header."""

    table: Table
    packed: PackedRows  # the whole tab
    indices: Codes  # of those rows in it

    def column(self, at: int | None) -> TextColumn:
        if at is None or at not in self.packed.columns:
            return TextColumn.filled_with("", len(self.indices))
        column = TextColumn.of(self.packed.texts, self.packed.columns[at][self.indices])
        return column.respelled([text.strip() for text in column.texts])

    def row(self, at: int) -> Row:
        return Row(self.table, int(self.indices[at]))


@dataclass(frozen=True)
class HistoryRows(DataCells):
    by_topic: Mapping[str, int]  # the columns of counts, if each topic has one
    starts: Starts
    start: Codes  # each row's place in `starts`


def read_rows(table: Table, zone: ZoneInfo, topics: Topics, warnings: CappedWarnings) -> HistoryRows:
    """Reads each row's Start, and warns of those that cannot be read."""
    findings, packed = warnings.findings, pack(table.tab.name, table.tab.rows)
    above = np.array([row.index for row in table.above], np.int32)
    cells = DataCells(table, packed, np.concatenate([above, np.arange(table.header + 1, len(packed), dtype=np.int32)]))
    by_topic, (typed, used) = topic_columns(table, topics), _typed_starts(cells)
    _name_rival_columns(table, used, findings)
    zones = ZONE.among(table.tab.rows[table.header])
    findings.unread += _other_columns(cells, read={*table.columns.values(), *used, *zones, *by_topic.values()})
    order = dates.date_order(text[:20] for text in typed.texts if text[4:5] != "-")
    parser = StartParser(_stated_zone(cells, used, findings) or zone, zone, order)
    rows = HistoryRows(table, packed, cells.indices, by_topic, parser.read_all(typed.texts), typed.codes)
    _warn_of_unreadable_starts(rows, typed, parser, warnings)
    return rows


def _warn_of_unreadable_starts(
    rows: HistoryRows, typed: TextColumn, parser: StartParser, warnings: CappedWarnings
) -> None:
    """Passes over empty rows, totals and copies of the header."""
    unreadable, columns = ~rows.starts.readable[rows.start], rows.table.columns
    bad, typed = DataCells(rows.table, rows.packed, rows.indices[unreadable]), typed.take(unreadable)
    is_filled = np.any([bad.column(at).flags(bool) for at in columns.values()], axis=0)
    is_header = bad.column(columns[START]).flags(START.matches)
    first_cells = typed.combined(bad.column(columns.get(TOPIC)), lambda start, topic: start or topic)
    is_total = first_cells.flags(lambda text: label(text) in TOTALS)

    def describe(at: int) -> tuple[Place, str]:
        return bad.row(at).place(START), f"{parser.fault(typed[at])} The row was left out."

    warnings.skip_rows(BadRows("rows whose Start cannot be read", is_filled & ~is_header & ~is_total, describe))


def _other_columns(cells: DataCells, read: Collection[int]) -> Iterator[Unread]:
    """Gives the filled columns that are not read. A column of unticked boxes is empty."""
    tab, header = cells.table.tab, cells.table.header
    for at in sorted(cells.packed.columns):
        if at not in read and any(text not in ("", "FALSE") for text in cells.column(at).texts):
            yield Unread("column", place(tab, header, at), tidy(tab.cell(header, at)))


def _typed_starts(cells: DataCells) -> tuple[TextColumn, set[int]]:
    """Gives the text of each row's Start, and the columns that it came from, which may be a Date and a Time."""
    start_at, header = cells.table.columns[START], cells.table.tab.rows[cells.table.header]
    starts = plain_dates(cells.column(start_at))
    day_at, time_at = ((name.among(header) or [start_at])[0] for name in (DATE, TIME))
    if day_at != time_at:
        days = starts if day_at == start_at else plain_dates(cells.column(day_at))
        joined = days.combined(plain_times(cells.column(time_at)), parsers.joined)
        if any(joined.texts):
            return joined.combined(starts, lambda both, start: both or start), {day_at, time_at}
    return starts, {start_at}


def _name_rival_columns(table: Table, used: set[int], findings: Findings) -> None:
    """Warns if another column could also have been the Start."""
    header = table.tab.rows[table.header]
    rivals = [text for at, text in enumerate(header) if at not in used and START.matches(text)]
    if rivals := [text for text in rivals if label(text) not in ("date", "day", "hour")]:
        message = f"Students were taken to arrive at {quoted(header[max(used)])}, not at {quoted(rivals[0])}."
        findings.warn(place(table.tab, table.header, max(used)), f"{message} To choose, name that column Start.")


def _stated_zone(cells: DataCells, used: set[int], findings: Findings) -> ZoneInfo | None:
    """Finds a zone in a header such as `Start (UTC)`, or in a column. Several may be the students' own."""
    table = cells.table
    header = table.tab.rows[table.header]
    stated = [({found[1]}, at) for at in used if (found := re.search(r"\((\w+/[\w/]+|[A-Z]{2,4}\b.*)\)", header[at]))]
    stated += [(set(filter(None, cells.column(at).texts)), at) for at in ZONE.among(header)]
    for texts, at in ((texts, at) for texts, at in stated if texts):
        with suppress(UnreadableError):
            if len(texts) == 1:
                return dates.time_zone(*texts)
        message = "This time zone was ignored, so times with no offset were read in the workbook's own."
        findings.warn(place(table.tab, table.header, at), f"{message} For another, use a header such as Start (UTC).")
    return None
