"""A row or column of headings, read together because each helps to settle the next."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from itertools import pairwise

from ..stores.workbook import Tab
from . import dates
from .headings import DATE, DAYS, RANGE, Heading, on_day_of_month, read_heading
from .table import Name
from .text import UnreadableError
from .times import DAY, HALF_DAY, Range, plain, ranges, spelled, time_of_day

DAY_COLUMN = Name("Day", "days, day of week, day of the week, weekday, dow")
START = Name("Start", "start time, from, begin, begins, available from, time from, time in, starts, busy from")
END = Name(
    "End", "end time, to, until, finish, available to, available until, time to, time out, ends, busy to, busy until"
)
HOURS = Name("Hours", "time, times, time slot, slot, time range, range, hour, when, period")

UNKNOWN_DAY = "?"
NO_DAY = "It is not clear which day it belongs to. Check the day's name beside it."


def slots(headings: Sequence[str], near: date, demand_hours: frozenset[int]) -> list[Heading]:
    """`near` gives dates their year."""
    order = dates.date_order(headings)
    found = _numbered_days([read_heading(heading, near, order) for heading in headings], near)
    starts = _single_times(found)
    step = min((b - a for a, b in pairwise(sorted(set(starts.values())))), default=60)
    for index, slot in enumerate(found):
        before = found[index - 1].hours if index and _same_day(found[index - 1], slot) else None
        if index in starts:
            doubt = "Each time was read as one hour. Type ranges if they last longer." * (
                step > 60 and index == min(starts)
            )
            slot = replace(slot, hours=(starts[index], starts[index] + min(step, 60)), doubt=doubt)
        elif slot.time and not slot.fault:
            slot = _with_range(slot, before, demand_hours)
        found[index] = _past_midnight(slot, before, found[:index]) if before and before[1] >= DAY else slot
    return found


def read_row_headings(
    tab: Tab, header: int, width: int, near: date, demand_hours: frozenset[int]
) -> dict[int, Heading]:
    """What the first `width` columns say of each row. A day may be given once for all its rows."""
    headings = [tab.cell(header, at) for at in range(width)]
    start, end = START.among(headings), END.among(headings)
    rows, inherited, day, day_column = {}, [], "", 0
    for row in range(header + 1, len(tab.rows)):
        cells = [tab.cell(row, at) for at in range(width)]
        if start and end and cells[start[0]]:
            cells[start[0]], cells[end[0]] = f"{cells[start[0]]}-{cells[end[0]]}", ""
        if text := " ".join(filter(None, cells)):
            if named := [match[0] for pattern in (DAYS, DATE) if (match := pattern.search(plain(text)))]:
                day, day_column = " ".join(named), next(at for at, cell in enumerate(cells) if cell)
            elif day and cells[day_column].isalpha() and not re.match("noon|mid|total", plain(cells[day_column])):
                day = UNKNOWN_DAY
            rows[row] = text if named else f"{day} {text}"
            inherited.append(bool(day) and not named)
    found = dict(zip(rows, under_one_day(slots(list(rows.values()), near, demand_hours), inherited), strict=True))
    timed = any(slot.time for slot in found.values())  # then a row with only a day is a subheading
    return {
        row: replace(slot, fault=NO_DAY) if rows[row].startswith(UNKNOWN_DAY) else slot
        for row, slot in found.items()
        if (slot.time if timed else slot.days or rows[row].startswith(UNKNOWN_DAY))
    }


def under_one_day(found: Sequence[Heading], inherited: Sequence[bool]) -> list[Heading]:
    """Hours that start over under a day given only once belong to another day, whose name is missing."""
    checked: list[Heading] = []
    for slot, inherits in zip(found, inherited, strict=True):
        last = checked[-1] if inherits and checked else Heading()
        lost = last.fault == NO_DAY or (slot.hours and last.hours and slot.hours[0] <= last.hours[0])
        checked.append(replace(slot, fault=NO_DAY) if lost else slot)
    return checked


def _same_day(first: Heading, second: Heading) -> bool:
    return (first.days, first.week) == (second.days, second.week)


def _numbered_days(found: list[Heading], near: date) -> list[Heading]:
    """In `Mon 11`, `Tue 12` the numbers are dates, and in `Mon 11`, `Mon 12` they are hours."""
    numbered = [slot for slot in found if slot.days and not slot.week and slot.time.isdecimal()]
    if len(numbered) < 2 or any(a.days == b.days or a.time == b.time for a, b in pairwise(numbered)):
        return found
    return [on_day_of_month(replace(s, time=""), int(s.time), near) if s in numbered else s for s in found]


def _past_midnight(slot: Heading, before: Range, earlier: Sequence[Heading]) -> Heading:
    """Hours that carry on from a day's evening are in the night after it."""
    if slot.hours is None or slot.hours[0] + DAY != before[1]:
        return slot
    if any(_same_day(other, slot) and other.hours == slot.hours for other in earlier):
        return slot
    doubt = f"{spelled([slot.hours])} and what follows it were read as the night after the day." * (before[1] == DAY)
    return replace(slot, hours=(slot.hours[0] + DAY, slot.hours[1] + DAY), doubt=doubt)


def _single_times(found: Sequence[Heading]) -> dict[int, int]:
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


def _with_range(slot: Heading, before: Range | None, demand_hours: frozenset[int]) -> Heading:
    try:
        # After `12-1` comes `1-2` in the afternoon, wherever the demand is.
        read = ranges(slot.time, frozenset({before[1] // 60}) if before else demand_hours)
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
