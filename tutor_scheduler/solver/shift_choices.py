"""The shifts that each tutor may legally work. Equations 1, 5-7 and 13-15 hold for them by construction.

Every length and total here is in slots. A shift that crosses into next week is cut at the week's end.
"""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import chain, pairwise, starmap

from .calendar import Span, slots_of, spans
from .caps import Cap, CapCounter, left_of
from .shift_graph import Node, by_start, within_caps
from .shift_rules import caps_of
from .week import SlotRules, Tutor, Week


@dataclass(frozen=True)
class Choices:
    """A tutor's legal weeks: the fixed shifts, at most one run-on, and any shifts that keep their distance and caps."""

    rules: SlotRules
    fixed: tuple[Span, ...]
    run_ons: tuple[Span, ...]  # first hours that extend last week's last shift, and are not a new start
    shifts: tuple[Span, ...]  # in order; each is legal beside the fixed shifts and the neighbouring weeks
    hours_left: int  # beyond the fixed shifts
    shifts_left: int
    caps: tuple[Cap, ...] = ()  # what the fixed shifts and the neighbouring weeks leave of them
    crossings: Mapping[Span, Span] = field(
        default_factory=dict, hash=False
    )  # each shift that has a tail, and its whole

    def whole(self, shift: Span) -> Span:
        """Gives a shift with its tail, if it has one."""
        return self.crossings.get(shift, shift)

    def with_fixed(self, chosen: Iterable[Span]) -> tuple[Span, ...]:
        """Gives the tutor's week, as a schedule holds it, with these of `run_ons` and `shifts`."""
        shifts = sorted((*self.fixed, *chosen))
        if len(shifts) > 1 and shifts[1] in self.run_ons:  # it lengthens last week's tail
            shifts[:2] = [Span(shifts[0].start, shifts[1].end)]
        return tuple(map(self.whole, shifts))

    def unfixed(self, shifts: Iterable[Span]) -> tuple[Span, ...]:
        """Gives what was chosen of a tutor's week: the reverse of `with_fixed`."""
        cut = {whole: part for part, whole in self.crossings.items()}
        return spans(slots_of(cut.get(shift, shift) for shift in shifts) - slots_of(self.fixed))

    def next_start(self, shift: Span) -> int:
        """Gives the earliest start after one of `run_ons` or `shifts`."""
        rested, spaced = _rested(self.rules, shift), shift.start + self.rules.gap
        return rested if rested > spaced or shift in self.run_ons else spaced

    def fit_together(self, chosen: Sequence[Span]) -> bool:
        """Says whether some of `run_ons` and `shifts`, given in order, make a legal week."""
        return (
            sum(shift not in self.run_ons for shift in chosen) <= self.shifts_left
            and sum(shift.length for shift in chosen) <= self.hours_left
            and all(self.next_start(first) <= second.start for first, second in pairwise(chosen))
            and (not self.caps or self._counter.allows(self._counter.periods(*map(self.whole, chosen))))
        )

    @cached_property
    def graph(self) -> list[Node]:
        """Gives the graph of the tutor's weeks. It numbers the run-ons first, and then the shifts."""
        every = (*self.run_ons, *self.shifts)
        graph = by_start(every, self.next_start)
        return within_caps(graph, [*map(self.whole, every)], self._counter) if self.caps else graph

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
        return frozenset(chain.from_iterable(starmap(range, every)))

    @cached_property
    def totals(self) -> tuple[int, ...]:
        """Gives every weekly total of hours that the tutor can legally work, in order."""
        # One integer is a set of (shifts used, hours): bit `used * row + hours`.
        row = self.hours_left + self.rules.longest + 1
        legal = sum(((2 << self.hours_left) - 1) << used * row for used in range(self.shifts_left + 1))
        uses = [*(run_on.length for run_on in self.run_ons), *(row + end - start for start, end in self.shifts)]
        reached = [1, *[0] * len(self.graph)]
        for n, (shifts, after_shifts, after_waiting) in enumerate(self.graph):
            so_far = reached[n] & legal
            reached[after_waiting] |= so_far
            for shift, after in zip(shifts, after_shifts, strict=True):
                reached[after] |= so_far << uses[shift]
        any_count = 0
        for used in range(self.shifts_left + 1):
            any_count |= (reached[-1] & legal) >> used * row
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
    shifts = chain.from_iterable(_shifts_within(block, rules.shortest, longest) for block in spans(free))
    legal = [shift for shift in shifts if _fits_among(rules, week.size, shift, taken)] if taken else [*shifts]
    may_work, crossings = free, {}
    if week.crosses:
        may_work = free.union(range(week.size, week.size + tutor.tail.allotted))
        crossings = dict(_crossings(week, tutor, free, taken, longest))
        legal = sorted({*legal, *crossings})
        crossings |= {shift: week.whole(tutor, shift) for shift in spans(fixed) if shift.end == week.size}
    caps = tuple(left_of(caps_of(rules, week.calendar), worked, may_work))
    lengthens_tail = week.crosses and week.now == 0
    run_ons = _run_ons(rules, free, taken, week.kept_hours(tutor) - tutor.pinned - tutor.held if lengthens_tail else ())
    return Choices(
        rules,
        fixed=spans(fixed),
        run_ons=_within(caps, (run_on for run_on in run_ons if run_on.length <= hours_left), crossings),
        shifts=_within(caps, legal, crossings),
        hours_left=hours_left,
        shifts_left=shifts_left,
        caps=caps,
        crossings=crossings,
    )


