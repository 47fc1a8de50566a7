"""Works out when each week is due to be made, from Generate on in Settings."""

from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple

from ...sheets.inputs.settings import Settings
from ...sheets.record.changeover import Changeover
from ...sheets.record.runs import Runs
from ...solver.calendar import DAY, WEEK, first_day_of

WEEKLY_RUN_HELD_UP = "The weekly run is held up"

# A claim this old was left by a process that died.
LEASE = timedelta(minutes=10)


class Due(NamedTuple):
    """The moment of a weekly run, and the first day of the week after it."""

    at: datetime
    week: date
    weeks_ahead: int = 1
    changeover: Changeover | None = None

    @property
    def weeks(self) -> list[date]:
        """Gives the first days of the weeks that it sees to. It makes those of them that are not yet published."""
        weeks = [self.week + n * WEEK for n in range(self.weeks_ahead)]
        return self.changeover.weeks_in_place_of(weeks) if self.changeover else weeks

    @property
    def furthest(self) -> date:
        """Gives the last of its weeks, which is the one that no earlier run saw to."""
        return self.weeks[-1]

    def unpublished(self, runs: Runs) -> list[date]:
        return [week for week in self.weeks if not runs.published(week)]


def last_due(settings: Settings, now: datetime, changeover: Changeover | None = None) -> Due | None:
    if settings.generate_on is None or settings.zone is None:
        return None
    due = _due_in(first_day_of(now.astimezone(settings.zone).date(), settings.first_weekday), settings, changeover)
    return due if due.at.astimezone(UTC) <= now else _due_in(due.week - 2 * WEEK, settings, changeover)


def next_due(settings: Settings, now: datetime, changeover: Changeover | None = None) -> Due | None:
    last = last_due(settings, now, changeover)
    return last and _due_in(last.week, settings, changeover)


def _due_in(first_day: date, settings: Settings, changeover: Changeover | None) -> Due:
    assert settings.generate_on is not None
    weekday, at = settings.generate_on
    day = first_day_of(first_day + WEEK - DAY, weekday)  # the one day of that week with this weekday
    return Due(datetime.combine(day, at, settings.zone), first_day + WEEK, settings.weeks_ahead, changeover)
