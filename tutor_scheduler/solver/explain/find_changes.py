"""Finds changes that let every floor hold, by supplying what the closest schedule misses."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from math import inf

from ..audit import Audit
from ..calendar import Span, spans
from ..engines.interface import engine_for
from ..floors import Floor
from ..problem import Deadline, Options, Problem
from ..shift_choices import choices
from ..week import Schedule, Tutor, Week
from .suggested_changes import ExtraAvailability, HigherMaxTutors, SuggestedChange, applied, new_tutor

MOST_CHANGES = 12  # a longer list is no longer advice
MOST_ROUNDS = 6


@dataclass(frozen=True)
class TriedChanges:
    changes: tuple[SuggestedChange, ...]
    problem: Problem  # with the changes, and no budget
    closest: Audit


@dataclass(frozen=True)
class ChangeFinder:
    """Works towards tier 0, money aside, with new tutors or with more hours from the present ones."""

    problem: Problem
    hiring: bool
    options: Options

    @property
    def week(self) -> Week:
        return self.problem.week

    def find(self, deadline: Deadline) -> tuple[tuple[SuggestedChange, ...], Schedule] | None:
        """Finds changes and a schedule that proves them. It repeats, as more availability can raise a lowered floor."""
        changes: tuple[SuggestedChange, ...] = ()
        for _ in range(MOST_ROUNDS):
            if not deadline.left or _instruction_count(changes) > MOST_CHANGES:
                break
            tried = self._tried(changes, deadline.share(0.3))
            if not tried.closest.under(tried.problem.floors(0)):
                tried = self._pruned(tried, deadline)
                return tried.changes, tried.closest.schedule
            changes = tuple(dict.fromkeys((*changes, *self._further_changes(tried))))
            if changes == tried.changes:
                break
        return None

    def _tried(self, changes: tuple[SuggestedChange, ...], deadline: Deadline) -> TriedChanges:
        problem = self.problem.with_week(applied(self.week, changes)).floors_only()
        schedule = engine_for(problem, self.options).approach(problem.floors(0), deadline)
        return TriedChanges(changes, problem, problem.audit(schedule))

    def _pruned(self, enough: TriedChanges, deadline: Deadline) -> TriedChanges:
        """Drops each change that tier 0 can do without."""
        for change in enough.changes:
            fewer = tuple(other for other in enough.changes if other != change)
            if fewer and deadline.left:
                tried = self._tried(fewer, deadline.share(0.3))
                enough = enough if tried.closest.under(tried.problem.floors(0)) else tried
        return enough

    def _further_changes(self, tried: TriedChanges) -> Iterator[SuggestedChange]:
        """Yields changes for each floor that the closest schedule misses."""
        problem, closest, week = tried.problem, tried.closest, tried.problem.week
        missing: dict[str, list[int]] = {}
        for floor, need, _ in closest.under(problem.floors(0)):
            if floor.rule == "hours":
                # Only Max tutors, or being needed in other hours, keeps someone from hours that they could work.
                yield from _room_for_tutor(problem, closest, floor.tutor)
                for other in _floors_relying_on(problem, closest, floor.tutor):
                    missing.setdefault(other.topic, []).append(other.slot)
            elif need > week.max_staff.get(floor.slot, need):
                yield HigherMaxTutors(floor.slot, need)
            else:
                missing.setdefault(floor.topic, []).append(floor.slot)
        yield from self._filling(tried, missing)

    def _filling(self, tried: TriedChanges, missing: dict[str, list[int]]) -> Iterator[SuggestedChange]:
        """Yields a shift's extra availability for each stretch of hours in which a topic is `missing` a tutor."""
        problem, closest, week = tried.problem, tried.closest, tried.problem.week
        # A hire is taken to work all that they offer.
        busy = [set(hours) for hours in closest.worked[: len(self.week.tutors)]]
        busy += [set(tutor.available) for tutor in week.tutors[len(busy) :]] + [set()]
        for topic, slots in missing.items():
            for gap in shift_sized(week, slots):
                if ranked := list(self._ranked_shifts(problem, busy, topic, gap)):
                    _, best = min(ranked, key=lambda pair: pair[0])
                    busy[best.tutor].update(best.span.slots)
                    if busy[-1]:  # the last place is kept free for one more hire
                        busy.append(set())
                    yield best
                    if tried.changes:  # an earlier change was not enough, so Max tutors may be in the way
                        yield from _room_for(closest, best.span.slots)

    def _ranked_shifts(
        self, problem: Problem, busy: list[set[int]], topic: str, gap: Span
    ) -> Iterator[tuple[tuple[int, ...], ExtraAvailability]]:
        """Yields each shift that would fill a gap, with a rank that prefers those that fit in and ask the least."""
        week = problem.week
        able = set.intersection(*(set(problem.able(Floor("staffing", slot=slot))) for slot in gap.slots))
        for n in range(len(self.week.tutors), len(busy)) if self.hiring else range(len(week.tutors)):
            tutor = new_tutor(self.week) if self.hiring else week.tutors[n]
            if n in able or not (self.hiring or not topic or topic in tutor.topics):
                continue
            for shift in shifts_over(week, tutor, gap):
                alone = replace(tutor, available=frozenset(shift.slots), pinned=frozenset(busy[n]))
                clashes, extra = (
                    shift not in choices(week, alone).shifts,
                    ExtraAvailability(n, shift, frozenset({topic} - {""})),
                )
                if self.hiring:
                    yield (clashes, n, abs(sum(shift) - sum(gap))), extra
                elif asked := len(alone.available - tutor.available):
                    distance = min((abs(slot - gap.start) for slot in tutor.available), default=week.size)
                    yield (clashes, asked, distance), extra


