"""The students to expect in a week: its level times its shape, from a history with the misleading parts set aside."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np

from ...errors import UserError
from ..calendar import DAY, DAYS, WEEK, Calendar
from ..english import count, listed, long_date
from ..week import TopicHour
from .array_types import TINY, Floats
from .history import History
from .missing_data import runs
from .outliers import Sifted, sift
from .weekly_level import level
from .weekly_shape import shapes

MOST_WEEKS = 104
FEWEST_DAYS, SHORTEST_SPAN = 7, 10  # with counts, and from first to last: two weeks of a service that closes some days
NEGLIGIBLE = 1e-4  # students in an hour
LEAP = 0.25  # a lasting change of this share is worth a remark
RECENT, STALE = 8, 4  # weeks


class TooLittleHistoryError(UserError):
    pass


@dataclass(frozen=True)
class Forecast:
    students: Mapping[TopicHour, float]  # all above 0
    weeks: int  # of history, not counting those missing or set aside
    growth: float  # a week, as a share
    notes: tuple[str, ...]

    @property
    def total(self) -> float:
        return sum(self.students.values())


@dataclass(frozen=True)
class PastWeek:
    """Over the hours that have counts. Errors are mean absolute ones, in students an hour, all topics together."""

    monday: date
    actual: float
    forecast: float
    error: float
    plain_forecast: float  # the mean of the latest four weeks, hour by hour
    plain_error: float


def forecast(history: History, calendar: Calendar) -> Forecast:
    """Uses only the hours before the calendar's week."""
    history = history.before(calendar.monday, MOST_WEEKS)
    expected, sifted, growth = _expected(history, calendar.monday)
    by_slot = expected[:, [24 * day + hour for day, hour in calendar.clock]].tolist()
    students = {
        (topic, slot): mean
        for topic, means in zip(history.topics, by_slot, strict=True)
        for slot, mean in enumerate(means)
        if mean >= NEGLIGIBLE
    }
    weeks = max(1, round(sifted.known.any(axis=0).reshape(-1, 24).any(axis=1).sum() / 7))
    return Forecast(
        students, weeks, growth, (*_notes(history, sifted, growth, calendar.monday), *_leap(sifted, growth))
    )


def backtest(history: History, calendar: Calendar, weeks: int = 4) -> tuple[PastWeek, ...]:
    """The latest weeks before the calendar's, oldest first, each forecast from data that ended a week before it."""
    history, found = history.before(calendar.monday), list[PastWeek]()
    for week in np.flatnonzero(history.known.any(axis=1))[::-1][:weeks]:
        monday, actual = history.monday_of(week), history.counts[:, week]
        earlier = history.before(monday - WEEK, MOST_WEEKS)
        try:
            guesses = _expected(earlier, monday)[0], four_week_mean(earlier)
        except TooLittleHistoryError:
            break
        known, came = ~np.isnan(actual), np.nansum(actual, axis=0, dtype=np.float64)
        hourly = [(guess * known).sum(axis=0) for guess in guesses]
        figures = [(each.sum(), np.abs(each - came)[known.any(axis=0)].mean()) for each in hourly]
        found.append(PastWeek(monday, float(came.sum()), *map(float, np.ravel(figures))))
    return tuple(reversed(found))


def four_week_mean(history: History) -> Floats:
    """By topic and hour of the week: what a manager might work out by hand, over the latest weeks with counts."""
    latest = history.counts[:, np.flatnonzero(history.known.any(axis=1))[-4:]]
    mean: Floats = np.nansum(latest, axis=1, dtype=np.float64) / np.maximum(1, (~np.isnan(latest)).sum(axis=1))
    return mean


def _expected(history: History, monday: date) -> tuple[Floats, Sifted, float]:
    """By topic and hour of the week, with what was set aside and the growth."""
    days = np.flatnonzero(history.known_days)
    if len(days) < FEWEST_DAYS or days[-1] - days[0] + 1 < SHORTEST_SPAN or not history.students:
        has = count(len(days), "day") if history.students else "no students"
        raise TooLittleHistoryError(
            f"A forecast needs two weeks of history, and the History tab has {has} before {long_date(monday)}. "
            "Add earlier rows, with the columns Start, Topic and Students."
        )
    sifted = sift(history.counts)
    topics, _, seen = sifted.fit()
    came = sifted.counts.sum(axis=(0, 2))
    students, growth = level(came, seen, (monday - history.monday) // WEEK - history.weeks + 1)
    exposure = sifted.known * (came / (seen + TINY))[:, None]
    return students * shapes(sifted.counts, exposure, topics), sifted, growth


def _notes(history: History, sifted: Sifted, growth: float, monday: date) -> Iterator[str]:
    def day(number: int) -> str:
        return long_date(history.monday + int(number) * DAY)

    def latest_first(numbers: Iterable[int]) -> str:
        return listed([day(number) for number in sorted(numbers, reverse=True)], 4)

    known = history.known_days
    first, last = np.flatnonzero(known)[[0, -1]]
    if (idle := (monday - history.monday).days - last - 1) >= 7 * STALE:
        yield f"The history ends on {day(last)}, {count(idle // 7, 'week')} before this week. Add newer rows."
    if last - first < 21:
        yield "There are under four weeks of history, so the forecast is rough."
    if abs(growth) >= 0.005:
        yield f"Demand has been {'growing' if growth > 0 else 'falling'} by about {abs(growth):.1%} a week."
    if weeks := sifted.odd_weeks:
        yield f"Set aside as unusual: the week{'s' * (len(weeks) > 1)} of {latest_first(7 * week for week in weeks)}."
    recent = 7 * (history.weeks - RECENT)
    if days := [number for number in sifted.odd_days if number >= recent]:
        yield f"Set aside as unusual: {latest_first(days)}."
    if names := [f"{DAYS[weekday]}s (since {day(number)})" for weekday, number in sifted.changed.items()]:
        yield f"Changed for good, so that earlier ones are left out: {listed(names, 7)}."
    if gaps := [run for run in runs(~known) if first < run.start < last]:
        spelled = [day(run.start) + f" to {day(run.stop - 1)}" * (run.stop - run.start > 1) for run in gaps[::-1]]
        yield f"Taken as missing, not as zero: {listed(spelled, 4)}."
    if names := [history.topics[topic] for topic, number in sifted.began.items() if number >= recent]:
        yield f"New, and forecast from the days since the first student: {listed(names)}."
    if names := [f"{history.topics[topic]} (since {day(number)})" for topic, number in sifted.ended.items()]:
        yield f"No longer asked for, and left out: {listed(names)}."


def _leap(sifted: Sifted, growth: float) -> Iterator[str]:
    seen = sifted.fit()[2]
    weekly = sifted.counts.sum(axis=(0, 2))[seen > 0.5] / seen[seen > 0.5]
    if len(weekly) >= RECENT and not growth:
        before, now = np.median(weekly[-RECENT - 2 : -2]), weekly[-2:].mean()
        if abs(now - before) > max(LEAP * before, 4 * before**0.5):
            yield (
                f"Demand has gone from about {before:,.0f} to {now:,.0f} students a week, and the forecast follows "
                "that. If it was only a break or exams, delete those weeks from History."
            )
