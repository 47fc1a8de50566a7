"""Spells the hours of a table's rows as ranges, from however a database or a script wrote them.

What one cell means depends on its whole column: `6` to `10` is the morning if other rows end at `22`.
"""

import re
from collections.abc import Callable, Iterator
from datetime import date, datetime, time, timedelta
from itertools import pairwise

from ....solver.english import count
from ...cells import dates
from ...cells.findings import place
from ...cells.heading_series import END, HOURS, START
from ...cells.numbered_columns import NUMBERED
from ...cells.table import Name, Row, Table
from ...cells.text import UnknownWord, UnreadableError, can_read, quoted
from ...cells.times import DAY, HALF_DAY, joined, spelled, time_of_day
from ...cells.unread_cells import words
from .row_columns import LENGTH, NUMBER, day_and_hours, is_moment, is_single_time
from .tab_reader import TabReader

NO_REAL_DATE = re.compile(r"(?:1899|1900|1970|2000)-\d\d-\d\d[ T]")  # what databases put before a time of day
DECIMAL_HOUR = re.compile(r"\d\d?(?:\.(?:25|5|75))?")
LONGEST_STRETCH = timedelta(days=366)

RowHours = Callable[[Row], str]


def hours_reader(table: Table) -> RowHours:
    """Makes a function that gives a row's hours as typed ranges. It warns of what it assumes."""
    if LENGTH in table.columns:
        return _from_lengths(table)
    if START in table.columns:
        return ends_reader(table, START, END)
    if HOURS in table.columns:
        return _from_one_column(table)
    _warn(table, next(iter(table.columns)), "Each day that is marked was read as all 24 hours of it.")
    return lambda _: "all day"


def ends_reader(table: Table, start: Name, end: Name) -> RowHours:
    """Makes a function that joins a row's start and end, which may count hours or minutes from midnight."""

    def ends(row: Row) -> list[str]:
        return [NO_REAL_DATE.sub("", _from_fraction(row.text(name))).removesuffix(".0") for name in (start, end)]

    filled = [both for row in table if all(both := ends(row))]
    pairs = [(int(a), int(b)) for a, b in filled if NUMBER.fullmatch(a) and NUMBER.fullmatch(b) and "." not in a + b]
    numbers = [number for pair in pairs for number in pair] if len(pairs) == len(filled) else []
    unit = 0
    if 12 < max(numbers, default=0) <= 24 and not any(b < a <= 12 for a, b in pairs):
        unit = 60
        if any(0 < a < 7 and b <= 12 for a, b in pairs):
            _warn(table, start, "These hours were read on the 24-hour clock, so 4 is in the morning.")
    elif all(n % 30 == 0 and n <= DAY for n in numbers) and any(n % 100 not in (0, 30) for n in numbers):
        unit = 1
        _warn(table, start, "These numbers were read as minutes after midnight, so 540 is 09:00.")

    typed = {text for both in filled for text in both}
    are_decimal = all(map(DECIMAL_HOUR.fullmatch, typed)) and any(text.endswith((".5", ".75")) for text in typed)
    if are_decimal:
        _warn(table, start, "These numbers were read as hours with decimals, so 9.5 is 9:30.")

    def hours(row: Row) -> str:
        first, last = ends(row)
        if are_decimal and first and last:
            first, last = ("{}:{:02}".format(*divmod(round(60 * float(text)), 60)) for text in (first, last))
        if unit and (first + last).isdecimal() and first and last and first != last:
            return spelled([(int(first) * unit, int(last) * unit)])
        return joined(first, last)

    return hours


def _from_fraction(text: str) -> str:
    """Respells a time that a spreadsheet shows as a part of a day, such as 0.375."""
    return (
        dates.from_serial(text, timedelta(minutes=1)) if dates.PART_OF_DAY.fullmatch(text) and text != "0.0" else text
    )


def has_moments(row: Row) -> bool:
    """Says whether a row's start and end have dates of their own."""
    return all(is_moment(row.text(name)) and not NO_REAL_DATE.match(row.text(name)) for name in (START, END))


