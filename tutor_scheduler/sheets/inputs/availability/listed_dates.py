"""Reads a cell that lists dates under a weekday's shift, such as `3/14, 3/21` under `Saturday 07:00-19:00`."""

from datetime import date

from ...cells.headings import DATE, Period, nearest_date
from ...cells.text import folded, items
from ...cells.times import DAY
from .minute_sets import Minutes, minutes


def minutes_on_listed_dates(period: Period, cell: str, first_day: date) -> Minutes | None:
    """Gives what the dates offer in the week from `first_day`, or None unless each is a date on the period's day."""
    if period.week or len(period.days) != 1 or not period.hours or not DATE.search(folded(cell[:30])):
        return None
    (start, end), found = period.hours, 0
    for item in items(folded(cell)):
        day = nearest_date(item, first_day, None, period.days) if DATE.fullmatch(item) else None
        if day is None:
            return None
        # The shift is cut at each midnight, so that only what falls in this week is kept.
        for later in range(-(-end // DAY)):
            part = max(start - later * DAY, 0), min(end - later * DAY, DAY)
            if 0 <= (day - first_day).days + later < 7 and part[0] < part[1]:
                found |= minutes([(day.weekday() + later) % 7], [part])
    return found
