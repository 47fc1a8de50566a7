"""The shifts that each tutor may legally work. Equations 1, 5-7 and 13-15 hold for them by construction.

Every length and total here is in slots.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from .calendar import Span, spans
from .caps import Cap, CapCounter, left_of
from .shift_graph import Node, by_start, within_caps
from .shift_rules import caps_of
from .week import SlotRules, Tutor, Week


@dataclass(frozen=True)
class Choices:
    """A tutor's legal weeks: the fixed shifts, at most one run-on, and any shifts that keep their distance and caps."""

    rules: SlotRules
    fixed: tuple[Span, ...]
    run_ons: tuple[Span, ...]  # Monday hours that extend last week's last shift, and are not a new start
    shifts: tuple[Span, ...]  # in order; each is legal beside the fixed shifts and the neighbouring weeks
    hours_left: int  # beyond the fixed shifts
    shifts_left: int
    caps: tuple[Cap, ...] = ()  # what the fixed shifts and the neighbouring weeks leave of them

    def next_start(self, shift: Span) -> int:
        """Gives the earliest start after one of `run_ons` or `shifts`."""
        rested = _rested(self.rules, shift)
        return rested if shift in self.run_ons else max(shift.start + self.rules.gap, rested)

    def fit_together(self, chosen: Sequence[Span]) -> bool:
        """Says whether some of `run_ons` and `shifts`, given in order, make a legal week."""
        return (
            sum(shift not in self.run_ons for shift in chosen) <= self.shifts_left
            and sum(shift.length for shift in chosen) <= self.hours_left
            and all(self.next_start(first) <= second.start for first, second in pairwise(chosen))
            and (not self.caps or self._counter.allows(self._counter.periods(*chosen)))
        )

    @cached_property
    def graph(self) -> list[Node]:
        """Gives the graph of the tutor's weeks. It numbers the run-ons first, and then the shifts."""
        every = (*self.run_ons, *self.shifts)
        graph = by_start(every, self.next_start)
        return within_caps(graph, every, self._counter) if self.caps else graph

    @cached_property
    def _counter(self) -> CapCounter:
        return CapCounter(self.caps)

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
        uses = [*(run_on.length for run_on in self.run_ons), *(row + shift.length for shift in self.shifts)]
        reached = [1, *[0] * len(self.graph)]
        for n, node in enumerate(self.graph):
            reached[node.after_waiting] |= reached[n]
            for shift, after in zip(node.shifts, node.after_shifts, strict=True):
                reached[after] |= (reached[n] << uses[shift]) & legal
        any_count = 0
        for used in range(self.shifts_left + 1):
            any_count |= reached[-1] >> used * row
        return tuple(self.fixed_hours + hours for hours in range(self.hours_left + 1) if any_count >> hours & 1)

    @property
    def most_hours(self) -> int:
        return self.totals[-1]


def choices(week: Week, tutor: Tutor) -> Choices:
    rules, fixed, free = week.slot_rules(tutor), week.fixed_hours(tutor), week.open_hours(tutor)
    worked = fixed | week.neighbouring_hours(tutor)
    taken = spans(worked)
    hours_left = max(0, min(rules.max_slots, week.size) - len(fixed))
    shifts_left = max(0, rules.max_shifts - sum(0 <= shift.start < week.size for shift in taken))
    longest = min(rules.longest, hours_left) if shifts_left else 0
    shifts = (
        Span(start, end)
        for block in spans(free)
        for start in block.slots
        for end in range(start + rules.shortest, min(start + longest, block.end) + 1)
    )
    caps = tuple(left_of(caps_of(rules, week.calendar), worked, free))
    return Choices(
        rules,
        fixed=spans(fixed),
        run_ons=_within(caps, (run_on for run_on in _run_ons(rules, free, taken) if run_on.length <= hours_left)),
        shifts=_within(caps, (shift for shift in shifts if _fits_among(rules, week.size, shift, taken))),
        hours_left=hours_left,
        shifts_left=shifts_left,
        caps=caps,
    )


def _rested(rules: SlotRules, shift: Span) -> int:
    """Gives the end of the rest after a shift. Even without the rule, two shifts never touch."""
    return shift.end + (rules.rest or 1)


def _within(caps: tuple[Cap, ...], shifts: Iterable[Span]) -> tuple[Span, ...]:
    """Keeps the shifts that break no cap by themselves."""
    if not caps:
        return tuple(shifts)
    counter = CapCounter(caps)
    return tuple(shift for shift in shifts if counter.allows(counter.periods(shift)))


def _fits_among(rules: SlotRules, size: int, shift: Span, taken: Sequence[Span]) -> bool:
    """Says whether a shift keeps its distance from those that are taken, which are in order."""
    for other in taken:
        if shift.end == size == other.start:  # next week's first shift becomes this one's Monday part
            return other.end - shift.start <= rules.longest and all(
                later.start - shift.start >= rules.gap for later in taken if later.start > size
            )
        first, second = sorted((shift, other))
        if second.start < max(first.start + rules.gap, _rested(rules, first)):
            return False
    return True


def _run_ons(rules: SlotRules, free: frozenset[int], taken: Sequence[Span]) -> Iterator[Span]:
    for last in taken:
        if last.end == 0:
            for slot in range(rules.longest - last.length):
                run_on = Span(0, slot + 1)
                if slot not in free or any(0 < other.start < _rested(rules, run_on) for other in taken):
                    return
                yield run_on
