"""One shift passing from its tutor to another, as the audit judges it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from .audit import Audit, Breach, audit
from .audit_text import of_minimum_hours
from .calendar import Span, spans
from .english import money
from .floors import Floor, Floors, Limits
from .tiers import UNRELAXED
from .week import Schedule, Tutor, Week


class Harm(NamedTuple):
    """What giving the shift to someone would cost. The least comes first."""

    under_minimums: int  # tutor-hours of important topics
    targets_lost: int
    over_budget: int
    spare_hours: int  # how far they already are above their own minimum
    rate: int


@dataclass(frozen=True)
class HandOver:
    """A shift that its owner gives away. A rule that is already broken is tolerated, as long as it gets no worse."""

    week: Week
    schedule: Schedule  # as published
    limits: Limits
    owner: int
    shift: Span  # whole, so it may reach into a neighbouring week

    @cached_property
    def before(self) -> Audit:
        return self._audit({})

    def after(self, taker: int) -> Audit:
        return self._audit({self.owner: self._owners_hours(), taker: self._takers_hours(taker)})

    def agreed(self, taker: int) -> Audit:
        """Audits as `after` does, but waives the minimum hours that the owner gives up, so that they cost no tier."""
        after, floor = self.after(taker), Floor("hours", tutor=self.owner)
        if floor not in self.limits.asked:
            return after
        least = self.limits.asked[floor]
        left = min(least, max(len(after.worked[self.owner]), least - len(self._slots)))
        return replace(after, limits=replace(self.limits, asked={**self.limits.asked, floor: left}))

    @property
    def is_pinned(self) -> bool:
        return not self.week.tutors[self.owner].pinned.isdisjoint(self.shift.slots)

    @property
    def owner_is_available(self) -> bool:
        return self.week.tutors[self.owner].available.issuperset(self._slots)

    def breaches(self, taker: int) -> list[Breach]:
        """Gives the taker's own rules that it would break, which nobody may waive here."""
        if clash := spans(self._hours(taker).intersection(self.shift.slots)):
            name, when = self.week.tutors[taker].name, self.week.calendar.when(clash[0])
            return [Breach("overlap", f"{name} already works {when}.", taker, clash[0])]
        old = {breach.message for breach in self._own_breaches(taker, self._hours(taker))}
        return [breach for breach in self._own_breaches(taker, self._takers_hours(taker)) if breach.message not in old]

    def concerns(self, taker: int) -> list[str]:
        """Lists what a manager has to agree to: a minimum missed by more than now, or more spent over the budget."""
        after, budget = self.after(taker), self.week.budget
        had = {item.floor: item.got for item in self.before.gaps}
        worse = [item for item in after.gaps if item.got < had.get(item.floor, item.wanted)]
        found = [
            f"{self.week.tutors[gap.floor.tutor].name} would have {of_minimum_hours(self.week, gap)}."
            for gap in worse
            if gap.floor.rule == "hours"
        ]
        for topic in sorted({item.floor.topic for item in worse} - {""}):
            hours = spans(item.floor.slot for item in worse if item.floor.topic == topic)
            found += [f"{topic} would be under its Minimum on {self.week.calendar.when(span)}." for span in hours]
        if budget is not None and after.cost > budget and after.pay > self.before.pay:
            found.append(f"The week would cost {money(after.cost)}, over the budget of {money(budget)}.")
        return found

    def takers(self) -> Iterator[int]:
        """Yields everyone who could legally take the shift."""
        for n, tutor in enumerate(self.week.tutors):
            if n != self.owner and tutor.available.issuperset(self._slots) and not self.breaches(n):
                yield n

    def harm(self, taker: int) -> Harm:
        """Weighs a taker from the hours that change alone, so that a thousand tutors are ranked at once."""
        week, before = self.week, self.before
        giver, tutor = week.tutors[self.owner], week.tutors[taker]
        under_minimums = targets_lost = 0
        for topic in giver.topics ^ tutor.topics:
            for slot in self._slots:
                old = before.cover[topic, slot]
                new, target = old + (1 if topic in tutor.topics else -1), week.targets.get((topic, slot), 0)
                targets_lost += (old >= target) - (new >= target)
                under_minimums += new < min(old, self._wanted.get(Floor("topic", topic, slot), 0))
        extra = (tutor.rate - giver.rate) * len(self._slots)
        over_budget = week.most_pay is not None and extra > max(0, week.most_pay - before.pay)
        spare_hours = len(before.worked[taker]) - week.slot_rules(tutor).min_slots
        return Harm(under_minimums, targets_lost, over_budget, spare_hours, tutor.rate)

    @cached_property
    def _wanted(self) -> Floors:
        return self.limits.floors(UNRELAXED)

    @cached_property
    def _slots(self) -> range:
        return range(max(0, self.shift.start), min(self.week.size, self.shift.end))

    def _hours(self, n: int) -> frozenset[int]:
        """Gives a tutor's published hours, in this week and those on either side."""
        return self.week.tutors[n].recorded.union(self.week.tail_of(self.schedule[n]))

    def _owners_hours(self) -> frozenset[int]:
        return self._hours(self.owner).difference(self.shift.slots)

    def _takers_hours(self, taker: int) -> frozenset[int]:
        return self._hours(taker).union(self.shift.slots)

    def _working(self, tutor: Tutor, hours: frozenset[int]) -> tuple[Tutor, tuple[Span, ...]]:
        """Gives the tutor and their shifts with these hours, of which only shifts that have begun go unjudged."""
        week, inside = self.week, range(self.week.size)
        begun = {
            slot for span in spans(tutor.recorded.intersection(inside)) if span.start < week.now for slot in span.slots
        }
        return replace(tutor, recorded=hours.difference(inside) | begun), spans(hours.intersection(inside))

    def _own_breaches(self, n: int, hours: frozenset[int]) -> list[Breach]:
        tutor, shifts = self._working(self.week.tutors[n], hours)
        return audit(replace(self.week, tutors=(tutor,), budget=None, max_staff={}), (shifts,), self.limits).breaches

    def _audit(self, changed: dict[int, frozenset[int]]) -> Audit:
        tutors, schedule = list(self.week.tutors), list(self.schedule)
        for n, hours in changed.items():
            tutors[n], schedule[n] = self._working(tutors[n], hours)
        return audit(replace(self.week, tutors=tuple(tutors)), tuple(schedule), self.limits)
