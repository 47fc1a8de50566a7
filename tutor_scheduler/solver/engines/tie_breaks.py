"""Last touches that cost no score: dropping hours that add nothing, and sharing out the cuts to minimum hours."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..floors import Floors
from ..problem import Deadline, Problem
from ..week import Schedule
from .working_schedule import NO_CHANGE, Move, WorkingSchedule


class ScoredMove(NamedTuple):
    """A move, and roughly what it would do alone."""

    score: float
    evenness: int
    saving: int
    slots: frozenset[int]
    move: Move


def trim(problem: Problem, schedule: Schedule, deadline: Deadline) -> Schedule:
    """Drops the paid hours that add nothing."""
    if not deadline.left:
        return schedule
    working = WorkingSchedule(problem, problem.wanted, schedule)
    for tutor in range(len(schedule)):
        while deadline.left and any(working.take_if_better(move) for move in working.shortenings(tutor)):
            pass
    return problem.schedule(working.chosen)


def spread(problem: Problem, floors: Floors, schedule: Schedule, deadline: Deadline) -> Schedule:
    """Moves hours to the tutors with the deepest cuts. Under a full budget that takes two moves at once."""
    if not deadline.left:
        return schedule
    working = WorkingSchedule(problem, floors, schedule)
    tutors = sorted(range(len(schedule)), key=working.cut, reverse=True)
    losses: dict[int, list[ScoredMove]] = {}

    def give_hours_to(taker: int) -> bool:
        gains = _scored(working, working.lengthenings(taker))
        for giver in reversed(tutors):
            if gains and deadline.left and working.cut(giver) + 2 <= working.cut(taker):
                if giver not in losses:
                    losses[giver] = _scored(working, working.shortenings(giver))
                if any(working.take_if_better(*pair) for pair in _promising(working, losses[giver], gains)):
                    del losses[giver]
                    losses.pop(taker, None)
                    return True
        return False

    for taker in tutors:
        while deadline.left and working.cut(taker) >= 2 and give_hours_to(taker):
            pass
    return problem.schedule(working.chosen)


def _scored(working: WorkingSchedule, moves: Iterable[Move]) -> list[ScoredMove]:
    effects = ((move, working.effect(move, checked=False) or NO_CHANGE) for move in moves)
    return [ScoredMove(float(e.score), e.evenness, e.saving, frozenset(move.hours), move) for move, e in effects]


def _promising(
    working: WorkingSchedule, losses: list[ScoredMove], gains: list[ScoredMove]
) -> Iterator[tuple[Move, Move]]:
    """Yields the pairs of moves worth trying. Only a swap of the same hours can beat the sum of its parts."""
    most_pay = working.problem.week.most_pay
    for loss in losses:
        for gain in gains:
            if (
                (loss.score + gain.score > -1e-6 or loss.slots == gain.slots)
                and loss.evenness + gain.evenness > 0
                and (most_pay is None or working.pay - loss.saving - gain.saving <= most_pay)
            ):
                yield loss.move, gain.move
