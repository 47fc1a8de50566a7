"""Passes hours from the tutors who stand highest in their range to those who stand lowest, where that is free."""

from collections.abc import Iterator
from random import Random

from ..calendar import Span
from ..engines.working_schedule import NO_CHANGE, Move, WorkingSchedule
from ..floors import Floor, Floors
from ..problem import Deadline, Problem
from ..week import Schedule

SHAKES = 4  # rounds of changes that gain nothing, but may open the way for some that do


def share_out(problem: Problem, floors: Floors, schedule: Schedule, deadline: Deadline) -> Schedule:
    """Passes on shifts, or their ends, for as long as that improves the merit.

    A taker must teach all that the giver is needed for, and prefer the hours if the giver does, so no score is lost.
    """
    if not deadline.left or problem.values is None or not problem.values.shares_hours:
        return schedule
    working, values = WorkingSchedule(problem, floors, schedule), problem.values.by_tutor
    tutors, random = problem.week.tutors, Random(0)

    def imbalance_from(tutor: int, more_hours: int) -> float:
        table, hours = values[tutor].imbalance, working.counts[Floor("hours", tutor=tutor)]
        return table[hours + more_hours] - table[hours] if 0 <= hours + more_hours < len(table) else float("inf")

    def pass_on(giver: int, *, shaking: bool) -> bool:
        parts = list(_parts(working, giver))
        random.shuffle(parts)
        needed = {slot: _topics_needed(working, giver, slot) for shift in working.chosen[giver] for slot in shift.slots}
        for part, loss in parts:
            if not deadline.left:
                break
            relief = -imbalance_from(giver, -part.length)
            topics = {topic for slot in part.slots for topic in needed[slot]}
            liked = tutors[giver].preferred.intersection(part.slots)
            present = problem.able(Floor("staffing", slot=part.start))
            able = (n for n in present if n != giver and topics <= tutors[n].topics and liked <= tutors[n].preferred)
            for added, taker in sorted((imbalance_from(n, part.length), n) for n in able):
                if added > relief or (added == relief and not shaking):
                    break
                gain = _taking(working, taker, part)
                effect = working.effect(loss, gain) if gain else None
                if gain and effect and (effect > NO_CHANGE or (shaking and effect == NO_CHANGE)):
                    working.take(loss, gain)
                    return True
        return False

    def one_round(*, shaking: bool) -> int:
        highest_first = sorted(range(len(schedule)), key=lambda n: imbalance_from(n, -1))
        return sum(pass_on(giver, shaking=shaking) for giver in highest_first if deadline.left)

    for shakes_left in range(SHAKES, -1, -1):
        while one_round(shaking=False):
            pass
        if not shakes_left or not one_round(shaking=True):
            break
    return problem.schedule(working.chosen)


def _parts(working: WorkingSchedule, tutor: int) -> Iterator[tuple[Span, Move]]:
    """Yields each shift, and each end of one, that a tutor could give up."""
    own = working.problem.choices[tutor]
    for shift in sorted(working.chosen[tutor]):
        yield shift, Move(tutor, shift, new=None)
        for cut in range(shift.start + 1, shift.end):
            head, tail = Span(shift.start, cut), Span(cut, shift.end)
            for part, rest in ((head, tail), (tail, head)):
                if rest in own.shifts and working.fits(move := Move(tutor, shift, rest)):
                    yield part, move


def _topics_needed(working: WorkingSchedule, tutor: int, slot: int) -> set[str]:
    """Gives those of a tutor's topics that have nobody to spare in a slot, for their Target or Minimum."""
    week = working.problem.week
    keys = ((topic, slot) for topic in week.tutors[tutor].topics)
    return {
        key[0]
        for key in keys
        if working.counts[Floor("topic", *key)] <= max(week.targets.get(key, 0), week.minimums.get(key, 0))
    }


def _taking(working: WorkingSchedule, tutor: int, part: Span) -> Move | None:
    """Gives the move by which a tutor takes on some hours, as a shift or as more of one, if their rules allow it."""
    old = next((own for own in sorted(working.chosen[tutor]) if own.end == part.start or part.end == own.start), None)
    new = part if old is None else Span(min(old.start, part.start), max(old.end, part.end))
    move = Move(tutor, old, new)
    return move if new in working.problem.choices[tutor].shifts and working.fits(move) else None
