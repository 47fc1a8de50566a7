"""Proofs by arithmetic that floors cannot hold. They take milliseconds, and say themselves what is wrong."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from ..calendar import spans
from ..english import count, listed, money
from ..floors import Floor, Floors
from ..problem import Problem


@dataclass(frozen=True)
class CountingProof:
    core: Floors  # the floors that were counted
    message: str


def counting_proof(problem: Problem, floors: Floors) -> CountingProof | None:
    """Gives the first proof that the floors cannot hold, or None if counting shows nothing."""
    proofs = (
        _fixed_shifts_over_budget,
        _min_hours_over_budget,
        _floor_over_max_tutors,
        _min_hours_over_max_tutors,
        _too_few_tutor_hours,
        _hourly_floors_over_budget,
    )
    return next((found for proof in proofs for found in proof(problem, floors)), None)


def least_cost(problem: Problem, floors: Floors) -> int:
    """Gives a lower bound on the cost of any schedule within the floors."""
    return max(_cost(problem, _least_hours(problem, floors)), _least_hourly_cost(problem, floors))


def _fixed_shifts_over_budget(problem: Problem, _: Floors) -> Iterator[CountingProof]:
    budget, cost = problem.week.budget, _cost(problem, _least_hours(problem, {}))
    if budget is not None and cost > budget:
        what = "Shifts that are pinned or already worked"
        yield CountingProof({}, f"{what} cost {money(cost)}, and the Weekly budget is {money(budget)}.")


def _min_hours_over_budget(problem: Problem, floors: Floors) -> Iterator[CountingProof]:
    budget, hours = problem.week.budget, _least_hours(problem, floors)
    if budget is not None and (cost := _cost(problem, hours)) > budget:
        core = _min_hours_floors(floors)
        message = (
            f"{_min_hours_text(problem, core, hours)}, which cost {money(cost)}. The Weekly budget is {money(budget)}."
        )
        yield CountingProof(core, message)


def _floor_over_max_tutors(problem: Problem, floors: Floors) -> Iterator[CountingProof]:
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
        message = f"{need_text(problem, floor, need)} on {when}, but Max tutors is {most} then."
        if fixed.staff[floor.slot] > got:
            message += " Pinned or begun shifts in other topics take up places."
        yield CountingProof(dict.fromkeys(alike, need), message)


def _min_hours_over_max_tutors(problem: Problem, floors: Floors) -> Iterator[CountingProof]:
    hours, fixed = _least_hours(problem, floors), _least_hours(problem, {})
    core = _min_hours_floors(floors)
    offered = Counter(slot for floor in core for slot in problem.choices[floor.tutor].usable)
    room = sum(fixed) + sum(min(tutors, problem.room.get(slot, tutors)) for slot, tutors in offered.items())
    if sum(hours) > room:
        only = problem.week.calendar.hours_figure(room)
        yield CountingProof(
            core, f"{_min_hours_text(problem, core, hours)}, but Max tutors leaves room for only {only}."
        )


def _too_few_tutor_hours(problem: Problem, floors: Floors) -> Iterator[CountingProof]:
    calendar = problem.week.calendar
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
            yield CountingProof(
                core,
                f"{what} {calendar.duration(demand)} of tutoring over the week{_after_cuts(problem, core)}. "
                f"Within their availability, Max hours and the shift rules, "
                f"{who} can give only {calendar.hours_figure(supply)}.",
            )


def _hourly_floors_over_budget(problem: Problem, floors: Floors) -> Iterator[CountingProof]:
    budget = problem.week.budget
    if budget is not None and (cost := _least_hourly_cost(problem, floors)) > budget:
        core = {floor: need for floor, need in floors.items() if floor.rule != "hours"}
        yield CountingProof(
            core,
            f"Having the minimum number of tutors on shift in every hour costs at least {money(cost)}"
            f"{_after_cuts(problem, core)}. The Weekly budget is {money(budget)}.",
        )


def need_text(problem: Problem, floor: Floor, need: int) -> str:
    """Words an hourly floor, such as `Calculus needs 2 tutors`."""
    cut = f" (cut from {problem.wanted[floor]})" if need < problem.wanted[floor] else ""
    return f"{floor.topic or 'The service'} needs {count(need, 'tutor')}{cut}"


def _least_hours(problem: Problem, floors: Floors) -> list[int]:
    """Gives the fewest hours that each tutor can legally work and reach their floor."""
    needs = {floor.tutor: need for floor, need in _min_hours_floors(floors).items()}
    return [
        next((total for total in own.totals if total >= needs[n]), needs[n]) if n in needs else own.fixed_hours
        for n, own in enumerate(problem.choices)
    ]


def _min_hours_text(problem: Problem, core: Floors, hours: list[int]) -> str:
    total = problem.week.calendar.duration(sum(hours))
    text = f"Giving every tutor their Min hours{_after_cuts(problem, core, end=',')} takes {total}"
    if sum(hours) > sum(core.values()):
        text += " in whole shifts"
    if any(problem.bare):
        text += " (pinned and begun shifts included)"
    return text


def _after_cuts(problem: Problem, core: Floors, end: str = "") -> str:
    has_cuts = any(need < problem.wanted[floor] for floor, need in core.items())
    return f", even after the cuts allowed{end}" if has_cuts else ""


def _least_hourly_cost(problem: Problem, floors: Floors) -> int:
    """Bounds the cost from below: each hour needs its highest floor of tutors, at the lowest rate or more."""
    heads: dict[int, int] = {}
    for floor, need in floors.items():
        if floor.rule != "hours":
            heads[floor.slot] = max(need, heads.get(floor.slot, 0))
    return problem.week.cents(sum(heads.values()) * min((tutor.rate for tutor in problem.week.tutors), default=0))


def _cost(problem: Problem, hours: list[int]) -> int:
    week = problem.week
    return week.cents(sum(tutor.rate * worked for tutor, worked in zip(week.tutors, hours, strict=True)))


def _min_hours_floors(floors: Floors) -> dict[Floor, int]:
    return {floor: need for floor, need in floors.items() if floor.rule == "hours"}