@lru_cache(maxsize=2000)  # many tutors offer the same hours
def _shifts_within(block: Span, shortest: int, longest: int) -> tuple[Span, ...]:
    return tuple(
        Span(start, end)
        for start in block.slots
        for end in range(start + shortest, min(start + longest, block.end) + 1)
    )


def _crossings(
    week: Week, tutor: Tutor, free: frozenset[int], taken: Sequence[Span], longest: int
) -> Iterator[tuple[Span, Span]]:
    """Yields each legal shift with a tail, cut and whole. A new tail is the least that makes its shift long enough."""
    rules, size = week.slot_rules(tutor), week.size
    for start in range(size - 1, size - 1 - longest, -1):
        if start not in free:
            return
        part = Span(start, size)
        if (joined := week.whole(tutor, part)) != part:
            if joined.length >= rules.shortest and _fits_among(rules, size, part, taken):
                yield part, joined
            continue
        is_as_published = start in tutor.recorded and start - 1 not in tutor.recorded
        for end in (size + tutor.tail.published if is_as_published else size, start + rules.shortest):
            whole = Span(start, end)
            is_legal = rules.shortest <= whole.length <= rules.longest and _fits_among(rules, size, whole, taken)
            if is_legal and size < end <= size + tutor.tail.allotted:
                yield part, whole
                break


def _rested(rules: SlotRules, shift: Span) -> int:
    """Gives the end of the rest after a shift. Even without the rule, two shifts never touch."""
    return shift.end + (rules.rest or 1)


def _within(caps: tuple[Cap, ...], shifts: Iterable[Span], crossings: Mapping[Span, Span]) -> tuple[Span, ...]:
    """Keeps the shifts that break no cap by themselves."""
    if not caps:
        return tuple(shifts)
    counter = CapCounter(caps)
    return tuple(shift for shift in shifts if counter.allows(counter.periods(crossings.get(shift, shift))))


def _fits_among(rules: SlotRules, size: int, shift: Span, taken: Sequence[Span]) -> bool:
    """Says whether a shift keeps its distance from those that are taken, which are in order."""
    for other in taken:
        if shift.end == size == other.start:  # next week's first shift becomes this one's tail
            return other.end - shift.start <= rules.longest and all(
                later.start - shift.start >= rules.gap for later in taken if later.start > size
            )
        first, second = sorted((shift, other))
        if second.start < max(first.start + rules.gap, _rested(rules, first)):
            return False
    return True


def _run_ons(rules: SlotRules, free: frozenset[int], taken: Sequence[Span], kept: Container[int]) -> Iterator[Span]:
    """Yields the ways to lengthen last week's last shift, if it ends with that week or with an hour that is `kept`."""
    for last in taken:
        if last.start < 0 and (last.end == 0 or last.end - 1 in kept):
            for slot in range(last.end, last.start + rules.longest):
                run_on = Span(last.end, slot + 1)
                if slot not in free or any(0 < other.start < _rested(rules, run_on) for other in taken):
                    return
                yield run_on
