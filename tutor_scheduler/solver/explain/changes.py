"""Changes to the workbook that would let floors hold, found by mending what the closest schedule misses."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from statistics import median_high

from ..audit import Audit, Shortfall
from ..calendar import Span, spans
from ..choices import choices
from ..engines import engine_for
from ..floors import Floor
from ..problem import Deadline, Options, Problem
from ..week import Schedule, Tutor, Week

MOST_CHANGES = 12  # a longer list is no longer advice


@dataclass(frozen=True)
class Offer:
    """More availability for a tutor. An index past the last tutor is someone to hire."""

    tutor: int
    span: Span
    topics: frozenset[str] = frozenset()  # that they are needed for


@dataclass(frozen=True)
class Room:
    """A higher Max tutors in one hour."""

    slot: int
    most: int


Change = Offer | Room


def applied(week: Week, changes: tuple[Change, ...]) -> Week:
    tutors = dict(enumerate(week.tutors))
    for offer in sorted((change for change in changes if isinstance(change, Offer)), key=lambda offer: offer.tutor):
        tutor = tutors.get(offer.tutor) or new_tutor(week)
        tutor = replace(tutor, available=tutor.available | set(offer.span.slots), topics=tutor.topics | offer.topics)
        hired = offer.tutor >= len(week.tutors)
        tutors[offer.tutor] = replace(tutor, max_hours=len(tutor.available)) if hired else tutor
    rooms = {change.slot: change.most for change in changes if isinstance(change, Room)}
    return replace(week, tutors=tuple(tutors.values()), max_staff={**week.max_staff, **rooms})


def new_tutor(week: Week) -> Tutor:
    """Paid the team's middle rate, and promised no hours."""
    rate = median_high([tutor.rate for tutor in week.tutors] or [0])
    return Tutor("", "", rate, 0, week.size, frozenset(), frozenset())


@dataclass(frozen=True)
class Mender:
    """Looks for changes that reach a tier, money aside."""

    week: Week
    tier: int
    hiring: bool
    options: Options

    def mend(self, deadline: Deadline) -> tuple[tuple[Change, ...], Schedule] | None:
        """More availability can raise a floor that was lowered to what was possible, so this goes round until done."""
        changes: tuple[Change, ...] = ()
        while deadline.left and len(changes) <= MOST_CHANGES:
            closest, missing = self._closest(changes, deadline.share(0.3))
            if not missing:
                return self._pruned(changes, closest.schedule, deadline)
            more = tuple(self._mending(changes, closest, missing))
            if not more:
                break
            changes += more
        return None

    def _closest(self, changes: tuple[Change, ...], deadline: Deadline) -> tuple[Audit, list[Shortfall]]:
        problem = Problem(applied(self.week, changes)).floors_only()
        floors = problem.floors(self.tier)
        closest = problem.audit(engine_for(problem, self.options).approach(floors, deadline))
        return closest, closest.under(floors)

    def _pruned(
        self, changes: tuple[Change, ...], schedule: Schedule, deadline: Deadline
    ) -> tuple[tuple[Change, ...], Schedule]:
        for change in changes:
            fewer = tuple(other for other in changes if other != change)
            if fewer and deadline.left:
                closest, missing = self._closest(fewer, deadline.share(0.3))
                changes, schedule = (changes, schedule) if missing else (fewer, closest.schedule)
        return changes, schedule

    def _mending(self, changes: tuple[Change, ...], closest: Audit, missing: list[Shortfall]) -> Iterator[Change]:
        week, problem = closest.week, Problem(closest.week, known_limits=closest.limits)
        crowded: dict[int, int] = {}
        by_topic: dict[str, list[int]] = {}
        for floor, need, _ in missing:
            if need > week.max_staff.get(floor.slot, need):
                crowded[floor.slot] = max(need, crowded.get(floor.slot, 0))
            elif floor.rule != "hours":
                by_topic.setdefault(floor.topic, []).append(floor.slot)
        yield from (Room(slot, most) for slot, most in crowded.items())
        busy = {n: set(hours) for n, hours in enumerate(closest.worked)}
        for offer in changes:
            if isinstance(offer, Offer) and offer.tutor >= len(self.week.tutors):
                busy[offer.tutor].update(offer.span.slots)
        for topic, slots in by_topic.items():
            for gap in _gaps(slots, week.rules.longest):
                if ranked := list(self._offers(problem, busy, topic, gap)):
                    _, best = min(ranked, key=lambda pair: pair[0])
                    busy.setdefault(best.tutor, set()).update(best.span.slots)
                    yield best

    def _offers(
        self, problem: Problem, busy: dict[int, set[int]], topic: str, gap: Span
    ) -> Iterator[tuple[tuple[int, ...], Offer]]:
        """Each shift that would fill a gap, with a rank: first those that fit in as they are and ask the least."""
        week = problem.week
        able = set.intersection(*(set(problem.able(Floor("staffing", slot=slot))) for slot in gap.slots))
        length = max(gap.length, week.rules.shortest)
        shifts = [Span(start, start + length) for start in range(max(week.now, gap.end - length), gap.start + 1)]
        shifts = [shift for shift in shifts if shift.end <= week.size]
        people = range(len(self.week.tutors), len(busy) + 1) if self.hiring else range(len(week.tutors))
        for n in people:
            tutor = new_tutor(self.week) if self.hiring else week.tutors[n]
            teaches = self.hiring or not topic or topic in tutor.topics
            if not teaches or tutor.max_hours < length or n in able:
                continue
            for shift in shifts:
                asked = set(shift.slots) - tutor.available
                if not asked or any(week.max_staff.get(slot) == 0 for slot in shift.slots):
                    continue
                alone = replace(tutor, available=frozenset(shift.slots), pinned=frozenset(busy.get(n, ())))
                fits = shift in choices(week, alone).shifts
                if self.hiring:
                    rank = (not fits, n, abs(shift.start + shift.end - gap.start - gap.end))
                else:
                    rank = (not fits, len(asked), min((abs(slot - gap.start) for slot in tutor.available), default=999))
                yield rank, Offer(n, shift, frozenset({topic} - {""}))


def _gaps(slots: list[int], longest: int) -> Iterator[Span]:
    """Missing hours, in runs that one shift can cover."""
    for run in spans(slots):
        for start in range(run.start, run.end, longest):
            yield Span(start, min(run.end, start + longest))
