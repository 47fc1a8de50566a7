"""Sets aside what would mislead a forecast: holidays, and the times before a topic began or after it ended."""

from dataclasses import dataclass, field
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from .array_types import TINY, Counts, Flags, Floats
from .missing_data import LASTING, SURPRISING, stretches
from .weekly_level import unusual_weeks

ODD_DAY, SURE = 1.8, 4.5  # an unusual day is off by this factor, and by so many standard deviations


class RoughFit(NamedTuple):
    """The shares in a fit of each count as a topic's share × a week's level × an hour's share."""

    topics: Floats
    hours: Floats
    seen: Floats  # by week: the share of its demand that is known


@dataclass
class CleanedHistory:
    """Counts by topic, week and hour, and what was set aside from them."""

    counts: Floats  # 0 where not known
    known: Flags
    began: dict[int, int] = field(default_factory=dict)  # by topic: its first day, if that was not among the first
    ended: dict[int, int] = field(default_factory=dict)  # and its last
    odd_weeks: list[int] = field(default_factory=list)
    odd_days: list[int] = field(default_factory=list)
    changed: dict[int, int] = field(default_factory=dict)  # by weekday: the first day of its new pattern

    def fit(self) -> RoughFit:
        known, counts = self.known.astype(float), self.counts
        by_topic, by_week, by_hour = counts.sum(axis=(1, 2)), counts.sum(axis=(0, 2)), counts.sum(axis=(0, 1))
        topics, hours = np.full(len(by_topic), 1 / len(by_topic)), np.full(len(by_hour), 1 / len(by_hour))
        for _ in range(8):
            seen = known @ hours
            weeks = by_week / (topics @ seen + TINY)
            topics = by_topic / (seen @ weeks + TINY)
            topics /= topics.sum() + TINY
            exposure = topics @ (weeks @ known)
            # An hour that was never recorded is taken to be like the same hour on other days.
            like = np.tile(by_hour.reshape(7, 24).sum(axis=0) / (exposure.reshape(7, 24).sum(axis=0) + TINY), 7)
            hours = np.where(exposure > 0, by_hour / (exposure + TINY), like)
            hours /= hours.sum() + TINY
        return RoughFit(topics, hours, seen=topics @ (known @ hours))

    def forget(self, topics: int | slice, days: slice) -> None:
        for array in (self.counts, self.known):
            array.reshape(len(array), -1, 24)[topics, days] = 0


def clean_history(recorded: Counts) -> CleanedHistory:
    cleaned = CleanedHistory(np.nan_to_num(recorded).astype(float, "C"), ~np.isnan(recorded).copy("C"))
    _drop_silent_topics(cleaned)
    cleaned.odd_days = _odd_days(cleaned)
    _follow_changed_weekdays(cleaned)
    for day in cleaned.odd_days:
        cleaned.forget(slice(None), slice(day, day + 1))
    cleaned.odd_weeks = np.flatnonzero(unusual_weeks(cleaned.counts.sum(axis=(0, 2)), cleaned.fit().seen)).tolist()
    for week in cleaned.odd_weeks:
        cleaned.forget(slice(None), slice(7 * week, 7 * week + 7))
    cleaned.odd_days = [day for day in cleaned.odd_days if day // 7 not in cleaned.odd_weeks]
    return cleaned


def _drop_silent_topics(cleaned: CleanedHistory) -> None:
    """Forgets the times when a topic was not on offer: no students for a week, while others had plenty."""
    daily = cleaned.counts.reshape(len(cleaned.counts), -1, 24).sum(axis=2)
    known = cleaned.known.reshape(len(daily), -1, 24).max(axis=2)
    for topic, own in enumerate(daily):
        others = (daily.sum(axis=0) - own) * known[topic]
        for stretch in stretches(own == 0) if own.any() else ():
            expected = own.sum() * others[stretch].sum() / max(1, others.sum() - others[stretch].sum())
            if stretch.stop - stretch.start < 7 or expected <= SURPRISING:
                continue
            cleaned.forget(topic, stretch)
            if stretch.start == 0:
                cleaned.began[topic] = stretch.stop
            # A break may hush one topic more than the rest, so dropping one for good takes stronger evidence.
            elif stretch.stop == len(own) and known[topic, stretch].sum() >= 7 and expected > 2 * SURPRISING:
                cleaned.ended[topic] = stretch.start - 1
                cleaned.forget(topic, slice(None))


def _follow_changed_weekdays(cleaned: CleanedHistory) -> None:
    """Takes a weekday that has been unusual for weeks running as changed, and forgets its past."""
    known = cleaned.known.any(axis=0).reshape(-1, 24).mean(axis=1) > 0.5
    for weekday in range(7):
        days = [day for day in range(weekday, len(known), 7) if known[day]]
        lately = list(takewhile(cleaned.odd_days.__contains__, reversed(days)))
        if LASTING <= len(lately) < len(days):
            cleaned.odd_days = [day for day in cleaned.odd_days if day % 7 != weekday]
            cleaned.changed[weekday] = lately[-1]
            for day in range(weekday, lately[-1], 7):
                cleaned.forget(slice(None), slice(day, day + 1))


def _odd_days(cleaned: CleanedHistory) -> list[int]:
    """Finds the days far from what their week and weekday suggest, by medians, which such days do not move."""
    topics, hours, _ = cleaned.fit()
    came = cleaned.counts.sum(axis=0).reshape(-1, 7, 24).sum(axis=2)
    seen = (np.tensordot(topics, cleaned.known, 1) * hours).reshape(-1, 7, 24).sum(axis=2)
    rates = np.where(seen > 0.02, came / (seen + TINY), np.nan)
    weekly = _middle(rates)[:, None] + TINY
    expected = np.where(seen > 0.02, weekly * _middle((rates / weekly).T) * seen, np.nan)
    far = (came > ODD_DAY * expected) | (came < expected / ODD_DAY)
    sure = 2 * np.abs(np.sqrt(came) - np.sqrt(expected)) > SURE
    return list(np.flatnonzero(far & sure & (expected > 1)).tolist())


def _middle(values: Floats) -> Floats:
    """Gives each row's median, less NaNs. Of two in the middle the busier is trusted, as holidays are quiet."""
    middle: Floats = np.sort(values)[np.arange(len(values)), np.count_nonzero(~np.isnan(values), axis=1) // 2]
    return middle
