"""The History tab: counts by hour, or a row for each student, as some other system exported them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, time
from functools import cache, partial
from math import nan
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from ...solver.students import tallying
from ...solver.students.history import History
from ...solver.words import count
from ..cells import dates
from ..cells.findings import Findings, Place
from ..cells.table import TOTALS, Layout, Name, Row, Table, parsed, read_table
from ..cells.text import UnreadableError, label, quoted, suggestion
from ..stores.workbook import Snapshot
from . import history_cells
from .topics import MOST_TOPICS, Topics, topic_key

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
HISTORY = Layout(Name("History", "student history, demand history, arrivals"), (START, TOPIC), (STUDENTS, MINUTES))
DATE, TIME = Name("Date", "start date, day"), Name("Time", "start time, time of day, hour")  # when Start is split

CHECKED, SHOWN = 1000, 3  # rows whose structure is checked, and messages of each kind
MOST_UNKNOWN = 100  # topics that no other tab names


class Entry(NamedTuple):
    row: Row
    clock: datetime  # in the workbook's zone
    topic: str  # as typed
    students: float
    minutes: float
    timed: bool  # or else the cell holds just a day


class Ends(NamedTuple):
    now: datetime
    planned: datetime  # the start of the week to forecast: students before it count, so that any week can be tried


@dataclass
class Complaints:
    """An export repeats its mistakes, so each kind is shown a few times and then counted."""

    findings: Findings
    kinds: Counter[tuple[str, str]] = field(default_factory=Counter)

    def skip(self, kind: str, place: Place, message: str) -> None:
        self.kinds[place.tab, kind] += 1
        if self.kinds[place.tab, kind] <= SHOWN:
            self.findings.skip(place, message)

    def close(self) -> None:
        for (tab, kind), times in self.kinds.items():
            if times > SHOWN:
                self.findings.skip(Place(tab), f"The same goes for {times - SHOWN:,} more: {kind}.")


def read_history(
    snapshot: Snapshot, zone: ZoneInfo, topics: Topics, findings: Findings, ends: Ends | None = None
) -> History | None:
    """Call it after the tabs that name the topics. With `ends`, rows in the future are left out."""
    structure, complaints = Findings(), Complaints(findings)
    # Checking the structure visits every row, and an export's first rows are like the rest.
    tops = {name: replace(tab, rows=tab.rows[:CHECKED]) for name, tab in snapshot.tabs.items()}
    top = read_table(replace(snapshot, tabs=tops), HISTORY, structure)
    table = top and replace(top, tab=next(snapshot.tabs[name] for name, tab in tops.items() if tab is top.tab))
    for found in structure.found:
        if found.level == "error":
            findings.found.append(found)
        else:
            complaints.skip("cells that were ignored", found.place, found.message)
    history = _history(table, zone, topics, ends, complaints) if table and not structure.has_errors else None
    complaints.close()
    return history


def _history(table: Table, zone: ZoneInfo, topics: Topics, ends: Ends | None, told: Complaints) -> History | None:
    has_counts = any(text and not STUDENTS.matches(text) for text in _column(table, table.columns.get(STUDENTS)))
    entries = list(_entries(table, has_counts, zone, ends, told))
    daily = len(entries) > 1 and any(all(e.clock.astimezone(z).time() == time() for e in entries) for z in (zone, UTC))
    if entries and (daily or not any(entry.timed for entry in entries)):
        message = "These rows have no time of day. A forecast needs counts by hour, or a row for each student."
        told.findings.error(entries[0].row.place(START), message)
        return None
    names = _names(entries, topics, told)
    entries = _timed([entry for entry in entries if entry.topic in names], told)
    # Rows at any old minute are students as they came, even if a column says how many came together.
    counted = has_counts and all(entry.clock.minute % 5 == entry.clock.second == 0 for entry in entries)
    if not (entries := _once_each(entries, names, counted, told)):
        return None
    if not has_counts and len({(e.clock, e.topic) for e in entries if not e.clock.minute}) == len(entries) > 50:
        message = "Each row was read as one student. If the rows are hourly counts, name that column Students."
        told.findings.warn(entries[0].row.place(START), message)

    listed = sorted({names[entry.topic] for entry in entries})
    number = {name: n for n, name in enumerate(listed)}
    values = ((tallying.minute_of(e.clock), number[names[e.topic]], e.students, e.minutes) for e in entries)
    rows = tallying.Rows(*map(np.array, zip(*values, strict=True)))
    strays, absurd = tallying.strays(rows), tallying.absurd(rows)
    for row in (entries[n].row for n in np.flatnonzero(strays)):
        message = f"{quoted(row.text(START))} is months away from the other rows, and was left out. Check its year."
        told.skip("stray dates", row.place(START), message)
    for row in (entries[n].row for n in np.flatnonzero(absurd)):
        message = f"{quoted(row.text(STUDENTS))} is far beyond any other hour, and was taken as missing. Check it."
        told.skip("absurd counts", row.place(STUDENTS), message)
    if (blank := tallying.blank_zeros(rows)).any():
        message = f"This and {count(int(blank.sum()) - 1, 'other row')} with no count were read as nobody coming"
        where = entries[blank.argmax()].row.place(STUDENTS)
        told.findings.warn(where, f"{message}, except in long stretches. To be sure of a zero, type 0.")
    rows = rows._replace(students=np.where(absurd, nan, rows.students)).where(~strays & ~blank)
    if not len(rows.minute):
        return None
    minutes = _session_length(rows, entries[0].row.place(MINUTES), told.findings)
    return replace(tallying.tally(rows, listed, zone, counted), minutes=minutes)


def _column(table: Table, at: int | None) -> list[str]:
    return [row[at].strip() if at is not None and at < len(row) else "" for row in table.tab.rows[table.header + 1 :]]


def _entries(table: Table, has_counts: bool, zone: ZoneInfo, ends: Ends | None, told: Complaints) -> Iterator[Entry]:
    starts, *others = (_column(table, table.columns.get(name)) for name in HISTORY.columns)
    day_at, time_at = ((name.among(table.tab.rows[table.header]) or [table.columns[START]])[0] for name in (DATE, TIME))
    if day_at != time_at:
        parts = zip(_column(table, day_at), _column(table, time_at), starts, strict=True)
        starts = [history_cells.joined(day, clock) or start for day, clock, start in parts]
    order = dates.date_order({start[:20] for start in starts if start[4:5] != "-"})
    read_clock, known = cache(partial(history_cells.moment, zone=zone, order=order)), cache(history_cells.known)
    for index, (start, topic, *numerals) in enumerate(zip(starts, *others, strict=True), table.header + 1):
        row = Row(table, index)
        try:
            clock, timed = parsed(start, read_clock, START.title)
        except UnreadableError as error:
            blank, repeats_header = not (start or topic or any(numerals)), TOPIC.matches(topic)
            if not (blank or repeats_header or label(start or topic) in TOTALS):
                told.skip("rows whose Start cannot be read", row.place(START), f"{error} The row was left out.")
            continue
        students = known(numerals[0], history_cells.students, STUDENTS.title)
        minutes = known(numerals[1], history_cells.minutes, MINUTES.title)
        if ends and clock > ends.now and has_counts and not students[0] > 0:
            continue  # a row made ready in advance
        if ends and clock > max(ends):
            told.skip("rows in the future", row.place(START), f"{quoted(start)} is in the future, and was left out.")
            continue
        for column, (_, fault) in ((STUDENTS, students), (MINUTES, minutes)):
            if fault:
                told.skip(f"unreadable {column.title}", row.place(column), f"{fault} It was taken as missing.")
        yield Entry(row, clock, topic, students[0] if has_counts else 1.0, minutes[0], timed)


def _names(entries: list[Entry], topics: Topics, told: Complaints) -> dict[str, str]:
    """Each spelling's topic. The busiest unknown ones are kept, since their students went unanswered."""
    first, names, known = {e.topic: e.row for e in reversed(entries)}, {}, set(topics.names.values())
    room = min(MOST_TOPICS, len(known) + MOST_UNKNOWN)
    for text, rows in Counter(entry.topic for entry in entries).most_common():
        where = first[text].place(TOPIC)
        if not topic_key(text) or (topic_key(text) not in topics.names and len(topics.names) >= room):
            why = f"{quoted(text)} is one of too many topics that no other tab names" if text else "Topic is empty"
            told.skip("topics that were left out", where, f"{why}, so {count(rows, 'row')} could not be used.")
            continue
        names[text] = topics.named(text, where)
        if known and names[text] not in known:
            message = f"No other tab names {quoted(text)}, so its students cannot be answered."
            told.skip("unknown topics", where, message + suggestion(text, known))
    return names


