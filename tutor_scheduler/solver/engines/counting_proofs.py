"""Proofs by arithmetic that floors cannot hold. They take milliseconds, and say themselves what is wrong."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from ..calendar import spans
from ..english import count, listed, money
from ..floors import Floor, Floors
from ..problem import Problem


@dataclass(frozen=True)
class Count:
    core: Floors  # the floors that were counted
    message: str


def refuted(problem: Problem, floors: Floors) -> Count | None:
    arguments = (_fixed_pay, _promised_pay, _crowded_hours, _promised_room, _supply, _cover_pay)
    return next((found for argument in arguments for found in argument(problem, floors)), None)


def least_cost(problem: Problem, floors: Floors) -> int:
    """No schedule within the floors costs less."""
    return max(_pay(problem, _promised(problem, floors)), _cheapest_cover(problem, floors))


def _fixed_pay(problem: Problem, _: Floors) -> Iterator[Count]:
    budget, cost = problem.week.budget, _pay(problem, _promised(problem, {}))
    if budget is not None and cost > budget:
        what = "Shifts that are pinned or already worked"
        yield Count({}, f"{what} cost {money(cost)}, and the Weekly budget is {money(budget)}.")


def _promised_pay(problem: Problem, floors: Floors) -> Iterator[Count]:
    budget, hours = problem.week.budget, _promised(problem, floors)
    if budget is not None and (cost := _pay(problem, hours)) > budget:
        core = _of_hours(floors)
        message = f"{_promise(problem, core, hours)}, which cost {money(cost)}. The Weekly budget is {money(budget)}."
        yield Count(core, message)


def _crowded_hours(problem: Problem, floors: Floors) -> Iterator[Count]:
    week, fixed = problem.week, problem.audit(problem.bare)
    crowded = [
        item
        for item in fixed.under({floor: need for floor, need in floors.items() if floor.slot in problem.room})
        if item.wanted - item.got > problem.room[item.floor.slot]
    ]
    if crowded:
        floor, need, got = crowded[0]
        most = week.max_staff[floor.slot]
        alike = [f for f, n, _ in crowded if (f.topic, n, week.max_staff[f.slot]) == (floor.topic, need, most)]
        when = listed([week.calendar.when(span) for span in spans(f.slot for f in alike)], 3)
        taken = " Pinned or begun shifts in other topics take up places." * (fixed.staff[floor.slot] > got)
        message = f"{subject(problem, floor, need)} on {when}, but Max tutors is {most} then.{taken}"
        yield Count(dict.fromkeys(alike, need), message)


def _promised_room(problem: Problem, floors: Floors) -> Iterator[Count]:
    hours, fixed = _promised(problem, floors), _promised(problem, {})
    core = _of_hours(floors)
    offered = Counter(slot for floor in core for slot in problem.choices[floor.tutor].usable)
    room = sum(fixed) + sum(min(tutors, problem.room.get(slot, tutors)) for slot, tutors in offered.items())
    if sum(hours) > room:
        yield Count(core, f"{_promise(problem, core, hours)}, but Max tutors leaves room for only {room:,}.")


def _supply(problem: Problem, floors: Floors) -> Iterator[Count]:
    by_topic: dict[str, dict[Floor, int]] = {}
    for floor, need in floors.items():
        if floor.rule != "hours":
            by_topic.setdefault(floor.topic, {})[floor] = need
    for topic, core in by_topic.items():
        slots, pairs = {floor.slot for floor in core}, zip(problem.week.tutors, problem.choices, strict=True)
        able = [(tutor, own) for tutor, own in pairs if (not topic or topic in tutor.topics) and own.usable & slots]
        supply = sum(min(own.most_hours, len(own.usable & slots)) for _, own in able)
        if (demand := sum(core.values())) > supply:
            who = listed([tutor.name for tutor, _ in able]) if len(able) <= 4 else f"the {len(able):,} tutors"
            what = f"The minimums for {topic} need" if topic else "Min tutors needs"
            yield Count(
                core,
                f"{what} {count(demand, 'hour')} of tutoring over the week{_after_cuts(problem, core)}. "
                f"Within their availability, Max hours and the shift rules, {who} can give only {supply:,}.",
            )


def _cover_pay(problem: Problem, floors: Floors) -> Iterator[Count]:
    budget = problem.week.budget
    if budget is not None and (cost := _cheapest_cover(problem, floors)) > budget:
        core = {floor: need for floor, need in floors.items() if floor.rule != "hours"}
        yield Count(
            core,
            f"Having the minimum number of tutors on shift in every hour costs at least {money(cost)}"
            f"{_after_cuts(problem, core)}. The Weekly budget is {money(budget)}.",
        )


def subject(problem: Problem, floor: Floor, need: int) -> str:
    """Such as `Calculus needs 2 tutors`."""
    cut = f" (cut from {problem.wanted[floor]})" if need < problem.wanted[floor] else ""
    return f"{floor.topic or 'The service'} needs {count(need, 'tutor')}{cut}"


def _promised(problem: Problem, floors: Floors) -> list[int]:
    """The fewest hours that each tutor can legally work and reach their floor."""
    needs = {floor.tutor: need for floor, need in _of_hours(floors).items()}
    return [
        next((total for total in own.totals if total >= needs[n]), needs[n]) if n in needs else own.fixed_hours
        for n, own in enumerate(problem.choices)
    ]


def _promise(problem: Problem, core: Floors, hours: list[int]) -> str:
    whole = " in whole shifts" * (sum(hours) > sum(core.values()))
    pins = " (pinned and begun shifts included)" * any(problem.bare)
    cuts = _after_cuts(problem, core, ",")
    return f"Giving every tutor their Min hours{cuts} takes {count(sum(hours), 'hour')}{whole}{pins}"


def _after_cuts(problem: Problem, core: Floors, end: str = "") -> str:
    return f", even after the cuts allowed{end}" * any(need < problem.wanted[floor] for floor, need in core.items())


def _cheapest_cover(problem: Problem, floors: Floors) -> int:
    """Each hour needs as many tutors as its highest floor, and none is paid less than the lowest rate."""
    heads: dict[int, int] = {}
    for floor, need in floors.items():
        if floor.rule != "hours":
            heads[floor.slot] = max(need, heads.get(floor.slot, 0))
    return sum(heads.values()) * min((tutor.rate for tutor in problem.week.tutors), default=0)


def _pay(problem: Problem, hours: list[int]) -> int:
    return sum(tutor.rate * worked for tutor, worked in zip(problem.week.tutors, hours, strict=True))


def _of_hours(floors: Floors) -> dict[Floor, int]:
    return {floor: need for floor, need in floors.items() if floor.rule == "hours"}
