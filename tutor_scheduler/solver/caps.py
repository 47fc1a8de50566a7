"""Caps: limits on how many of some periods a tutor may work in. The engines keep any rule that is written as caps."""

from collections.abc import Iterable, Iterator, Set
from functools import lru_cache
from typing import NamedTuple

from .calendar import DAYS, Calendar, Span


class Cap(NamedTuple):
    """A tutor may work in at most `most` of these periods. One slot is enough to have worked in a period."""

    periods: tuple[Span, ...]
    most: int

    def count(self, slots: Set[int]) -> int:
        """Counts the periods that hold any of these slots."""
        return sum(not slots.isdisjoint(period.slots) for period in self.periods)


@lru_cache(maxsize=64)
def hours_in_each_day(calendar: Calendar, most: int) -> tuple[Cap, ...]:
    days = (calendar.day(n) for n in range(len(DAYS)))
    return tuple(Cap(tuple(Span(slot, slot + 1) for slot in day.slots), most) for day in days)


@lru_cache(maxsize=64)
def days_in_a_row(calendar: Calendar, most: int) -> tuple[Cap, ...]:
    """Caps each stretch of `most + 1` days that reaches into the week, so that one of them is free."""
    stretches = (range(first, first + most + 1) for first in range(-most, len(DAYS)))
    return tuple(Cap(tuple(map(calendar.day, stretch)), most) for stretch in stretches)


def left_of(caps: Iterable[Cap], worked: Set[int], free: Set[int]) -> Iterator[Cap]:
    """Gives what the `worked` slots leave of each cap, unless the `free` slots could not break it."""
    for cap in caps:
        most = max(0, cap.most - cap.count(worked))
        periods = tuple(p for p in cap.periods if not free.isdisjoint(p.slots) and worked.isdisjoint(p.slots))
        if len(periods) > most:
            yield Cap(periods, most)


class CapCounter:
    """Checks shifts against some caps quickly. It holds a set of periods as the bits of one integer."""

    def __init__(self, caps: tuple[Cap, ...]) -> None:
        periods = dict.fromkeys(period for cap in caps for period in cap.periods)
        bits = {period: 1 << n for n, period in enumerate(periods)}
        self._caps = [(sum(bits[period] for period in cap.periods), cap.most) for cap in caps]
        self._holding: dict[int, int] = {}  # the periods that hold each slot
        for period, bit in bits.items():
            for slot in period.slots:
                self._holding[slot] = self._holding.get(slot, 0) | bit

    def periods(self, *shifts: Span) -> int:
        """Gives the periods that some shifts work in."""
        found = 0
        for start, end in shifts:
            for slot in range(start, end):
                found |= self._holding.get(slot, 0)
        return found

    def allows(self, worked: int) -> bool:
        return all((worked & periods).bit_count() <= most for periods, most in self._caps)

    def sharing_a_cap(self, some: int) -> int:
        """Gives the periods of every cap that has one of these."""
        found = 0
        for periods, _ in self._caps:
            if periods & some:
                found |= periods
        return found

    def summary(self, worked: int, ahead: int) -> tuple[int, ...]:
        """Sums up the periods worked so far. Two pasts with one summary allow the same work in the periods `ahead`."""
        counts, at_risk = [], 0
        for periods, most in self._caps:
            can_break = ((worked | ahead) & periods).bit_count() > most
            counts.append((worked & periods).bit_count() if can_break else 0)
            if can_break:
                at_risk |= periods
        return (*counts, worked & ahead & at_risk)
