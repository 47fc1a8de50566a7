"""The ILP for one group of tutors in a repair, while everyone else is held still."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ortools.sat.python.cp_model import IntVar, LinearExpr

from ..audit import Audit, audit
from ..calendar import spans
from ..engines.ilp.cp_sat import run_cp_sat
from ..engines.ilp.model import Model, soft_minimums, whole_model
from ..engines.ilp.objective import Objective
from ..floors import Floor, Floors, Limits
from ..problem import Deadline, Options, Problem
from ..week import Schedule
from .likely_shifts import likely_shifts
from .prices import OFFER_ENDED, WITHIN_ALLOWANCE, Prices

GROUP_SECONDS = 1.0


class Proposal(NamedTuple):
    """What one group of tutors came up with in a round."""

    schedule: Schedule
    proved: bool  # to be the cheapest that the group can do


def propose(
    problem: Problem, prices: Prices, current: Audit, options: Options, deadline: Deadline, free: Sequence[int]
) -> Proposal:
    """Looks for the cheapest weeks for the free tutors."""
    part, floors = _part(problem, prices.floors, current, free)
    if (per_hour := problem.week.calendar.per_hour) > 1 and not problem.small:
        needed = spans(item.floor.slot for item in current.under(prices.floors) if item.floor.rule != "hours")
        likely = (
            likely_shifts(problem.choices[n], per_hour, prices.before[n] + current.schedule[n], needed) for n in free
        )
        part = replace(part, known_choices=tuple(likely))
    start = part.audit(tuple(current.schedule[n] for n in free))
    model = whole_model(part, {}, deadline)
    if (most_pay := problem.week.most_pay) is not None:
        model.cp.add(model.pay() <= most_pay - current.pay + start.pay)
    model.hint(start.schedule)
    measures = Objective(model, {}, start)
    lost = prices.goal - (current.coverage.met - start.coverage.met + measures.met)
    lost += _lost_next_week(model, prices, current, free)
    short = current.shortfall_slots - start.shortfall_slots + LinearExpr.sum(list(measures.missing.values()))
    lost_at_start = prices.goal - current.coverage.met + len(prices.lost_next_week(current))
    usual = prices.usual_shortfall
    model.cp.minimize(
        prices.floor * soft_minimums(model, floors, start)
        + LinearExpr.sum([_disturbance(model, at, n, prices, current) for at, n in enumerate(free)])
        + OFFER_ENDED * _offers_ended(model, prices, current, free)
        + WITHIN_ALLOWANCE * _above_zero(model, lost, lost_at_start)
        + prices.beyond * _above_zero(model, lost - prices.allowance, lost_at_start - prices.allowance)
        + prices.shortfall * _above_zero(model, short - usual, current.shortfall_slots - usual)
    )
    answer = run_cp_sat(model, replace(options, workers=1), deadline.share(1, GROUP_SECONDS))
    changed = dict(zip(free, answer.schedule or start.schedule, strict=True))
    return Proposal(tuple(changed.get(n, shifts) for n, shifts in enumerate(current.schedule)), answer.optimal)


def _part(problem: Problem, floors: Floors, current: Audit, free: Sequence[int]) -> tuple[Problem, Floors]:
    """Gives a week of the free tutors alone, which asks for what the others leave over."""
    week, place = problem.week, {n: at for at, n in enumerate(free)}
    tutors = tuple(week.tutors[n] for n in free)
    own = audit(replace(week, tutors=tutors), tuple(current.schedule[n] for n in free), problem.limits)
    cover, staff = current.cover - own.cover, current.staff - own.staff

    def left(needs: Floors) -> Floors:
        found: dict[Floor, int] = {}
        for floor, need in needs.items():
            if floor.rule != "hours":
                found[floor] = need - (cover[floor.topic, floor.slot] if floor.topic else staff[floor.slot])
            elif floor.tutor in place:
                found[floor._replace(tutor=place[floor.tutor])] = need
        return {floor: need for floor, need in found.items() if need > 0}

    rest = replace(
        own.week,
        targets={key: target - cover[key] for key, target in week.targets.items() if target > cover[key]},
        max_staff={slot: max(0, most - staff[slot]) for slot, most in week.max_staff.items()},
        budget=None,  # what is left of it need not be whole cents, so `propose` keeps it
    )
    wanted = left(problem.wanted)
    return Problem(rest, tuple(problem.choices[n] for n in free), Limits(wanted, wanted)), left(floors)


def _disturbance(model: Model, at: int, n: int, prices: Prices, current: Audit) -> LinearExpr:
    """Prices the changes to one tutor, who is number `n` in the week and number `at` in the model."""
    had = model.week.inside(prices.before[n])
    taken = {slot: ~on for slot, on in model.on[at].items() if slot in had}
    added = [on for slot, on in model.on[at].items() if slot not in had]
    hours_taken = LinearExpr.weighted_sum(list(taken.values()), [prices.weight(n, slot) for slot in taken])
    price = prices.taken * hours_taken + prices.added * LinearExpr.sum(added)
    if n in prices.excused or had - model.on[at].keys() - model.fixed[at]:
        return price
    disturbed = model.cp.new_bool_var("")
    model.cp.add_hint(disturbed, current.schedule[n] != prices.before[n])
    for change in (*taken.values(), *added):
        model.cp.add_implication(change, disturbed)
    return price + prices.person * disturbed


def _offers_ended(model: Model, prices: Prices, current: Audit, free: Sequence[int]) -> LinearExpr:
    """Counts the free tutors' shifts that are on offer, and that lose a slot or gain one at either end."""
    ended = []
    for n, shift in sorted(each for each in prices.on_offer if each[0] in free):
        on = model.on[free.index(n)]
        ended.append(model.cp.new_bool_var(""))
        model.cp.add_hint(ended[-1], shift not in current.schedule[n])
        for slot in range(shift.start - 1, shift.end + 1):
            if slot in on:
                model.cp.add_implication(~on[slot] if slot in shift.slots else on[slot], ended[-1])
    return LinearExpr.sum(ended)


def _lost_next_week(model: Model, prices: Prices, current: Audit, free: Sequence[int]) -> LinearExpr:
    """Counts the Targets of next week that published tails met, and that too few tutors are now on shift to meet."""
    last, lost = model.week.size - 1, []
    for target in prices.tail_targets:
        held_still = sum(last in current.worked[n] for n in target.tutors.difference(free))
        chosen = [model.on[at][last] for at, n in enumerate(free) if n in target.tutors and last in model.on[at]]
        lost.append(model.cp.new_bool_var(""))
        model.cp.add_hint(lost[-1], target.on_shift(current) < target.need)
        model.cp.add(LinearExpr.sum(chosen) + held_still + target.need * lost[-1] >= target.need)
    return LinearExpr.sum(lost)


def _above_zero(model: Model, amount: LinearExpr, at_start: int) -> IntVar:
    excess = model.cp.new_int_var(0, 10**6, "")
    model.cp.add(excess >= amount)
    model.cp.add_hint(excess, max(0, at_start))
    return excess
