"""Reads a row or column of headings together, because each helps to settle the next."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from itertools import pairwise

from ..stores.workbook import Tab
from . import dates
from .headings import DATE, DAY_NAMES, SINGLE_TIME, TIME_RANGE, Period, on_day_of_month, read_heading, sole_date
from .table import Name
from .text import UnreadableError
from .times import DAY, HALF_DAY, Range, Ranges, may_mean_noon, plain, ranges, spelled, time_of_day

DAY_COLUMN = Name("Day", "days, day of week, day of the week, weekday, dow")
START = Name("Start", "start time, from, begin, begins, available from, time from, time in, starts, busy from")
END = Name(
    "End", "end time, to, until, finish, available to, available until, time to, time out, ends, busy to, busy until"
)
HOURS = Name("Hours", "time, times, time slot, slot, time range, range, hour, when, period")

LONGEST_SLOT = 4 * 60  # times that are further apart may well have a break between them
ONE_HOUR = "Each time was read as one hour. Type ranges if they last longer."
UNKNOWN_DAY = "?"
NO_DAY = "It is not clear which day it belongs to. Check the day's name beside it."


def read_periods(headings: Sequence[str], near: date, demand_hours: frozenset[int]) -> list[Period]:
    """Gives the period that each heading names. `near` gives dates their year."""
    order = dates.order_of_days(headings)
    each = [read_heading(heading, near, order) for heading in _without_shared_question(headings)]
    found = _numbered_days(each, near)
    starts = _single_times(found)
    length, doubt = _slot_length(found, starts)
    for index, period in enumerate(found):
        before = found[index - 1].hours if index and _same_day(found[index - 1], period) else None
        if index in starts:
            period = replace(period, hours=(starts[index], starts[index] + length))
            if index == min(starts):
                period = replace(period, doubt=period.doubt or doubt)
        elif period.time and not period.fault:
            ranged = _with_range(period, before, demand_hours)
            period = replace(ranged, doubt=ranged.doubt or period.doubt)
        found[index] = _past_midnight(period, before, found[:index]) if before and before[1] >= DAY else period
    return found


def read_row_periods(tab: Tab, header: int, width: int, near: date, demand_hours: frozenset[int]) -> dict[int, Period]:
    """Gives the period that the first `width` columns name for each row. A day may be given once for all its rows."""
    headings = [tab.cell(header, at) for at in range(width)]
    start, end = START.among(headings), END.among(headings)
    rows, inherited, day, day_column = {}, [], "", 0
    for row in range(header + 1, len(tab.rows)):
        cells = [tab.cell(row, at) for at in range(width)]
        if start and end and cells[start[0]]:
            cells[start[0]], cells[end[0]] = f"{cells[start[0]]}-{cells[end[0]]}", ""
        if text := " ".join(filter(None, cells)):
            if named := [match[0] for pattern in (DAY_NAMES, DATE) if (match := pattern.search(plain(text)))]:
                day, day_column = " ".join(named), next(at for at, cell in enumerate(cells) if cell)
            elif day and cells[day_column].isalpha() and not re.match("noon|mid|total", plain(cells[day_column])):
                day = UNKNOWN_DAY
            rows[row] = text if named else f"{day} {text}"
            inherited.append(bool(day) and not named)
    found = dict(
        zip(rows, under_one_day(read_periods(list(rows.values()), near, demand_hours), inherited), strict=True)
    )
    timed = any(period.time for period in found.values())  # then a row with only a day is a subheading
    return {
        row: replace(period, fault=NO_DAY) if rows[row].startswith(UNKNOWN_DAY) else period
        for row, period in found.items()
        if (period.time if timed else period.days or rows[row].startswith(UNKNOWN_DAY))
    }


def under_one_day(found: Sequence[Period], inherited: Sequence[bool]) -> list[Period]:
    """Faults the hours that start over under a day given only once: they are another day's, whose name is missing."""
    checked: list[Period] = []
    for period, inherits in zip(found, inherited, strict=True):
        last = checked[-1] if inherits and checked else Period()
        lost = last.fault == NO_DAY or (period.hours and last.hours and period.hours[0] <= last.hours[0])
        checked.append(replace(period, fault=NO_DAY) if lost else period)
    return checked


def _without_shared_question(headings: Sequence[str]) -> list[str]:
    """Cuts headings such as `Can you work on 11 Jan?` to their dates, if several differ in nothing else."""
    dates_under: dict[str, dict[int, str]] = {}
    for index, heading in enumerate(headings):
        text = plain(heading[:400]) if re.search(r"\d", heading) else ""
        day = sole_date(text)
        question = text.replace(day, " ")
        if day and not any(pattern.search(question) for pattern in (DAY_NAMES, TIME_RANGE, SINGLE_TIME)):
            dates_under.setdefault(question, {})[index] = day
    shared = (found for question, found in dates_under.items() if re.search("[a-z]{3}", question))
    cut = {index: day for found in shared if len({*found.values()}) > 1 for index, day in found.items()}
    return [cut.get(index, heading) for index, heading in enumerate(headings)]


