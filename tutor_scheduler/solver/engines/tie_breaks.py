"""Last touches that cost no score: dropping hours that add nothing, and sharing out the cuts to minimum hours."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..floors import Floors
from ..problem import Deadline, Problem
from ..week import Schedule
from .working_schedule import NONE, Draft, Step


class Priced(NamedTuple):
    """A move, and roughly what it would do alone."""

    score: float
    evenness: int
    saving: int
    slots: frozenset[int]
    step: Step


def trim(problem: Problem, schedule: Schedule, deadline: Deadline) -> Schedule:
    """Drops the paid hours that add nothing."""
    if not deadline.left:
        return schedule
    draft = Draft(problem, problem.wanted, schedule)
    for tutor in range(len(schedule)):
        while deadline.left and any(draft.take_if_better(step) for step in draft.shortenings(tutor)):
            pass
    return problem.schedule(draft.chosen)


def spread(problem: Problem, floors: Floors, schedule: Schedule, deadline: Deadline) -> Schedule:
    """Moves hours to the tutors with the deepest cuts. Under a full budget that takes two moves at once."""
    if not deadline.left:
        return schedule
    draft = Draft(problem, floors, schedule)
    tutors = sorted(range(len(schedule)), key=draft.cut, reverse=True)
    losses: dict[int, list[Priced]] = {}

    def give_hours_to(taker: int) -> bool:
        gains = _scored(draft, draft.lengthenings(taker))
        for giver in reversed(tutors):
            if gains and deadline.left and draft.cut(giver) + 2 <= draft.cut(taker):
                if giver not in losses:
                    losses[giver] = _scored(draft, draft.shortenings(giver))
                if any(draft.take_if_better(*pair) for pair in _promising(draft, losses[giver], gains)):
                    del losses[giver]
                    losses.pop(taker, None)
                    return True
        return False

    for taker in tutors:
        while deadline.left and draft.cut(taker) >= 2 and give_hours_to(taker):
            pass
    return problem.schedule(draft.chosen)


def _scored(draft: Draft, steps: Iterable[Step]) -> list[Priced]:
    effects = ((step, draft.effect(step, checked=False) or NONE) for step in steps)
    return [Priced(float(e.score), e.evenness, e.saving, frozenset(step.hours), step) for step, e in effects]


def _promising(draft: Draft, losses: list[Priced], gains: list[Priced]) -> Iterator[tuple[Step, Step]]:
    """Yields the pairs of moves worth trying. Only a swap of the same hours can beat the sum of its parts."""
    budget = draft.problem.week.budget
    for loss in losses:
        for gain in gains:
            if (
                (loss.score + gain.score > -1e-6 or loss.slots == gain.slots)
                and loss.evenness + gain.evenness > 0
                and (budget is None or draft.cost - loss.saving - gain.saving <= budget)
            ):
                yield loss.step, gain.step