def shifts_over(week: Week, tutor: Tutor, gap: Span) -> list[Span]:
    """Gives the shortest shifts that hold a gap and that a tutor could be asked for: none is closed or taken off."""
    rules = week.slot_rules(tutor)
    length = max(gap.length, rules.shortest)
    starts = range(max(week.now, gap.end - length), min(gap.start, week.size - length) + 1)
    shifts = (Span(start, start + length) for start in starts if length <= min(rules.max_slots, rules.longest))
    return [
        shift
        for shift in shifts
        if all(week.max_staff.get(slot) != 0 and slot not in tutor.time_off for slot in shift.slots)
    ]


def _room_for(closest: Audit, slots: Iterable[int]) -> list[HigherMaxTutors]:
    """Adds one place to each of these hours that is full."""
    most = closest.week.max_staff
    return [
        HigherMaxTutors(slot, most[slot] + 1) for slot in slots if slot in most and closest.staff[slot] >= most[slot]
    ]


def _room_for_tutor(problem: Problem, closest: Audit, tutor: int) -> list[HigherMaxTutors]:
    shifts, worked = problem.choices[tutor].shifts, closest.worked[tutor]
    rooms = (_room_for(closest, sorted(set(shift.slots) - worked)) for shift in shifts)
    return min(filter(None, rooms), key=len, default=[])


def _floors_relying_on(problem: Problem, closest: Audit, tutor: int) -> list[Floor]:
    """Gives the floors that would break if a tutor were not on shift."""
    without = problem.audit(tuple(() if n == tutor else shifts for n, shifts in enumerate(closest.schedule)))
    hourly = {floor: need for floor, need in problem.floors(0).items() if floor.slot in closest.worked[tutor]}
    return [item.floor for item in without.under(hourly)]


def shift_sized(week: Week, slots: list[int]) -> Iterator[Span]:
    """Cuts missing hours into spans that one shift can cover."""
    longest = week.calendar.slots_within(min(week.rules.longest, week.rules.max_daily_hours or inf))
    for span in spans(slots):
        for start in range(span.start, span.end, longest):
            yield Span(start, min(span.end, start + longest))


def _instruction_count(changes: tuple[SuggestedChange, ...]) -> int:
    """Says how many things a manager would be told to change."""
    crowded = spans(change.slot for change in changes if isinstance(change, HigherMaxTutors))
    return len(crowded) + sum(isinstance(change, ExtraAvailability) for change in changes)
