"""The entries of the History tab: one for each row, or for each of its counts if each topic has a column."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....solver.forecast.array_types import Flags, Floats, Ints
from ...cells.findings import Findings, Place
from ...cells.table import Name, Row, Table
from ...cells.text import folded, quoted
from ...stores.packed_rows import MOST_ROWS, Codes, TooLongError
from ..topics import Topics
from . import column_formats, parsers
from .capped_warnings import BadRows, CappedWarnings
from .columns import MINUTES, START, STUDENTS, TOPIC
from .rows import Cutoffs, HistoryRows
from .starts import Starts, instant_of
from .text_column import Integers, TextColumn


@dataclass(frozen=True)
class Entries:
    """An array for each field of the entries."""

    tables: Sequence[Table]  # one for each column of counts
    starts: Starts
    table: Codes  # a place in `tables`
    index: Codes  # of the row in the tab
    start: Codes  # a place in `starts`
    topic: TextColumn  # as typed
    students: Floats
    minutes: Floats

    def __len__(self) -> int:
        return len(self.index)

    @property
    def wall(self) -> Ints:
        return self.starts.wall[self.start]

    @property
    def timed(self) -> Flags:
        return self.starts.timed[self.start]

    def row(self, at: int) -> Row:
        return Row(self.tables[int(self.table[at])], int(self.index[at]))

    def where(self, chosen: Flags) -> "Entries":
        return self if chosen.all() else self.take(chosen)

    def take(self, chosen: Flags | Integers) -> "Entries":
        return replace(
            self,
            table=self.table[chosen],
            index=self.index[chosen],
            start=self.start[chosen],
            topic=self.topic.take(chosen),
            students=self.students[chosen],
            minutes=self.minutes[chosen],
        )


def has_students(counts: TextColumn) -> bool:
    return any(text and not STUDENTS.matches(text) for text in counts.texts)


def quoting(row: Row, column: Name, fault: str) -> tuple[Place, str]:
    """Gives a cell's place, and a message that begins with its text."""
    return row.place(column), f"{quoted(row.text(column))} {fault}"


def read_entries(rows: HistoryRows, topics: Topics, cutoffs: Cutoffs | None, warnings: CappedWarnings) -> Entries:
    table, height = rows.table, len(rows.indices)
    if not rows.by_topic:
        has_topics = TOPIC in table.columns
        typed = rows.column(table.columns[TOPIC]) if has_topics else TextColumn.filled_with(topics.sole, height)
        return _entries(rows, typed, cutoffs, warnings)
    if height * len(rows.by_topic) > MOST_ROWS:
        raise TooLongError(table.tab.name, MOST_ROWS, "counts")
    tables = [replace(table, columns={**table.columns, TOPIC: at, STUDENTS: at}) for at in rows.by_topic.values()]
    parts = [
        _entries(replace(rows, table=own), TextColumn.filled_with(topic, height), cutoffs, warnings)
        for topic, own in zip(rows.by_topic, tables, strict=True)
    ]
    numbers = np.repeat(np.arange(len(parts), dtype=np.int32), [*map(len, parts)])
    return Entries(
        tables,
        rows.starts,
        table=numbers,
        index=np.concatenate([part.index for part in parts]),
        start=np.concatenate([part.start for part in parts]),
        topic=TextColumn.of([*rows.by_topic], numbers),
        students=np.concatenate([part.students for part in parts]),
        minutes=np.concatenate([part.minutes for part in parts]),
    )


def _entries(rows: HistoryRows, topics: TextColumn, cutoffs: Cutoffs | None, warnings: CappedWarnings) -> Entries:
    """Reads one column of counts, less the rows that have no Start or are in the future."""
    counts, lengths = (rows.column(rows.table.columns.get(name)) for name in (STUDENTS, MINUTES))
    read_length = _length_parser(rows.table, lengths, counts, warnings.findings)
    students, bad_counts = _numbers(rows, STUDENTS, counts, parsers.students)
    minutes, bad_lengths = _numbers(rows, MINUTES, lengths, read_length)
    kept = rows.starts.readable[rows.start]
    in_future = np.zeros_like(kept)
    if cutoffs:
        if has_students(counts):
            is_made_ready = (rows.starts.instant > instant_of(cutoffs.now))[rows.start] & ~(students > 0)
            kept &= ~is_made_ready
        in_future = kept & (rows.starts.instant > instant_of(max(cutoffs)))[rows.start]
        kept &= ~in_future
    too_late = "is in the future, and was left out."
    warnings.skip_rows(
        BadRows("rows in the future", in_future, lambda at: quoting(rows.row(at), START, too_late)),
        *(bad._replace(flags=bad.flags & kept) for bad in (bad_counts, bad_lengths)),
    )
    if not has_students(counts):
        students = np.ones(len(kept))
    table = np.zeros(len(kept), np.int32)
    return Entries([rows.table], rows.starts, table, rows.indices, rows.start, topics, students, minutes).where(kept)


def _numbers(
    rows: HistoryRows, name: Name, column: TextColumn, parser: Callable[[str], float]
) -> tuple[Floats, BadRows]:
    """Reads a column of numbers, with NaN for each that is not known, and flags those that should have been."""
    cells = [parsers.number(text, parser, name.title) for text in column.texts]

    def describe(at: int) -> tuple[Place, str]:
        return rows.row(at).place(name), f"{cells[column.codes[at]].fault} It was taken as missing."

    values, faulty = (
        np.array([cell.value for cell in cells], float),
        np.array([cell.fault != "" for cell in cells], bool),
    )
    return values[column.codes], BadRows(f"unreadable {name.title}", faulty[column.codes], describe)


def _length_parser(table: Table, lengths: TextColumn, counts: TextColumn, findings: Findings) -> Callable[[str], float]:
    """Makes a parser of the Minutes column, in the unit that its heading or its cells show."""
    heading = Row(table, table.header)
    unit = column_formats.minutes_per_unit(heading.text(MINUTES))
    clock_unit = 1.0
    if column_formats.are_minutes_and_seconds(heading.text(MINUTES), lengths, counts):
        clock_unit = 1 / 60
        if "mm:ss" not in folded(heading.text(MINUTES)):
            message = "Lengths such as 12:30 were read as minutes and seconds. If they are hours, add (h:mm) here."
            findings.warn(heading.place(MINUTES), message)
    return lambda text: parsers.minutes(text) * (clock_unit if ":" in text else unit)
