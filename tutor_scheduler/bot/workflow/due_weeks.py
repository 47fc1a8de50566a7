"""Works out when each week is due to be made, from Generate on in Settings."""

from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple

from ...sheets.inputs.settings import Settings
from ...solver.calendar import DAY, WEEK, first_day_of

WEEKLY_RUN_HELD_UP = "The weekly run is held up"

# A claim this old was left by a process that died.
LEASE = timedelta(minutes=10)


class Due(NamedTuple):
    """The moment of a weekly run, and the first day of the week that it makes."""

    at: datetime
    week: date


def last_due(settings: Settings, now: datetime) -> Due | None:
    if settings.generate_on is None or settings.zone is None:
        return None
    due = _due_in(first_day_of(now.astimezone(settings.zone).date(), settings.first_weekday), settings)
    return due if due.at.astimezone(UTC) <= now else _due_in(due.week - 2 * WEEK, settings)


def next_due(settings: Settings, now: datetime) -> Due | None:
    last = last_due(settings, now)
    return last and _due_in(last.week, settings)


def _due_in(first_day: date, settings: Settings) -> Due:
    assert settings.generate_on is not None
    weekday, at = settings.generate_on
    day = first_day_of(first_day + WEEK - DAY, weekday)  # the one day of that week with this weekday
    return Due(datetime.combine(day, at, settings.zone), first_day + WEEK)
