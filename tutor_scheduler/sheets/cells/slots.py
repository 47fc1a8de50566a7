"""Headings that name a day, a time or both, such as `Virtual Monday 8AM-9AM` or `Availability [9am to 10am]`."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise

from ...solver.calendar import monday_of
from ..stores.workbook import Tab
from . import dates
from .days import days
from .table import Name
from .text import UnreadableError
from .times import DAY, HALF_DAY, MONTH, TIME, Range, plain, ranges, time_of_day

DAY_COLUMN = Name("Day", "days, day of week, day of the week, weekday, dow, date")
START = Name("Start", "start time, from, begin, begins, available from, time from, time in, starts")
END = Name("End", "end time, to, until, finish, available to, available until, time to, time out, ends")
HOURS = Name("Hours", "time, times, time slot, slot, time range, range, hour, when, period")

_DAY = (
    r"(?:(?:mon|tues|wednes|thurs|fri|satur|sun)days?|mon|tues?|weds?|thu(?:rs?)?|fri|sat|sun|weekdays?|weekends?"
    r"|every ?day|(?:lun|mar|mercre|jeu|vendre|same)di|dimanche|lunes|martes|miércoles|jueves|viernes|sábado|domingo"
    r"|(?:mon|diens|donners|frei|sams|sonn)tag|mittwoch)"
)
DAYS = re.compile(rf"(?<![a-z]){_DAY}(?:\.? ?(?:-|to|through|,|/|&|and) ?{_DAY})*(?![a-z])")
DATE = re.compile(
    rf"\d{{4}}[-/]\d\d?[-/]\d\d?|(?<![\d:])\d\d?/\d\d?(?:/\d{{2,4}})?|\d\d?\.\d\d?\.\d{{4}}"
    rf"|\b{MONTH}\.? \d\d?(?:st|nd|rd|th)?(?![\d:]| ?[ap]m)(?:,? \d{{4}})?"
    rf"|(?<![\d:])\d\d?(?:st|nd|rd|th)?[ -]{MONTH}(?:,? 20\d\d)?"
)
RANGE = re.compile(
    rf"(?<![\w:.]){TIME} ?(?:-|to|until) ?{TIME}(?![\w:]| ?(?:hours|hrs|scale))|\b(?:after|before) {TIME}", re.ASCII
)
SINGLE = re.compile(
    r"(?<![\w:.])(?:\d\d?(?:[:.]\d\d(?::\d\d)?)? ?[ap]m?|\d\d?:\d\d(?::\d\d)?|\d\d?h(?:\d\d)?|noon|midnight)\b"
)
REMARK = re.compile(r"\(?\b(?:e\.?g\b|ex\b|example|such as|format|like\b(?= \d))[^\[\]]*")


@dataclass(frozen=True)
class Slot:
    """What a heading names. `hours` is None if it has no time, or has a `fault`."""

    days: frozenset[int] = frozenset()
    week: date | None = None  # if it has a date
    time: str = ""  # as found
    hours: Range | None = None
    doubt: str = ""
    fault: str = ""


def slots(headings: Sequence[str], near: date, busy_hours: frozenset[int]) -> list[Slot]:
    """Reads a row or column of headings together, because each helps to settle the next. `near` gives dates a year."""
    order = dates.date_order(headings)
    found = [_split(heading, near, order) for heading in headings]
    starts = _single_times(found)
    step = min([60, *(b - a for a, b in pairwise(sorted(set(starts.values()))))])
    for index, slot in enumerate(found):
        before = found[index - 1].hours if index and found[index - 1].days == slot.days else None
        if index in starts:
            found[index] = replace(slot, hours=(starts[index], starts[index] + step))
        elif slot.time and not slot.fault:
            found[index] = _with_range(slot, before, busy_hours)
    return found


def row_slots(tab: Tab, header: int, width: int, near: date, busy_hours: frozenset[int]) -> dict[int, Slot]:
    """What the first `width` columns say of each row. A day may be given once for all its rows."""
    headings = [tab.cell(header, at) for at in range(width)]
    start, end = START.among(headings), END.among(headings)
    rows, day = {}, ""
    for row in range(header + 1, len(tab.rows)):
        cells = [tab.cell(row, at) for at in range(width)]
        if start and end and cells[start[0]]:
            cells[start[0]], cells[end[0]] = f"{cells[start[0]]}-{cells[end[0]]}", ""
        if text := " ".join(filter(None, cells)):
            named = [match[0] for pattern in (DAYS, DATE) if (match := pattern.search(plain(text)))]
            day = " ".join(named) or day
            rows[row] = text if named else f"{day} {text}"
    found = dict(zip(rows, slots(list(rows.values()), near, busy_hours), strict=True))
    timed = any(slot.time for slot in found.values())  # then a row with only a day is a subheading
    return {row: slot for row, slot in found.items() if (slot.time if timed else slot.days)}


def _split(heading: str, near: date, order: dates.Order) -> Slot:
    text = REMARK.sub("", plain(heading[-400:].replace("_", " ")))
    # A form's grid puts its question first and the row in brackets, and the question may mention days or times too.
    question, _, row = text.rpartition("[")
    named = DAYS.search(row) or DAYS.search(question)
    weekdays = days(named[0]) if named else frozenset()
    if len(weekdays) > 1 and not DAYS.search(row):
        weekdays = frozenset()
    dated = DATE.search(row) or (None if DAYS.search(row) else DATE.search(question))
    question, row = DATE.sub(" ", question), DATE.sub(" ", row)
    bare = re.fullmatch(r"\W*(\d\d?|\d\d?[03]0)\W*", DAYS.sub("", row))
    time = RANGE.search(row) or SINGLE.search(row) or RANGE.search(question) or SINGLE.search(question)
    slot = Slot(weekdays, time=time[0] if time else bare[1] if bare else "")
    if dated and len(weekdays) <= 1 and (weekdays or not re.search("[a-z]{3}", SINGLE.sub("", RANGE.sub("", row)))):
        if day := _date(dated[0], weekdays, near, order):
            return replace(slot, days=frozenset({day.weekday()}), week=monday_of(day))
        return replace(slot, days=weekdays or frozenset({0}), fault="Its date is not clear. Type it like 2027-01-11.")
    return slot


def _date(text: str, weekdays: frozenset[int], near: date, order: dates.Order) -> date | None:
    has_year = re.search(r"\d{4}|/\d+/", text)
    years = [f"{'/' if '/' in text else ' '}{near.year + step}" for step in (-1, 0, 1)]
    found = set()
    orders: list[dates.Order] = [order] if order or "." in text else ["day first", "month first"]
    for reading in orders:
        for year in [""] if has_year else years:
            with suppress(UnreadableError):
                found.add(dates.day(text + year, reading))
    found = {day for day in found if weekdays <= {day.weekday()} and (has_year or abs((day - near).days) < 183)}
    close = {day for day in found if abs((day - near).days) < 28} or found
    return close.pop() if len(close) == 1 else None


def _single_times(found: Sequence[Slot]) -> dict[int, int]:
    """When each heading such as `9:00` begins. With no am, pm or hour past 12, the series passes noon as it wraps."""
    starts = {}
    for index, slot in enumerate(found):
        if slot.time and not slot.fault and not RANGE.fullmatch(slot.time):
            with suppress(UnreadableError):
                starts[index] = time_of_day(slot.time) % DAY
    if all(60 <= start < 13 * 60 and not re.search("[a-z]", found[index].time) for index, start in starts.items()):
        for before, index in pairwise(starts):
            if found[before].days == found[index].days and starts[index] < starts[before]:
                starts[index] += HALF_DAY
    return starts


def _with_range(slot: Slot, before: Range | None, busy_hours: frozenset[int]) -> Slot:
    try:
        # After `12-1` comes `1-2` in the afternoon, wherever the demand is.
        read = ranges(slot.time, frozenset({before[1] // 60}) if before else busy_hours)
        (start, end), doubt = read.ranges[0], "".join(read.doubts)
    except UnreadableError as error:
        return replace(slot, fault=str(error))
    except IndexError:
        return replace(slot, fault="It is not a time.")
    if doubt and end - start > HALF_DAY:
        return replace(slot, fault="It is not clear when it ends. Add am or pm.")
    if doubt and before and before[1] in (start, start + HALF_DAY):
        return replace(slot, hours=(before[1], before[1] + end - start))
    return replace(slot, hours=(start, end), doubt=doubt)
