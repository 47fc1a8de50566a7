"""Sets of minutes on the wall clock, and the whole slots inside them."""

from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from ....solver.calendar import Calendar
from ...cells.times import DAY, Range

WEEK = 7 * DAY
QUARTER = 15

LONGEST_RUN_ON = 2 * DAY

# Each bit is a minute, so joining ranges that touch or overlap is `|`. `minutes` sets out each weekday's own minutes
# from Monday on, and after them what each weekday runs on past its midnight. `in_order` puts them on one line.
Minutes = int


def minutes(days: Iterable[int], ranges: Iterable[Range]) -> Minutes:
    """Gives the minutes of these ranges on each of these weekdays."""
    of_day = _joined(ranges)
    own, run_on, found = _first(DAY, of_day), _first(LONGEST_RUN_ON, of_day >> DAY), 0
    for day in days:
        found |= own << day * DAY | run_on << WEEK + day * LONGEST_RUN_ON
    return found


@lru_cache(maxsize=8)  # a standing answer is asked about for three weeks in a row
def in_order(when: Minutes, first_day: date) -> Minutes:
    """Counts minutes from the start of a week, so that what its last day runs on into falls after its end."""
    found = 0
    for n in range(7):
        day = (first_day + timedelta(n)).weekday()
        own, run_on = _first(DAY, when >> day * DAY), _first(LONGEST_RUN_ON, when >> WEEK + day * LONGEST_RUN_ON)
        found |= (own | run_on << DAY) << n * DAY
    return found


def _joined(ranges: Iterable[Range]) -> Minutes:
    found = 0
    for start, end in ranges:
        found |= ((1 << end - start) - 1) << start
    return found


def _first(length: int, when: Minutes) -> Minutes:
    return when & (1 << length) - 1


def whole_slots(calendar: Calendar, zone: ZoneInfo, last: Minutes, this: Minutes, following: Minutes) -> frozenset[int]:
    """Gives the slots that lie wholly in what was offered, with each week's minutes `in_order`.

    That is on a clock in `zone`, so it may reach into the weeks around.
    """
    offered = (last | this << WEEK | following << 2 * WEEK) >> WEEK - 2 * DAY
    return frozenset(slot for slot, needed in enumerate(_slot_minutes(calendar, zone)) if offered & needed == needed)


@lru_cache(maxsize=64)
def _slot_minutes(calendar: Calendar, zone: ZoneInfo) -> tuple[Minutes, ...]:
    """Gives each slot's minutes on the clock in `zone`.

    They are counted from two days before the week, and by quarters because a zone may change its clocks in mid-slot.
    """
    origin = datetime.combine(calendar.first_day - timedelta(2), time())

    def quarter(slot: int, minute: int) -> Range:
        clock = (
            (calendar.start + slot * calendar.slot_length + timedelta(minutes=minute))
            .astimezone(zone)
            .replace(tzinfo=None)
        )
        start = (clock - origin) // timedelta(minutes=1)
        return start, start + QUARTER

    return tuple(_joined(quarter(slot, at) for at in range(0, calendar.step, QUARTER)) for slot in range(calendar.size))
