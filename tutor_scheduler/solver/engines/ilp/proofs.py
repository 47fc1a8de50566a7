"""Proves that floors cannot hold together, and finds the few of them that are to blame."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from ...floors import Floor, Floors
from ...problem import Deadline, Options, Problem, Verdict
from .cp_sat import StopAt, run_cp_sat
from .model import OutOfTimeError, whole_model

FEW_FLOORS = 24  # hours of floors that make a model small enough to solve in milliseconds


def few_floors(problem: Problem) -> int:
    return FEW_FLOORS * problem.week.calendar.per_hour


def decide(problem: Problem, floors: Floors, options: Options, deadline: Deadline, *, proving: bool = True) -> Verdict:
    """Asks CP-SAT whether floors can hold. Shifts that serve none of them are left out, which harms no other rule."""
    serving: dict[int, set[int]] = {}
    for floor in floors:
        for tutor in problem.able(floor):
            serving.setdefault(tutor, set()).update(range(problem.week.size) if floor.rule == "hours" else [floor.slot])
    try:
        model = whole_model(problem, floors, deadline, serving)
    except OutOfTimeError:
        return Verdict("undecided")
    if len(floors) <= few_floors(problem):
        options = replace(options, workers=1)
    elif problem.week.budget is not None:
        model.cp.minimize(model.pay())  # not for its own sake: it leads CP-SAT to a schedule within a tight budget
    first_schedule = StopAt(measure=0, enough=0)
    answer = run_cp_sat(model, options, deadline, first_schedule, proving=proving)
    return Verdict(answer.outcome, answer.schedule, floors if answer.outcome == "infeasible" else None)


def refute(
    problem: Problem, floors: Floors, strained: Sequence[Floor], options: Options, deadline: Deadline
) -> Floors | None:
    """Looks for a core among the strained floors, then among more and more of their neighbours."""
    for suspects in _widening(problem, floors, strained):
        core = decide(problem, {floor: floors[floor] for floor in suspects}, options, deadline.share(0.5)).core
        if core is not None:
            return core
    return None


def _widening(problem: Problem, floors: Floors, strained: Sequence[Floor]) -> Iterator[list[Floor]]:
    worst = list(strained[: few_floors(problem)])
    if not worst:
        return
    # A rare topic makes the smallest model and the likeliest conflict.
    topics = sorted({floor.topic for floor in worst if floor.topic}, key=lambda topic: _teachers(problem, topic))
    for topic in topics[:3]:
        yield [floor for floor in floors if floor.topic == topic]
    yield worst
    reach = problem.week.calendar.slots_within(problem.week.rules.longest)
    near = {floor.slot + step for floor in worst if floor.rule != "hours" for step in range(-reach, reach + 1)}
    yield sorted({*worst, *(floor for floor in floors if floor.rule != "hours" and floor.slot in near)})


def shrink(problem: Problem, core: Floors, options: Options, deadline: Deadline) -> Floors:
    """Finds a part of a core that still cannot hold. Given the time, none of its floors can be spared."""

    def cannot_hold(part: Sequence[Floor]) -> bool:
        return decide(problem, {floor: core[floor] for floor in part}, options, deadline.share(0.3)).core is not None

    kept = sorted(core)
    kinds = [list(group) for _, group in groupby(kept, key=lambda floor: (floor.rule, floor.topic))]
    if len(kinds) > 1:
        kinds.sort(key=lambda kind: _teachers(problem, kind[0].topic))
        kept = next((kind for kind in kinds if deadline.left and cannot_hold(kind)), kept)
    size = len(kept)
    while size > 1:
        size, at = (size + 1) // 2, 0
        while at < len(kept) and deadline.left:
            if cannot_hold(rest := kept[:at] + kept[at + size :]):
                kept = rest
            else:
                at += size
    return {floor: core[floor] for floor in kept}


def _teachers(problem: Problem, topic: str) -> int:
    return sum(not topic or topic in tutor.topics for tutor in problem.week.tutors)
