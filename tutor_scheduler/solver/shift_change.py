"""A change to some of a week's shifts, as the audit judges it: a hand-over, a swap, or a manager's edit.

All but `Verdict.after` is worked out from the tutors and hours that change, so a thousand takers are judged at once.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from .audit import Audit, Shortfall, audit
from .audit_text import of_minimum_hours
from .breaches import Breach
from .calendar import Span, slots_of, spans
from .english import money
from .floors import Floor, Floors, Limits
from .no_worse import is_no_worse
from .tiers import UNRELAXED
from .week import Schedule, TopicHour, Tutor, Week

BUDGET = "budget"


class TutorSpan(NamedTuple):
    tutor: int  # an index into `Week.tutors`
    span: Span  # it may reach into a neighbouring week, or lie in one


class ShiftChange(NamedTuple):
    """Hours that are taken from some tutors and given to some. Hours in both, for the same tutor, stay as they are."""

    removed: tuple[TutorSpan, ...] = ()
    added: tuple[TutorSpan, ...] = ()
    by_choice: bool = False  # the tutors chose to give up their hours, which then cost no tier
    outside_availability: frozenset[int] = frozenset()  # the tutors who agree to that; their time off still holds


class Concern(NamedTuple):
    """Something that a manager has to agree to."""

    rule: str  # a floor's rule, or `BUDGET`
    message: str


class Harm(NamedTuple):
    """What a change would cost. The least comes first, and a gain is a loss below zero."""

    under_minimums: int  # tutor-slots newly missing from the minimums of topics and staffing
    gaps_left: int  # minus the tutor-slots that it fills of those minimums
    targets_lost: int
    over_budget: int
    spare_hours: int  # how far those who get hours already are above their own minimum
    extra_pay: int


@dataclass(frozen=True)
class Baseline:
    """A week's schedule as it stands, against which any number of changes can be judged."""

    week: Week
    schedule: Schedule
    limits: Limits
    _breaches: dict[tuple[Tutor, tuple[Span, ...]], list[Breach]] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def audit(self) -> Audit:
        return audit(self.week, self.schedule, self.limits)

    @cached_property
    def wanted(self) -> Floors:
        """Gives the minimums, lowered to what is possible."""
        return self.limits.floors(UNRELAXED)

    def judge(self, change: ShiftChange) -> "Verdict":
        return Verdict(self, change)

    def free_for(self, span: Span, *, outside_availability: bool = False) -> Iterator[int]:
        """Yields the tutors who have no shift in a span and are available, or else at least have no time off."""
        inside = range(max(0, span.start), min(self.week.size, span.end))
        for n, tutor in enumerate(self.week.tutors):
            can = tutor.time_off.isdisjoint(inside) if outside_availability else tutor.available.issuperset(inside)
            if can and self.hours(n).isdisjoint(span.slots):
                yield n

    def hours(self, n: int) -> frozenset[int]:
        """Gives a tutor's hours in this week and those on either side."""
        elsewhere = (slot for slot in self.week.tutors[n].recorded if not 0 <= slot < self.week.size)
        return frozenset(slots_of(self.schedule[n]).union(elsewhere))

    def working(self, tutor: Tutor, hours: frozenset[int]) -> tuple[Tutor, tuple[Span, ...]]:
        """Gives the tutor and their shifts with these hours, of which only shifts that have begun go unjudged."""
        week, inside = self.week, range(self.week.size)
        begun = slots_of(span for span in spans(tutor.recorded.intersection(inside)) if span.start < week.now)
        settled = {slot for slot in begun if slot < week.now or slot in hours}
        tutor = replace(tutor, recorded=hours.difference(inside) | settled)
        return tutor, tuple(week.whole(tutor, shift) for shift in spans(hours.intersection(inside)))

    def own_breaches(self, tutor: Tutor, hours: frozenset[int]) -> list[Breach]:
        """Audits one tutor alone, with these hours."""
        tutor, shifts = self.working(tutor, hours)
        if (tutor, shifts) not in self._breaches:
            alone = replace(self.week, tutors=(tutor,), budget=None, max_staff={})
            self._breaches[tutor, shifts] = audit(alone, (shifts,), self.limits).breaches
        return self._breaches[tutor, shifts]


