"""What a manager is told of a forecast: how far to trust it, and what was left out of its history."""

from collections.abc import Iterable, Iterator
from datetime import date

import numpy as np

from ..calendar import DAY, DAYS
from ..english import count, listed, long_date
from .history import History
from .missing_data import stretches
from .outliers import CleanedHistory
from .weekly_level import forecast_level

LEAP = 0.25  # a lasting change of this share is worth a remark
DROP = 0.1  # and so is a fall of this share that rests on the last week alone
RECENT, STALE = 8, 4  # weeks


def notes(history: History, cleaned: CleanedHistory, growth: float, first_day: date) -> tuple[str, ...]:
    change = [*_leap(cleaned, growth)] or _quiet_end(history, cleaned)
    return *_cautions(history, growth, first_day), *_left_out(history, cleaned), *change


def _cautions(history: History, growth: float, first_day: date) -> Iterator[str]:
    first, last = np.flatnonzero(history.known_days)[[0, -1]]
    if (idle := (first_day - history.first_day).days - last - 1) >= 7 * STALE:
        ended = long_date(history.first_day + int(last) * DAY)
        yield f"The history ends on {ended}, {count(idle // 7, 'week')} before this week. Add newer rows."
    if last - first < 21:
        yield "There are under four weeks of history, so the forecast is rough."
    if abs(growth) >= 0.005:
        yield f"Demand has been {'growing' if growth > 0 else 'falling'} by about {abs(growth):.1%} a week."


def _left_out(history: History, cleaned: CleanedHistory) -> Iterator[str]:
    def day(number: int) -> str:
        return long_date(history.first_day + int(number) * DAY)

    def weekday(number: int) -> str:
        return DAYS[(history.first_day + int(number) * DAY).weekday()]

    def latest_first(numbers: Iterable[int]) -> str:
        return listed([day(number) for number in sorted(numbers, reverse=True)], 4)

    def days_from_to(gap: slice) -> str:
        return day(gap.start) if gap.stop - gap.start == 1 else f"{day(gap.start)} to {day(gap.stop - 1)}"

    if weeks := cleaned.odd_weeks:
        which = "week" if len(weeks) == 1 else "weeks"
        yield f"Set aside as unusual: the {which} of {latest_first(7 * week for week in weeks)}."
    recent = 7 * (history.weeks - RECENT)
    if days := [number for number in cleaned.odd_days if number >= recent]:
        yield f"Set aside as unusual: {latest_first(days)}."
    if names := [f"{weekday(number)}s (since {day(number)})" for number in cleaned.changed.values()]:
        yield f"Changed for good, so that earlier ones are left out: {listed(names, 7)}."
    first, last = np.flatnonzero(history.known_days)[[0, -1]]
    if gaps := [days_from_to(gap) for gap in stretches(~history.known_days) if first < gap.start < last]:
        yield f"Taken as missing, not as zero: {listed(gaps[::-1], 4)}."
    if names := [history.topics[topic] for topic, number in cleaned.began.items() if number >= recent]:
        yield f"New, and forecast from the days since the first student: {listed(names)}."
    if names := [f"{history.topics[topic]} (since {day(number)})" for topic, number in cleaned.ended.items()]:
        yield f"No longer asked for, and left out: {listed(names)}."


def _leap(cleaned: CleanedHistory, growth: float) -> Iterator[str]:
    seen = cleaned.fit().seen
    weekly = cleaned.counts.sum(axis=(0, 2))[seen > 0.5] / seen[seen > 0.5]
    if len(weekly) >= RECENT and not growth:
        before, now = np.median(weekly[-RECENT - 2 : -2]), weekly[-2:].mean()
        if abs(now - before) > max(LEAP * before, 4 * before**0.5):
            yield (
                f"Demand has gone from about {before:,.0f} to {now:,.0f} students a week, and the forecast follows "
                "that. If it was only a break or exams, delete those weeks from History."
            )


def _quiet_end(history: History, cleaned: CleanedHistory) -> Iterator[str]:
    came, seen = cleaned.counts.sum(axis=(0, 2)), cleaned.fit().seen
    if seen[-1] and seen[:-1].any():
        now, before = forecast_level(came, seen, 1).students, forecast_level(came[:-1], seen[:-1], 2).students
        if now < (1 - DROP) * before:
            yield (
                f"The week of {long_date(history.first_day_of(history.weeks - 1))} was quiet, which lowers the "
                f"forecast by {1 - now / before:.0%}. If its days were incomplete or a holiday, delete them from "
                "History."
            )
