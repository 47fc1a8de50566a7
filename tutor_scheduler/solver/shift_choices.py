"""The shifts that each tutor may legally work. Equations 1, 5-7 and 13-15 hold for them by construction."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from .calendar import Span, spans
from .week import Rules, Tutor, Week


@dataclass(frozen=True)
class Choices:
    """A tutor's legal weeks: the fixed shifts, at most one run-on, and any shifts that keep their distance."""

    rules: Rules
    fixed: tuple[Span, ...]
    run_ons: tuple[Span, ...]  # Monday hours that extend last week's last shift, and are not a new start
    shifts: tuple[Span, ...]  # in order; each is legal beside the fixed shifts and the neighbouring weeks
    hours_left: int  # beyond the fixed shifts
    shifts_left: int

    def next_start(self, shift: Span) -> int:
        """Gives the earliest start after one of `shifts`. After a run-on it is `end + 1`."""
        return max(shift.start + self.rules.gap, shift.end + 1)

    def fit_together(self, chosen: Sequence[Span]) -> bool:
        """Says whether some of `run_ons` and `shifts`, given in order, make a legal week."""
        starts = [shift for shift in chosen if shift not in self.run_ons]
        return (
            len(starts) <= self.shifts_left
            and sum(shift.length for shift in chosen) <= self.hours_left
            and all(first.end < second.start for first, second in pairwise(chosen))
            and all(self.next_start(first) <= second.start for first, second in pairwise(starts))
        )

    @cached_property
    def fixed_hours(self) -> int:
        return sum(shift.length for shift in self.fixed)

    @cached_property
    def usable(self) -> frozenset[int]:
        """Gives the hours that some legal shift contains."""
        longest_from = dict(self.shifts)
        every = (*longest_from.items(), *self.run_ons, *self.fixed)
        return frozenset(slot for start, end in every for slot in range(start, end))

    @cached_property
    def totals(self) -> tuple[int, ...]:
        """Gives every weekly total of hours that the tutor can legally work, in order."""
        # One integer is a set of (shifts used, hours): bit `used * row + hours`.
        row = self.hours_left + self.rules.longest + 1
        legal = sum(((2 << self.hours_left) - 1) << used * row for used in range(self.shifts_left + 1))
        waiting = {run_on.end + 1: 1 << run_on.length for run_on in self.run_ons}
        reached, slot = 1, 0
        for shift in self.shifts:
            while slot <= shift.start:
                reached |= waiting.pop(slot, 0)
                slot += 1
            ready = self.next_start(shift)
            waiting[ready] = waiting.get(ready, 0) | (reached << row + shift.length) & legal
        for states in waiting.values():
            reached |= states
        any_count = 0
        for used in range(self.shifts_left + 1):
            any_count |= reached >> used * row
        return tuple(self.fixed_hours + hours for hours in range(self.hours_left + 1) if any_count >> hours & 1)

    @property
    def most_hours(self) -> int:
        return self.totals[-1]


def choices(week: Week, tutor: Tutor) -> Choices:
    fixed, free = week.fixed_hours(tutor), week.open_hours(tutor)
    taken = spans(fixed | week.neighbouring_hours(tutor))
    hours_left = max(0, min(tutor.max_hours, week.size) - len(fixed))
    shifts_left = max(0, week.rules.max_shifts - sum(0 <= shift.start < week.size for shift in taken))
    longest = min(week.rules.longest, hours_left) if shifts_left else 0
    shifts = (
        Span(start, end)
        for block in spans(free)
        for start in block.slots
        for end in range(start + week.rules.shortest, min(start + longest, block.end) + 1)
    )
    return Choices(
        week.rules,
        fixed=spans(fixed),
        run_ons=tuple(run_on for run_on in _run_ons(week, free, taken) if run_on.length <= hours_left),
        shifts=tuple(shift for shift in shifts if all(_compatible(week, shift, other) for other in taken)),
        hours_left=hours_left,
        shifts_left=shifts_left,
    )


def _compatible(week: Week, shift: Span, other: Span) -> bool:
    if shift.end == week.size == other.start:  # next week's first shift becomes this one's Monday part
        return other.end - shift.start <= week.rules.longest
    first, second = sorted((shift, other))
    return first.end < second.start and second.start - first.start >= week.rules.gap


def _run_ons(week: Week, free: frozenset[int], taken: Sequence[Span]) -> Iterator[Span]:
    for last in taken:
        if last.end == 0:
            for slot in range(week.rules.longest - last.length):
                if slot not in free or any(other.start == slot + 1 for other in taken):
                    return
                yield Span(0, slot + 1)
