"""Sets of minutes on the wall clock, counted from a Monday's midnight, and the whole hours inside them."""

from collections.abc import Iterable
from datetime import datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from ....solver.calendar import HOUR, Calendar
from ...cells.times import DAY, Range

WEEK = 7 * DAY
QUARTER = 15

# Bit n is minute n, so joining ranges that touch or overlap is `|`.
Minutes = int


def minutes(days: Iterable[int], ranges: Iterable[Range]) -> Minutes:
    """Gives the minutes of these ranges on each of these weekdays."""
    of_day = 0
    for start, end in ranges:
        of_day |= ((1 << end - start) - 1) << start
    found = 0
    for day in days:
        found |= of_day << day * DAY
    return found


def whole_hours(calendar: Calendar, zone: ZoneInfo, last: Minutes, this: Minutes, following: Minutes) -> frozenset[int]:
    """Gives the slots that lie wholly in what was offered.

    That is on a clock in `zone`, so it may reach into the weeks around.
    """
    offered = (last | this << WEEK | following << 2 * WEEK) >> WEEK - 2 * DAY
    return frozenset(slot for slot, needed in enumerate(_slot_minutes(calendar, zone)) if offered & needed == needed)


@lru_cache(maxsize=64)
def _slot_minutes(calendar: Calendar, zone: ZoneInfo) -> tuple[Minutes, ...]:
    """Gives each slot's minutes on the clock in `zone`.

    They are counted from two days before Monday, and by quarters because a zone may change its clocks in mid-slot.
    """
    origin = datetime.combine(calendar.first_day - timedelta(2), time())

    def quarter(slot: int, minute: int) -> Range:
        clock = (calendar.start + slot * HOUR + timedelta(minutes=minute)).astimezone(zone).replace(tzinfo=None)
        start = (clock - origin) // timedelta(minutes=1)
        return start, start + QUARTER

    return tuple(minutes([0], (quarter(slot, at) for at in range(0, 60, QUARTER))) for slot in range(calendar.size))
