"""Turns a gap into shifts that tutors could really work.

A gap may be shorter than any legal shift, so each tutor is offered hours of their own around it: the gap alone, the
gap joined to one of their shifts, or the gap with enough beside it to reach their Shortest shift.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import UTC
from functools import cached_property
from hashlib import sha256
from typing import NamedTuple

from .....sheets.read_week import Reading
from .....sheets.record.proposed_change import ProposedChange
from .....sheets.record.shifts import Shift
from .....solver.calendar import Span, spans
from .....solver.shift_change import Baseline
from .....solver.week import TopicHour, Week
from ....workflow.change_shifts import ChangeReview, review_change
from ....workflow.current_shifts import CurrentShifts
from ..case import Reachable
from ..outside_availability import away_for, waking_hours
from .gaps import ANYONE, Gap, as_gaps, lacking, left_to_open

MOST_TRIED = 4  # sets of hours that are audited, for one tutor and one gap
ENOUGH = 100  # stretches, which is more than one press opens
USUAL_HOURS = 3  # of a stretch, to guess how far into the week there will be enough


class Fit(NamedTuple):
    """Hours that one tutor could add, and break no rule."""

    shift: Shift
    is_outside: bool  # their availability
    review: ChangeReview


def offer_token(shift: Shift, *, is_outside: bool) -> str:
    """Lets a button stand for exactly the tutor, the hours and the warning that were shown."""
    shown = f"{shift.tutor} {shift.start.timestamp()} {shift.end.timestamp()} {is_outside}"
    return "t" + sha256(shown.encode()).hexdigest()[:10]


@dataclass(frozen=True)
class Fitting:
    """Fits gaps to the tutors of one week. A tutor is an index into its `tutors`."""

    current: CurrentShifts
    reading: Reading
    reachable: Reachable
    # Many gaps have the same hours, so what is found for one is kept.
    _fits: dict[tuple[int, Span], Fit] = field(default_factory=dict, init=False)
    _around: dict[tuple[int, Span, bool], list[Span]] = field(default_factory=dict, init=False)
    _in_order: dict[tuple[Gap, bool], list[int]] = field(default_factory=dict, init=False)
    _askable: dict[int, frozenset[int]] = field(default_factory=dict, init=False)

    @property
    def week(self) -> Week:
        return self.reading.week

    @property
    def baseline(self) -> Baseline:
        return self.current.baseline(self.reading)

    @cached_property
    def ahead(self) -> range:
        """Gives the slots that have not begun."""
        return range(max(0, self.week.calendar.slot(self.current.now) + 1), self.week.size)

    def index(self, key: str) -> int | None:
        return self._indexes.get(key)

    def shift(self, span: Span, tutor: str = "") -> Shift:
        return Shift(tutor, *(self.week.calendar.time(edge).astimezone(UTC) for edge in span))

    def plan(self, opened: Sequence[Gap], window: Span | None = None) -> tuple[list[Gap], list[Gap]]:
        """Cuts what is lacking and not yet open into stretches that someone could work. Gives those, and the rest.

        In a week that lacks a great deal it stops short of the end, once it has more than `ENOUGH` stretches.
        """
        lack = Counter(
            {
                (topic, slot): missing
                for (topic, slot), missing in lacking(self.baseline.audit).items()
                if slot in self.ahead and (window is None or slot in window.slots)
            }
        )
        unsought = lack - Counter((gap.topic, slot) for gap in opened for slot in gap.span.slots)
        slots = sorted(slot for _, slot in unsought.elements())
        looked_at = ENOUGH * self.week.calendar.per_hour * USUAL_HOURS
        while looked_at < len(slots):
            workable, unworkable = self._plan_until(slots[looked_at] + 1, lack, opened)
            if len(workable) > ENOUGH:
                return workable, unworkable
            looked_at *= 2
        return self._plan_until(self.week.size, lack, opened)

    def _plan_until(self, end: int, lack: Counter[TopicHour], opened: Sequence[Gap]) -> tuple[list[Gap], list[Gap]]:
        """Plans the stretches that start before a slot."""
        workable: list[Gap] = []
        unworkable: list[Gap] = []
        for topic in sorted({topic for topic, _ in lack}, key=lambda topic: (topic == ANYONE, topic)):
            left = left_to_open(lack, topic, [*opened, *workable])
            workable += self._cut(topic, left, end, is_outside=False)
            # Someone may yet be available for the later hours, so those are asked of nobody as a favour.
            left = Counter({slot: missing for slot, missing in left.items() if slot < end})
            workable += self._cut(topic, left, end, is_outside=True)
            unworkable += as_gaps(topic, +left)
        return sorted(workable, key=lambda gap: gap.span), sorted(unworkable, key=lambda gap: gap.span)

    def fits(self, gap: Gap, *, is_outside: bool) -> Iterator[Fit]:
        """Yields the tutors who could be asked: first those who need least beside the gap, then who most need hours."""
        for n in self._likeliest_first(gap, is_outside=is_outside):
            if not self.reachable(self.current.roster.active[n]):
                continue
            if (fit := self.fit(n, gap.span, is_outside=is_outside)) is None:
                continue
            if self._may_ask(n, is_outside=is_outside).issuperset(fit.shift.span(self.week.calendar).slots):
                yield fit

    def fit(self, n: int, span: Span, *, is_outside: bool) -> Fit | None:
        """Gives the fewest legal hours with which a tutor could work all of a span."""
        fits = (self.judge(n, hours) for hours in self.hours_around(n, span, is_outside=is_outside)[:MOST_TRIED])
        return next((fit for fit in fits if fit.review.is_legal), None)

    def judge(self, n: int, hours: Span) -> Fit:
        if (n, hours) not in self._fits:
            self._fits[n, hours] = self._judge(n, hours)
        return self._fits[n, hours]

    def _judge(self, n: int, hours: Span) -> Fit:
        tutor = self.week.tutors[n]
        shift, is_outside = self.shift(hours, tutor.key), not tutor.available.issuperset(hours.slots)
        change = ProposedChange(added=(shift,), outside_availability=(tutor.key,) if is_outside else ())
        return Fit(shift, is_outside, review_change(self.current, change))

    def hours_around(self, n: int, span: Span, *, is_outside: bool) -> list[Span]:
        """Lists the hours that hold a span and would leave a tutor a shift of a legal length, the best first."""
        if (key := (n, span, is_outside)) not in self._around:
            self._around[key] = self._hours_around(n, span, is_outside=is_outside)
        return self._around[key]

    def _hours_around(self, n: int, span: Span, *, is_outside: bool) -> list[Span]:
        tutor = self.week.tutors[n]
        if not (tutor.available if is_outside else tutor.available.issuperset(span.slots)):
            return []  # anyone who offered no hours at all that week is taken to be away
        rules, own = self.week.slot_rules(tutor), self.baseline.hours(n)
        options = {span}
        options |= {Span(shift.end, span.end) for shift in spans(own) if shift.end <= span.start}
        options |= {Span(span.start, shift.start) for shift in spans(own) if shift.start >= span.end}
        options |= {Span(start, start + rules.shortest) for start in range(span.end - rules.shortest, span.start + 1)}

        def is_possible(hours: Span) -> bool:
            if hours.length > self._spare(n) or hours.start not in self.ahead or hours.end > self.week.size:
                return False
            is_free = tutor.time_off.isdisjoint(hours.slots) if is_outside else tutor.available.issuperset(hours.slots)
            whole = next(shift for shift in spans(own.union(hours.slots)) if hours.start in shift.slots)
            return is_free and own.isdisjoint(hours.slots) and rules.shortest <= whole.length <= rules.longest

        return sorted(
            filter(is_possible, options), key=lambda hours: (self._cost_to(n, hours), -self._use(n, hours), hours)
        )

    def teaches(self, n: int, gap: Gap) -> bool:
        """Says whether a tutor is of use in a gap. Where nobody is on, they must teach something that is wanted."""
        topics, week = self.week.tutors[n].topics, self.week
        if gap.topic != ANYONE:
            return gap.topic in topics
        return any(
            week.min_staff.get(slot) or any((t, slot) in week.targets or (t, slot) in week.minimums for t in topics)
            for slot in gap.span.slots
        )

    def _cut(self, topic: str, left: Counter[int], before: int, *, is_outside: bool) -> list[Gap]:
        """Takes out of `left` the longest stretches that someone could work, which start `before` a slot."""
        found: list[Gap] = []
        for slot in sorted(slot for slot in +left if slot < before):
            while left[slot] > 0:
                end = next(each for each in range(slot, self.week.size + 1) if left[each] <= 0)
                if (gap := self._longest_start(Gap(topic, Span(slot, end)), found, is_outside=is_outside)) is None:
                    break
                found.append(gap)
                left.subtract(gap.span.slots)
        return found

    def _longest_start(self, gap: Gap, found: Sequence[Gap], *, is_outside: bool) -> Gap | None:
        """Gives as much of a gap's start as one tutor could work, who is not counted on for those hours already."""
        start, lengths = gap.span.start, set()
        for n in self._teaching(gap):
            tutor, own = self.week.tutors[n], self.baseline.hours(n)
            if start not in (may_ask := self._may_ask(n, is_outside=is_outside)):
                continue
            rules = self.week.slot_rules(tutor)
            stops = (s for s in gap.span.slots if s in own or s not in may_ask)
            most = min(next(stops, gap.span.end) - start, rules.longest, self._spare(n))
            if 0 < gap.span.length - most < rules.shortest <= gap.span.length - rules.shortest:
                most = gap.span.length - rules.shortest  # so that the rest is a whole shift too
            lengths |= {most, min(most, rules.shortest)}
            # As much as would lengthen a shift that ends at the gap.
            lengths |= {min(most, rules.longest - shift.length) for shift in spans(own) if shift.end == start}
        counted_on = sum(start in other.span.slots for other in found)
        for length in sorted((length for length in lengths if length > 0), reverse=True):
            part = Gap(gap.topic, Span(start, start + length))
            if any(number >= counted_on for number, _ in enumerate(self.fits(part, is_outside=is_outside))):
                return part
        return None

    def _likeliest_first(self, gap: Gap, *, is_outside: bool) -> list[int]:
        if (gap, is_outside) not in self._in_order:
            away = away_for(self.current, self.shift(gap.span))
            costs = {
                n: (self._cost_to(n, hours[0]), self._above_minimum(n))
                for n in self._teaching(gap)
                if self._may_ask(n, is_outside=is_outside).issuperset(gap.span.slots)
                and self.week.tutors[n].key not in away
                and (hours := self.hours_around(n, gap.span, is_outside=is_outside))
            }
            self._in_order[gap, is_outside] = sorted(costs, key=costs.__getitem__)
        return self._in_order[gap, is_outside]

    def _may_ask(self, n: int, *, is_outside: bool) -> frozenset[int]:
        """Gives the slots that a tutor may be asked for. Outside their availability, none is at night or time off."""
        tutor, calendar = self.week.tutors[n], self.week.calendar
        if not is_outside:
            return tutor.available
        if n not in self._askable:
            zone = self.reachable(self.current.roster.active[n]) or calendar.zone
            hours = waking_hours(self.week, tutor, zone)
            awake = frozenset(slot for slot in self.ahead if calendar.time(slot).astimezone(zone).hour in hours)
            self._askable[n] = awake - tutor.time_off
        return self._askable[n]

    def _teaching(self, gap: Gap) -> list[int]:
        return [n for n in self._with_spare_hours if self.teaches(n, gap)]

    def _spare(self, n: int) -> int:
        return self.week.calendar.slots_within(self.week.tutors[n].max_hours) - len(self.baseline.audit.worked[n])

    def _above_minimum(self, n: int) -> float:
        return self.week.calendar.to_hours(len(self.baseline.audit.worked[n])) - self.week.tutors[n].min_hours

    def _cost_to(self, n: int, hours: Span) -> tuple[int, int]:
        """Counts the slots that a tutor did not offer, and then all of them."""
        return len(set(hours.slots) - self.week.tutors[n].available), hours.length

    def _use(self, n: int, hours: Span) -> int:
        """Counts the unmet Targets that a tutor would help with."""
        cover, targets = self.baseline.audit.cover, self.week.targets
        keys = ((topic, slot) for topic in self.week.tutors[n].topics for slot in hours.slots)
        return sum(cover[key] < targets.get(key, 0) for key in keys)

    @cached_property
    def _with_spare_hours(self) -> list[int]:
        return [n for n in range(len(self.week.tutors)) if self._spare(n) > 0]

    @cached_property
    def _indexes(self) -> dict[str, int]:
        return {tutor.key: n for n, tutor in enumerate(self.week.tutors)}
