"""How many students came, by topic and hour, and which hours nothing is known of."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from ..calendar import WEEK, Calendar, first_day_of
from .array_types import Counts, Flags

HOURS = 168


def hours_of_week(calendar: Calendar) -> list[int]:
    """Gives each slot's place among a week's counts."""
    return [24 * calendar.weekdays.index(day) + hour for day, hour in calendar.clock]


@dataclass(frozen=True, eq=False)
class History:
    """Counts of students by the wall clock, which students keep to, so that every week has 168 hours.

    An hour that the clocks skipped is missing, and one that came twice holds the mean of the two.
    """

    first_day: date  # of the first week
    topics: tuple[str, ...]
    counts: Counts  # by topic, week and hour of the week, and NaN where missing
    minutes: float | None = None  # the mean length of a session, if it is recorded

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, History)
            and (self.first_day, self.topics, self.minutes) == (other.first_day, other.topics, other.minutes)
            and np.array_equal(self.counts, other.counts, equal_nan=True)
        )

    def __hash__(self) -> int:
        return hash((self.first_day, self.topics, self.minutes))

    @property
    def weeks(self) -> int:
        return int(self.counts.shape[1])

    @property
    def known(self) -> Flags:
        """Flags, by week and hour, where any topic has a count."""
        return np.asarray(~np.isnan(self.counts).all(axis=0))

    @property
    def known_days(self) -> Flags:
        return np.asarray(self.known.reshape(-1, 24).any(axis=1))

    @property
    def students(self) -> float:
        return float(np.nansum(self.counts, dtype=np.float64))

    def first_day_of(self, week: int) -> date:
        return self.first_day + int(week) * WEEK

    def starting_on(self, weekday: int) -> "History":
        """Cuts the same hours into weeks that start on this weekday."""
        first_day = first_day_of(self.first_day, weekday)
        if not (early := 24 * (self.first_day - first_day).days):
            return self
        hours = self.counts.reshape(len(self.counts), self.weeks * HOURS)
        padded = np.pad(hours, [(0, 0), (early, HOURS - early)], constant_values=np.nan)
        return replace(self, first_day=first_day, counts=padded.reshape(len(hours), self.weeks + 1, HOURS))

    def before(self, first_day: date, most: int | None = None) -> "History":
        """Keeps the weeks before one, or the `most` latest, less any at either end of which nothing is known.

        They start on the same weekday as that one.
        """
        if first_day.weekday() != self.first_day.weekday():
            return self.starting_on(first_day.weekday()).before(first_day, most)
        weeks = np.flatnonzero(self.known[: max(0, (first_day - self.first_day) // WEEK)].any(axis=1))
        if not len(weeks):
            return replace(self, counts=self.counts[:, :0])
        first = weeks[weeks > weeks[-1] - (most or self.weeks)][0]
        return replace(self, first_day=self.first_day_of(first), counts=self.counts[:, first : weeks[-1] + 1])
