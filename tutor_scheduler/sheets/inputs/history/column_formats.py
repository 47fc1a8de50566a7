"""Works out from a whole column how its dates, times or lengths are written, as `261123` or `12:30` cannot show."""

import re
from collections.abc import Sequence
from datetime import UTC, date, datetime

import numpy as np

from ...cells import dates
from ...cells.translation import names_in
from ...cells.unread_cells import words
from .text_column import TextColumn, first_places, group_numbers

SIX_DIGITS = re.compile(r"(\d{5,6})( .+)?", re.ASCII)  # a spreadsheet drops a leading zero
SIX_DIGIT_ORDERS = ("%y%m%d", "%d%m%y", "%m%d%y")
COMPACT = re.compile(r"(20\d\d)(\d\d)(\d\d)[ T_]?(\d\d)(\d\d)?(\d\d)?", re.ASCII)
EPOCH = re.compile(r"(1\d{9})(?:\d{3}|\d{6}|\d{9}|\.\d+)?", re.ASCII)  # seconds since 1970, or parts of them
CLOCK_LENGTH = re.compile(r"(\d{1,3}):(\d\d)(?::00)?", re.ASCII)
LONGEST_USUAL_SESSION = 180  # minutes


def plain_dates(column: TextColumn) -> TextColumn:
    """Respells a column's compact, serial, epoch and foreign dates in ways that the date parser knows."""
    different = column.texts
    names, short = names_in(different[:2000]), _six_digit_dates(different)
    serials = [cell for cell in different if dates.DAY_NUMBER.fullmatch(cell)]
    serials_have_times = not all(map(str.isdecimal, serials))

    def plain(cell: str) -> str:
        if cell[4:5] == "-":
            return cell
        if (found := SIX_DIGITS.fullmatch(cell)) and found[1] in short:
            return f"{short[found[1]]}{found[2] or ''}"
        if found := COMPACT.fullmatch(cell):
            return "{}-{}-{} {}:{}:{}".format(*found.groups("00"))
        if found := EPOCH.fullmatch(cell):
            return datetime.fromtimestamp(int(found[1]), UTC).isoformat()
        if dates.DAY_NUMBER.fullmatch(cell):
            return dates.from_serial(cell) + (" 00:00" if serials_have_times and cell.isdecimal() else "")
        return names.in_english(cell)

    return column.respelled([*map(plain, different)])


def _six_digit_dates(cells: Sequence[str]) -> dict[str, date]:
    """Reads dates such as `261123` in the order that reads most of them, and then keeps them closest together."""
    numbers = {found[1] for cell in cells if (found := SIX_DIGITS.fullmatch(cell))}
    if not any(len(number) == 6 for number in numbers):
        return {}

    def read(order: str) -> dict[str, date]:
        found = {}
        for number in numbers:
            try:
                found[number] = datetime.strptime(number.zfill(6), order).replace(tzinfo=UTC).date()
            except ValueError:
                continue
        return found

    def misfit(found: dict[str, date]) -> tuple[int, int]:
        return -len(found), (max(found.values()) - min(found.values())).days if found else 0

    return min(map(read, SIX_DIGIT_ORDERS), key=misfit)


def plain_times(column: TextColumn) -> TextColumn:
    """Respells times of day such as `1003`, `100300` and `0.41875`. A column of numbers up to 24 holds hours."""
    digits = max((len(cell) for cell in column.texts if cell.isdecimal()), default=0)

    def plain(cell: str) -> str:
        if cell.isdecimal() and 2 < digits <= 6:
            return ":".join(re.findall("..", cell.zfill(4 if digits <= 4 else 6)))
        return dates.from_serial(cell) if cell.startswith("0.") else cell

    return column.respelled([*map(plain, column.texts)])


def minutes_per_unit(heading: str) -> float:
    """Gives the minutes in the unit that a column of lengths names, such as `Talk (seconds)`."""
    if re.search(r"\b(?:s|secs?|seconds)\b", words(heading)):
        return 1 / 60
    return 60 if re.search(r"\b(?:h|hrs?|hours)\b(?!:)", words(heading)) else 1


def are_minutes_and_seconds(heading: str, lengths: TextColumn, students: TextColumn) -> bool:
    """Says whether lengths such as `12:30` are mm:ss: the heading says so, or as hours they would be too long."""
    cells, on_clock = lengths.texts, lengths.flags(CLOCK_LENGTH.fullmatch)
    has_seconds = any(re.fullmatch(r"\d+:\d\d:(?!00)\d\d", cell) for cell in cells)
    if not on_clock.any() or has_seconds or re.search(r"\bh+:m", words(heading)):
        return False
    if re.search(r"\bm+:s|talk|call|handle|aht", words(heading)) and all(cell.count(":") < 2 for cell in cells):
        return True
    lengths, students = lengths.take(on_clock), students.take(on_clock)
    pairs = group_numbers(lengths.codes, students.codes)
    as_hours = np.array([_minutes_each(lengths[row], students[row]) for row in first_places(pairs)])
    return bool(np.median(as_hours[pairs]) > LONGEST_USUAL_SESSION)


def _minutes_each(length: str, students: str) -> float:
    """Shares a length in hours and minutes between a row's students."""
    hours, minutes = map(int, length.split(":")[:2])
    return (60 * hours + minutes) / (int(students) if students.isdecimal() and int(students) else 1)