@dataclass(frozen=True)
class Verdict:
    """What a change does to a week. A rule that is already broken is tolerated, as long as it gets no worse."""

    baseline: Baseline
    change: ShiftChange

    @property
    def before(self) -> Audit:
        return self.baseline.audit

    @cached_property
    def after(self) -> Audit:
        """Audits the whole changed week, for its coverage, cost and tier."""
        baseline = self.baseline
        tutors, schedule = list(self._week.tutors), list(baseline.schedule)
        for n, hours in self._hours.items():
            tutors[n], schedule[n] = baseline.working(self._tutor(n), hours)
        return audit(replace(self._week, tutors=tuple(tutors)), tuple(schedule), self._limits())

    @property
    def is_legal(self) -> bool:
        """Says whether there are no `breaches`, without the whole audit that wording them may need."""
        return not (self._crowded or self._own_breaches)

    @cached_property
    def breaches(self) -> list[Breach]:
        """Lists the rules that it newly breaks, or breaks by more. The budget is among the `concerns` instead."""
        if not self._crowded:
            return self._own_breaches
        too_many = (breach for breach in self.after.breaches if breach.rule == "max staffing")
        return self._own_breaches + [b for b in too_many if b.span and not self._crowded.isdisjoint(b.span.slots)]

    @property
    def is_pinned(self) -> bool:
        """Says whether it takes away hours that a manager has pinned."""
        return any(self._week.tutors[n].pinned & lost for n, lost in self._lost.items())

    @cached_property
    def concerns(self) -> list[Concern]:
        """Lists what a manager has to agree to: a minimum missed by more than now, or more spent over the budget."""
        week, asked = self._week, self.baseline.limits.asked
        worse = [
            Shortfall(floor, asked[floor], new)
            for floor, (old, new) in self._counts.items()
            if new < min(old, asked.get(floor, 0))
        ]
        found = [
            Concern("hours", f"{week.tutors[gap.floor.tutor].name} would have {of_minimum_hours(week, gap)}.")
            for gap in worse
            if gap.floor.rule == "hours"
        ]
        of_hours = [gap.floor for gap in worse if gap.floor.rule != "hours"]
        for topic, rule in sorted({(floor.topic, floor.rule) for floor in of_hours}):
            what = f"{topic} would be under its Minimum" if topic else "The service would be under its Min tutors"
            hours = spans(floor.slot for floor in of_hours if floor.topic == topic)
            found += [Concern(rule, f"{what} on {week.calendar.when(span)}.") for span in hours]
        if week.budget is not None and self._spends_over_budget:
            cost = money(week.cents(self.before.pay + self._extra_pay))
            found.append(Concern(BUDGET, f"The week would cost {cost}, over the budget of {money(week.budget)}."))
        return found

    @cached_property
    def harm(self) -> Harm:
        week, before = self._week, self.before
        under_minimums = gaps_filled = targets_lost = 0
        for floor, (old, new) in self._counts.items():
            if floor.rule != "hours" and (wanted := self.baseline.wanted.get(floor, 0)):
                under_minimums += max(0, min(old, wanted) - new)
                gaps_filled += max(0, min(new, wanted) - old)
            if floor.rule == "topic" and (target := week.targets.get((floor.topic, floor.slot))):
                targets_lost += (old >= target) - (new >= target)
        takers = {n for n, _ in self.change.added}
        spare_hours = sum(len(before.worked[n]) - week.slot_rules(week.tutors[n]).min_slots for n in takers)
        return Harm(under_minimums, -gaps_filled, targets_lost, self._spends_over_budget, spare_hours, self._extra_pay)

    def still_accepted(self, accepted: Iterable[str]) -> tuple[str, ...]:
        """Gives the messages of the breaches that a manager lets stand, once the change is agreed.

        Those are the ones that it brings, and those `accepted` before, as far as it leaves them.
        """
        accepted = tuple(accepted)
        of_week = [b for b in self.before.breaches if b.tutor is None and b.message in accepted] if accepted else []
        outdated = {old.message for old in (*of_week, *(old for n in self._hours for old in self._old_breaches(n)))}
        standing = [
            breach
            for n in self._hours
            for breach in self._new_breaches(n)
            if any(old.message in accepted for old in self._as_bad(n, breach))
        ]
        crowded = slots_of(old.span for old in of_week if old.span)
        # A cost that is over the budget was either approved just now, or is no higher than it was.
        standing += [
            breach
            for breach in self.after.breaches
            if breach.tutor is None and (breach.span is None or crowded.issuperset(breach.span.slots))
        ]
        untouched = [message for message in accepted if message not in outdated]
        return tuple(dict.fromkeys((*untouched, *(breach.message for breach in (*standing, *self.breaches)))))

    @property
    def _week(self) -> Week:
        return self.baseline.week

    @cached_property
    def _hours(self) -> Mapping[int, frozenset[int]]:
        """Gives the hours that each tutor in the change is left with."""
        change = self.change
        return {
            n: self.baseline.hours(n) - _slots(change.removed, n) | _slots(change.added, n)
            for n in sorted({n for n, _ in (*change.removed, *change.added)})
        }

    @cached_property
    def _lost(self) -> Mapping[int, frozenset[int]]:
        return {n: self._inside(self.baseline.hours(n) - hours) for n, hours in self._hours.items()}

    @cached_property
    def _gained(self) -> Mapping[int, frozenset[int]]:
        return {n: self._inside(hours - self.baseline.hours(n)) for n, hours in self._hours.items()}

    def _inside(self, hours: frozenset[int]) -> frozenset[int]:
        return frozenset(slot for slot in hours if 0 <= slot < self._week.size)

    def _tutor(self, n: int) -> Tutor:
        """Gives a tutor with any hours that they agree to as available."""
        tutor = self._week.tutors[n]
        if n not in self.change.outside_availability:
            return tutor
        return replace(tutor, available=tutor.available | (self._gained[n] - tutor.time_off))

    def _limits(self) -> Limits:
        """Gives the floors, less the minimum hours that tutors choose to give up."""
        limits = self.baseline.limits
        asked = dict(limits.asked)
        for n, lost in self._lost.items():
            if self.change.by_choice and (floor := Floor("hours", tutor=n)) in asked:
                _, worked = self._counts[floor]
                asked[floor] = min(asked[floor], max(worked, asked[floor] - len(lost)))
        return replace(limits, asked=asked)

    @cached_property
    def _own_breaches(self) -> list[Breach]:
        found = [
            breach
            for n in self._hours
            for breach in self._overlaps(n) or [new for new in self._new_breaches(n) if not self._as_bad(n, new)]
        ]
        return sorted(found, key=lambda breach: breach.rule != "overlap")

    def _overlaps(self, n: int) -> list[Breach]:
        times = Counter(self.baseline.hours(n) - _slots(self.change.removed, n))
        times.update(slot for tutor, span in self.change.added if tutor == n for slot in span.slots)
        name, when = self._week.tutors[n].name, self._week.calendar.when
        twice = spans(slot for slot in times if times[slot] > 1)
        return [Breach("overlap", f"{name} already works {when(span)}.", n, span) for span in twice]

    def _old_breaches(self, n: int) -> list[Breach]:
        return self.baseline.own_breaches(self._week.tutors[n], self.baseline.hours(n))

    def _new_breaches(self, n: int) -> list[Breach]:
        return [breach._replace(tutor=n) for breach in self.baseline.own_breaches(self._tutor(n), self._hours[n])]

    def _as_bad(self, n: int, breach: Breach) -> list[Breach]:
        """Finds the breaches that a tutor had before the change, of which this one is a case that is no worse."""
        old_hours, new_hours = self.baseline.hours(n), self._hours[n]
        return [old for old in self._old_breaches(n) if is_no_worse(self._week, breach, new_hours, old, old_hours)]

    @cached_property
    def _staff(self) -> Counter[int]:
        """Counts the tutors that each slot gains."""
        more = Counter(slot for gained in self._gained.values() for slot in gained)
        more.subtract(slot for lost in self._lost.values() for slot in lost)
        return more

    @cached_property
    def _crowded(self) -> set[int]:
        """Gives the slots that it takes over Max tutors, or further over."""
        most, staff = self._week.max_staff, self.before.staff
        return {s for s, more in self._staff.items() if more > 0 and s in most and staff[s] + more > most[s]}

    @cached_property
    def _counts(self) -> Mapping[Floor, tuple[int, int]]:
        """Gives what each floor that it bears on has before and after, whether or not that floor asks for any."""
        before, tutors = self.before, self._week.tutors
        cover: Counter[TopicHour] = Counter()
        counts = {}
        for n in self._hours:
            cover.update((topic, slot) for topic in tutors[n].topics for slot in self._gained[n])
            cover.subtract((topic, slot) for topic in tutors[n].topics for slot in self._lost[n])
            worked = len(before.worked[n])
            counts[Floor("hours", tutor=n)] = worked, worked + len(self._gained[n]) - len(self._lost[n])
        for key, more in cover.items():
            if more:
                counts[Floor("topic", *key)] = before.cover[key], before.cover[key] + more
        for slot, more in self._staff.items():
            if more:
                counts[Floor("staffing", slot=slot)] = before.staff[slot], before.staff[slot] + more
        return counts

    @cached_property
    def _extra_pay(self) -> int:
        return sum(self._week.tutors[n].rate * (len(self._gained[n]) - len(self._lost[n])) for n in self._hours)

    @property
    def _spends_over_budget(self) -> bool:
        most = self._week.most_pay
        return most is not None and self._extra_pay > max(0, most - self.before.pay)


def _slots(listed: Iterable[TutorSpan], n: int) -> set[int]:
    return slots_of(span for tutor, span in listed if tutor == n)
