"""The students to expect in a week: its level times its shape, from a history with the misleading parts set aside."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np

from ...errors import UserError
from ..calendar import WEEK, Calendar
from ..english import count, long_date
from ..week import TopicHour
from .array_types import TINY, Floats
from .history import History, hours_of_week
from .notes import notes
from .outliers import CleanedHistory, clean_history
from .weekly_level import forecast_level
from .weekly_shape import forecast_shape

MOST_WEEKS = 104
FEWEST_DAYS, SHORTEST_SPAN = 7, 10  # with counts, and from first to last: two weeks of a service that closes some days
NEGLIGIBLE = 1e-4  # students in an hour


class TooLittleHistoryError(UserError):
    pass


@dataclass(frozen=True)
class Forecast:
    students: Mapping[TopicHour, float]  # who arrive in each slot; all above 0
    weeks: int  # of history, not counting those missing or set aside
    growth: float  # a week, as a share
    notes: tuple[str, ...]

    @property
    def total(self) -> float:
        return sum(self.students.values())


@dataclass(frozen=True)
class PastWeek:
    """A past week beside its forecasts, over the hours with counts. Errors are mean absolute, in students an hour."""

    first_day: date
    actual: float
    forecast: float
    error: float
    plain_forecast: float  # the mean of the latest four weeks, hour by hour
    plain_error: float


def forecast(history: History, calendar: Calendar) -> Forecast:
    """Forecasts a week's students, from the hours before it alone. An hour's slots share its students."""
    history = history.before(calendar.first_day, MOST_WEEKS)
    expected, cleaned, growth = _expected(history, calendar.first_day)
    by_slot = expected[:, hours_of_week(calendar)].tolist()
    students = {
        (topic, slot): mean / calendar.per_hour
        for topic, means in zip(history.topics, by_slot, strict=True)
        for slot, mean in enumerate(means)
        if mean >= NEGLIGIBLE
    }
    weeks = max(1, round(cleaned.known.any(axis=0).reshape(-1, 24).any(axis=1).sum() / 7))
    return Forecast(students, weeks, growth, notes(history, cleaned, growth, calendar.first_day))


def backtest(history: History, calendar: Calendar, weeks: int = 4) -> tuple[PastWeek, ...]:
    """Forecasts the latest weeks before the calendar's, oldest first, each from data that ended a week before it."""
    history, found = history.before(calendar.first_day), list[PastWeek]()
    for week in np.flatnonzero(history.known.any(axis=1))[::-1][:weeks]:
        first_day, actual = history.first_day_of(week), history.counts[:, week]
        earlier = history.before(first_day - WEEK, MOST_WEEKS)
        try:
            expected, _, _ = _expected(earlier, first_day)
        except TooLittleHistoryError:
            break
        known, came = ~np.isnan(actual), np.nansum(actual, axis=0, dtype=np.float64)
        ours, plain = ((guess * known).sum(axis=0) for guess in (expected, four_week_mean(earlier)))
        error, plain_error = (float(np.abs(each - came)[known.any(axis=0)].mean()) for each in (ours, plain))
        found.append(PastWeek(first_day, float(came.sum()), float(ours.sum()), error, float(plain.sum()), plain_error))
    return tuple(reversed(found))


def four_week_mean(history: History) -> Floats:
    """Averages the latest four weeks with counts, by topic and hour of the week, as a manager might by hand."""
    latest = history.counts[:, np.flatnonzero(history.known.any(axis=1))[-4:]]
    mean: Floats = np.nansum(latest, axis=1, dtype=np.float64) / np.maximum(1, (~np.isnan(latest)).sum(axis=1))
    return mean


def _expected(history: History, first_day: date) -> tuple[Floats, CleanedHistory, float]:
    """Gives the students by topic and hour of the week, the cleaned history, and the weekly growth."""
    days = np.flatnonzero(history.known_days)
    if len(days) < FEWEST_DAYS or days[-1] - days[0] + 1 < SHORTEST_SPAN or not history.students:
        has = count(len(days), "day") if history.students else "no students"
        raise TooLittleHistoryError(
            f"A forecast needs two weeks of history, and the History tab has {has} before {long_date(first_day)}. "
            "Add earlier rows, with the columns Start, Topic and Students."
        )
    cleaned = clean_history(history.counts)
    topics, _, seen = cleaned.fit()
    came = cleaned.counts.sum(axis=(0, 2))
    students, growth = forecast_level(came, seen, (first_day - history.first_day) // WEEK - history.weeks + 1)
    exposure = cleaned.known * (came / (seen + TINY))[:, None]
    # The shape tells weekends from other days, and so counts its hours from Monday.
    after_monday = 24 * first_day.weekday()
    shape = forecast_shape(np.roll(cleaned.counts, after_monday, -1), np.roll(exposure, after_monday, -1), topics)
    return students * np.roll(shape, -after_monday, -1), cleaned, growth