def dated_hours(reader: TabReader, row: Row) -> Iterator[tuple[date, str]]:
    """Gives each day that a row's start and end reach, with its hours. An offset such as Z is followed."""
    zone, order = reader.zone, row.table.date_order
    start, end = (
        row.parse(name, lambda text: dates.moment(text, zone, order)).astimezone(zone) for name in (START, END)
    )
    if not timedelta() < end - start <= LONGEST_STRETCH:
        raise UnreadableError("The end must come after the start, and within a year of it.")
    while start < end:
        stop = min(end, datetime.combine(start.date() + timedelta(days=1), time(), zone))
        if (hours := (start.hour * 60 + start.minute, stop.hour * 60 + stop.minute))[0] != hours[1]:
            yield start.date(), spelled([(hours[0], hours[1] or (DAY if stop.date() > start.date() else 0))])
        elif stop.date() > start.date():
            yield start.date(), "all day"
        start = stop


def _from_lengths(table: Table) -> RowHours:
    def length(text: str) -> float:
        if not re.fullmatch(r"\d{1,4}(?:\.\d+)?", text):
            raise UnreadableError("Type a number of hours or of minutes.")
        return float(text)

    longest = max((length(text) for row in table if can_read(length, text := row.text(LENGTH))), default=0)
    unit = 1 if longest > 24 or "min" in _heading(table, LENGTH) else 60
    _warn(table, LENGTH, f"These lengths were read as {'minutes' if unit == 1 else 'hours'}.")
    ranges_of = _starting_at({row.text(START) for row in table})

    def hours(row: Row) -> str:
        minutes = round(row.parse(LENGTH, length) * unit)
        if minutes >= DAY:
            raise UnreadableError("Give a start and an end for a whole day or more.")
        return row.parse(START, lambda text: ranges_of(text, minutes)) if minutes else ""

    return hours


def _from_one_column(table: Table) -> RowHours:
    """Reads ranges, or the times at which slots start. The number of a shift is a word to be defined."""
    heading, is_shared = _heading(table, HOURS), [*table.columns.values()].count(table.columns[HOURS]) > 1
    counts_hours = bool(re.search(r"\b(?:hour|time|start\w*)\b(?! ?(?:slot|block|id))", heading))

    def typed(row: Row) -> str:
        parts = day_and_hours(row.text(HOURS)) if is_shared else None
        return parts[1] if parts else row.text(HOURS)

    texts = set(filter(None, map(typed, table)))
    starts = {text for text in texts if is_single_time(text) or (counts_hours and text.isdecimal())}
    starts = {text for text in starts if can_read(time_of_day, text)} if 2 * len(starts) > len(texts) else set()
    step = min([60, *(b - a for a, b in pairwise(sorted(set(map(time_of_day, starts)))))])
    if starts:
        _warn(table, HOURS, f"Each time was read as {count(step, 'minute')}. Type ranges if they last longer.")
    ranges_of, shift = _starting_at(starts), NUMBERED["hours"].fullmatch(heading)

    def hours(row: Row) -> str:
        if (text := typed(row)) in starts:
            return ranges_of(text, step)
        if text.isdecimal() and (is_shared or shift):
            word = f"{shift['noun'].title()} {text}" if shift and shift["noun"] and not is_shared else text
            raise UnreadableError(f"It is not known which hours {quoted(word)} means.", [UnknownWord(word, "hours")])
        return text

    return hours


def _starting_at(starts: set[str]) -> Callable[[str, int], str]:
    """Makes a function that spells a start and a length as a range. `2:00` stays in doubt unless `14:00` occurs."""
    is_24_hour = any(time_of_day(text) >= HALF_DAY + 60 for text in starts if can_read(time_of_day, text))

    def hours(text: str, minutes: int) -> str:
        start = time_of_day(text)
        found = spelled([(start, start + minutes)])
        is_unclear = not is_24_hour and re.fullmatch(r"[1-6](?::\d\d)?", text)
        return re.sub(r"\b0(?=\d:)", "", found) if is_unclear else found

    return hours


def _heading(table: Table, column: Name) -> str:
    return words(table.tab.cell(table.header, table.columns[column]))


def _warn(table: Table, column: Name, message: str) -> None:
    table.findings.warn(place(table.tab, table.header, table.columns[column]), message)