def _timed(entries: list[Entry], told: Complaints) -> list[Entry]:
    """Some programs write midnight as just the day. Any other day with no time is a total."""
    hours = {entry.clock.hour for entry in entries if entry.timed}
    if 0 not in hours and hours & {1, 23} and len(hours) > 20:
        return entries
    for row in (entry.row for entry in entries if not entry.timed):
        told.skip("rows with no time", row.place(START), "This row has a day but no time of day, and was left out.")
    return [entry for entry in entries if entry.timed]


def _once_each(entries: list[Entry], names: dict[str, str], counted: bool, told: Complaints) -> list[Entry]:
    """Of two counts the later wins, unless another column tells them apart. Two students may share a minute."""
    kept: dict[object, Entry] = {}
    table = entries[0].row.table if entries else None
    ours = {at for name, at in table.columns.items() if counted or name != MINUTES} if table else set()
    for entry in entries:
        index, clock, cells = entry.row.index, entry.clock, entry.row.table.tab.rows[entry.row.index]
        key: object = index
        # An hour that the clocks repeat is rightly there twice.
        if (counted or clock.second) and clock.utcoffset() == clock.replace(fold=1 - clock.fold).utcoffset():
            key = clock, names[entry.topic], *[cell for at, cell in enumerate(cells) if at not in ours and cell]
        if key in kept:
            message = f"Row {index + 1} has the same time and topic, and was used in place of this one."
            told.skip("repeated rows", kept[key].row.place(START), message)
        kept[key] = entry
    return list(kept.values())


def _session_length(rows: tallying.Rows, where: Place, findings: Findings) -> float | None:
    minutes, totals = tallying.session_length(rows)
    if minutes is not None and not 1 <= minutes <= tallying.LONGEST_MEAN:
        findings.skip(where, f"Minutes was ignored: it makes the mean session {minutes:,.1f} minutes. Check its unit.")
        return None
    if totals:
        findings.warn(
            where, f"Minutes was read as each row's total, which makes the mean session {minutes:.0f} minutes."
        )
    return minutes