def _same_day(first: Period, second: Period) -> bool:
    return (first.days, first.week) == (second.days, second.week)


def _numbered_days(found: list[Period], near: date) -> list[Period]:
    """Reads the numbers in `Mon 11`, `Tue 12` as dates. In `Mon 11`, `Mon 12` they stay hours."""
    numbered = [period for period in found if period.days and not period.week and period.time.isdecimal()]
    if len(numbered) < 2 or any(a.days == b.days or a.time == b.time for a, b in pairwise(numbered)):
        return found
    return [on_day_of_month(replace(s, time=""), int(s.time), near) if s in numbered else s for s in found]


def _past_midnight(period: Period, before: Range, earlier: Sequence[Period]) -> Period:
    """Moves hours that carry on from a day's evening into the night after it."""
    if period.hours is None or not before[0] < period.hours[0] + DAY <= before[1]:
        return period
    if any(_same_day(other, period) and other.hours == period.hours for other in earlier):
        return period
    doubt = ""
    if period.hours[0] == 0 or period.hours[0] + DAY < before[1]:
        doubt = f"{spelled([period.hours])} and what follows it were read as the night after the day."
    return replace(period, hours=(period.hours[0] + DAY, period.hours[1] + DAY), doubt=doubt)


def _single_times(found: Sequence[Period]) -> dict[int, int]:
    """Gives the start of each heading such as `9:00`, by its index.

    With no am, pm or hour past 12, the series passes noon as it wraps.
    """
    starts = {}
    for index, period in enumerate(found):
        if period.time and not period.fault and not TIME_RANGE.fullmatch(period.time):
            with suppress(UnreadableError):
                starts[index] = time_of_day(period.time) % DAY
    if all(60 <= start < 13 * 60 and not re.search("[a-z]", found[index].time) for index, start in starts.items()):
        for before, index in pairwise(starts):
            if found[before].days == found[index].days and starts[index] < starts[before]:
                starts[index] += HALF_DAY
    return starts


def _slot_length(found: Sequence[Period], starts: Mapping[int, int]) -> tuple[int, str]:
    """Gives the minutes that slots headed by their `starts` last, from their spacing in each day, and any doubt."""
    by_day: dict[object, set[int]] = {}
    for index, start in starts.items():
        by_day.setdefault((found[index].days, found[index].week), set()).add(start)
    neighbours = {pair for times in by_day.values() for pair in pairwise(sorted(times))}
    gaps = [later - earlier for earlier, later in neighbours]
    step = min(gaps, default=60)
    if step < 60 and gaps.count(60) > gaps.count(step):  # as in 9:30, 10:00, 11:00, 12:00
        return step, f"Each time was read as {step} minutes. Type ranges if they last longer."
    if step <= 60 and (gaps or len(starts) < 2):
        is_patchy = step == 60 and 2 * gaps.count(step) < len(gaps)
        return step, ONE_HOUR if is_patchy else ""
    is_even = gaps.count(step) > max(1, len(gaps) / 2)
    goes_round_the_clock = step * (gaps.count(step) + 1) == DAY
    if (is_even and step <= LONGEST_SLOT) or goes_round_the_clock:
        length = f"{step} minutes" if step % 60 else f"{step // 60} hours"
        return step, f"The times are {length} apart, so each was read as {length} long. Type ranges if that is wrong."
    return 60, ONE_HOUR


def _ranges_after(text: str, hour: int) -> Ranges:
    """Reads a range that starts in this hour if it can, and else later in the day."""
    try:
        return ranges(text, frozenset({hour}))
    except UnreadableError:
        return ranges(text, frozenset(range(hour, 24)))


def _with_range(period: Period, before: Range | None, demand_hours: frozenset[int]) -> Period:
    """Reads the range in a period's heading, helped by the range `before` it."""
    try:
        # After `12-1` comes `1-2` in the afternoon, wherever the demand is.
        read = _ranges_after(period.time, before[1] // 60) if before else ranges(period.time, demand_hours)
        (start, end), doubt = read.ranges[0], "".join(read.doubts)
    except UnreadableError as error:
        return replace(period, fault=str(error))
    except IndexError:
        return replace(period, fault="It is not a time.")
    if may_mean_noon(period.time, (start, end)):
        with_noon = (start or HALF_DAY, HALF_DAY if start else end)
        # After `10am-11am`, a slot of the same length is meant by `11am-12am`.
        if before and with_noon == (before[1], 2 * before[1] - before[0]):
            return replace(period, hours=with_noon, doubt=f"“{period.time}” was read as {spelled([with_noon])}.")
        return replace(period, hours=(start, end), doubt=doubt)
    if doubt and end - start > HALF_DAY:
        return replace(period, fault="It is not clear when it ends. Add am or pm.")
    if doubt and before and before[1] in (start, start + HALF_DAY):
        return replace(period, hours=(before[1], before[1] + end - start))
    return replace(period, hours=(start, end), doubt=doubt)
