"""Finds changes that let every floor hold, by mending what the closest schedule misses."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from ..audit import Audit
from ..calendar import Span, spans
from ..choices import choices
from ..engines.choice import engine_for
from ..floors import Floor
from ..problem import Deadline, Options, Problem
from ..week import Schedule, Week
from .changes import Change, Offer, Room, applied, new_tutor

MOST_CHANGES = 12  # a longer list is no longer advice
MOST_ROUNDS = 6


@dataclass(frozen=True)
class Trial:
    changes: tuple[Change, ...]
    problem: Problem  # with the changes, and no budget
    closest: Audit


@dataclass(frozen=True)
class Mender:
    """Works towards tier 0, money aside, with new tutors or with more hours from the present ones."""

    week: Week
    hiring: bool
    options: Options

    def mend(self, deadline: Deadline) -> tuple[tuple[Change, ...], Schedule] | None:
        """More availability can raise a floor that was lowered to what was possible, so this goes in rounds."""
        changes: tuple[Change, ...] = ()
        for _ in range(MOST_ROUNDS):
            if not deadline.left or _length(changes) > MOST_CHANGES:
                break
            trial = self._tried(changes, deadline.share(0.3))
            if not trial.closest.under(trial.problem.floors(0)):
                trial = self._pruned(trial, deadline)
                return trial.changes, trial.closest.schedule
            changes = tuple(dict.fromkeys((*changes, *self._mending(trial))))
            if changes == trial.changes:
                break
        return None

    def _tried(self, changes: tuple[Change, ...], deadline: Deadline) -> Trial:
        problem = Problem(applied(self.week, changes)).floors_only()
        schedule = engine_for(problem, self.options).approach(problem.floors(0), deadline)
        return Trial(changes, problem, problem.audit(schedule))

    def _pruned(self, mended: Trial, deadline: Deadline) -> Trial:
        for change in mended.changes:
            fewer = tuple(other for other in mended.changes if other != change)
            if fewer and deadline.left:
                trial = self._tried(fewer, deadline.share(0.3))
                mended = mended if trial.closest.under(trial.problem.floors(0)) else trial
        return mended

    def _mending(self, trial: Trial) -> Iterator[Change]:
        problem, closest, week = trial.problem, trial.closest, trial.problem.week
        missing: dict[str, list[int]] = {}
        for floor, need, _ in closest.under(problem.floors(0)):
            if floor.rule == "hours":
                # Only Max tutors, or being needed in other hours, keeps someone from hours that they could work.
                yield from _room_for_tutor(problem, closest, floor.tutor)
                for other in _resting_on(problem, closest, floor.tutor):
                    missing.setdefault(other.topic, []).append(other.slot)
            elif need > week.max_staff.get(floor.slot, need):
                yield Room(floor.slot, need)
            else:
                missing.setdefault(floor.topic, []).append(floor.slot)
        # A hire is taken to work all that they offer.
        busy = [set(hours) for hours in closest.worked[: len(self.week.tutors)]]
        busy += [set(tutor.available) for tutor in week.tutors[len(busy) :]] + [set()]
        for topic, slots in missing.items():
            for gap in _gaps(slots, week.rules.longest):
                if ranked := list(self._offers(problem, busy, topic, gap)):
                    _, best = min(ranked, key=lambda pair: pair[0])
                    busy[best.tutor].update(best.span.slots)
                    busy += [set()] * bool(busy[-1])
                    yield best
                    if trial.changes:  # an earlier offer was not enough, so Max tutors may be in the way
                        yield from _room_for(closest, best.span.slots)

    def _offers(
        self, problem: Problem, busy: list[set[int]], topic: str, gap: Span
    ) -> Iterator[tuple[tuple[int, ...], Offer]]:
        """Each shift that would fill a gap, with a rank: first those that fit in as things are and ask the least."""
        week, length = problem.week, max(gap.length, problem.week.rules.shortest)
        starts = range(max(week.now, gap.end - length), min(gap.start, week.size - length) + 1)
        shifts = [Span(start, start + length) for start in starts]
        shifts = [shift for shift in shifts if all(week.max_staff.get(slot) != 0 for slot in shift.slots)]
        able = set.intersection(*(set(problem.able(Floor("staffing", slot=slot))) for slot in gap.slots))
        for n in range(len(self.week.tutors), len(busy)) if self.hiring else range(len(week.tutors)):
            tutor = new_tutor(self.week) if self.hiring else week.tutors[n]
            if n in able or tutor.max_hours < length or not (self.hiring or not topic or topic in tutor.topics):
                continue
            for shift in shifts:
                alone = replace(tutor, available=frozenset(shift.slots), pinned=frozenset(busy[n]))
                clashes, offer = shift not in choices(week, alone).shifts, Offer(n, shift, frozenset({topic} - {""}))
                if self.hiring:
                    yield (clashes, n, abs(sum(shift) - sum(gap))), offer
                elif asked := len(alone.available - tutor.available):
                    distance = min((abs(slot - gap.start) for slot in tutor.available), default=week.size)
                    yield (clashes, asked, distance), offer


def _room_for(closest: Audit, slots: Iterable[int]) -> list[Room]:
    """One more place in each of these hours that is full."""
    most = closest.week.max_staff
    return [Room(slot, most[slot] + 1) for slot in slots if slot in most and closest.staff[slot] >= most[slot]]


def _room_for_tutor(problem: Problem, closest: Audit, tutor: int) -> list[Room]:
    shifts, worked = problem.choices[tutor].shifts, closest.worked[tutor]
    rooms = (_room_for(closest, sorted(set(shift.slots) - worked)) for shift in shifts)
    return min(filter(None, rooms), key=len, default=[])


def _resting_on(problem: Problem, closest: Audit, tutor: int) -> list[Floor]:
    """The floors that would break if a tutor were not on shift."""
    without = problem.audit(tuple(() if n == tutor else shifts for n, shifts in enumerate(closest.schedule)))
    hourly = {floor: need for floor, need in problem.floors(0).items() if floor.slot in closest.worked[tutor]}
    return [item.floor for item in without.under(hourly)]


def _gaps(slots: list[int], longest: int) -> Iterator[Span]:
    """Missing hours, in runs that one shift can cover."""
    for run in spans(slots):
        for start in range(run.start, run.end, longest):
            yield Span(start, min(run.end, start + longest))


def _length(changes: tuple[Change, ...]) -> int:
    """How many things a manager would be told to change."""
    crowded = spans(change.slot for change in changes if isinstance(change, Room))
    return len(crowded) + sum(isinstance(change, Offer) for change in changes)
