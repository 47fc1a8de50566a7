"""Lowers a repair's price with the ILP, on a few tutors at a time while everyone else is held still."""

from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import partial
from random import Random

from ortools.sat.python.cp_model import IntVar, LinearExpr

from ..audit import Audit, audit
from ..floors import Floor, Floors, Limits
from ..ilp.model import Model, OutOfTimeError, soft_minimums, whole_model
from ..ilp.objective import Objective
from ..ilp.solving import run
from ..problem import Deadline, Options, Problem
from ..week import Schedule, TopicHour
from .prices import FIRST_FLOOR, FLOOR, WITHIN_ALLOWANCE, Prices

STEP = 1.0  # seconds for one round
PATIENCE = 10  # rounds in a row that may bring nothing
FIRST_SIZE = 12  # tutors
RAISE = 2


def cheapest(problem: Problem, prices: Prices, start: Schedule, options: Options, deadline: Deadline) -> Audit:
    """A broken floor is cheap at first and dearer each round, so that it is mended by whoever can do so best."""
    random, now, idle = Random(options.seed), problem.audit(start), 0
    everyone, best = len(problem.choices), now
    size = float(everyone if problem.small else FIRST_SIZE)
    asked = replace(prices, floor=FIRST_FLOOR) if prices.missing(now) and not problem.small else prices
    with suppress(OutOfTimeError), ThreadPoolExecutor(options.workers) as pool:
        while idle < PATIENCE and prices.of(best):
            groups = {_chosen(problem, prices, now, round(size), random) for _ in range(options.workers)}
            answers = list(pool.map(partial(_solved, problem, asked, now, options, deadline), sorted(groups)))
            now = min([*(problem.audit(schedule) for schedule, _ in answers), now], key=asked.of)
            idle = 0 if prices.of(now) < prices.of(best) or asked != prices else idle + 1
            best = min(now, best, key=prices.of)
            proved = all(proved for _, proved in answers)
            if proved and round(size) >= everyone and asked == prices:
                break
            size = max(4.0, size * (1.2 if proved else 0.8))
            asked = replace(asked, floor=min(FLOOR, RAISE * asked.floor)) if prices.missing(now) else prices
    return best


def _chosen(problem: Problem, prices: Prices, now: Audit, size: int, random: Random) -> tuple[int, ...]:
    """Up to two thirds are disturbed already or under their hours. Most others look useful, and a few free money."""
    week, under = problem.week, now.under(prices.floors)
    worth: Counter[TopicHour] = Counter(key for key, target in week.targets.items() if now.cover[key] == target - 1)
    worth.update({(item.floor.topic, item.floor.slot): 5 for item in now.shortfall})
    worth.update({(item.floor.topic, item.floor.slot): 100 for item in under})

    def promise(n: int) -> float:
        tutor, idle = week.tutors[n], problem.choices[n].usable - now.worked[n]
        gains = sorted(
            (sum(worth.get((topic, slot), 0) for topic in ("", *tutor.topics)) for slot in idle), reverse=True
        )
        return sum(gains[: max(1, tutor.max_hours - len(now.worked[n]))]) * random.lognormvariate(0, 0.7)

    needy = {item.floor.tutor for item in under if item.floor.rule == "hours"}
    involved = sorted(needy | prices.excused | prices.disturbed(now.schedule))
    useful = sorted(range(len(week.tutors)), key=promise, reverse=True)
    anyone = random.sample(useful, min(len(useful), 1 + size // 5))
    return tuple(
        sorted([*dict.fromkeys([*random.sample(involved, min(len(involved), 2 * size // 3)), *anyone, *useful])][:size])
    )


def _solved(
    problem: Problem, prices: Prices, now: Audit, options: Options, deadline: Deadline, free: Sequence[int]
) -> tuple[Schedule, bool]:
    """The cheapest weeks for the free tutors, and whether that is proved."""
    part, floors = _part(problem, prices.floors, now, free)
    start = part.audit(tuple(now.schedule[n] for n in free))
    model = whole_model(part, {}, deadline)
    model.hint(start.schedule)
    measures = Objective(model, {}, start)
    lost = prices.goal - (now.coverage.met - start.coverage.met + measures.met)
    short = now.shortfall_hours - start.shortfall_hours + LinearExpr.sum(list(measures.missing.values()))
    model.cp.minimize(
        prices.floor * soft_minimums(model, floors, start)
        + LinearExpr.sum([_disturbance(model, at, n, prices, now) for at, n in enumerate(free)])
        + WITHIN_ALLOWANCE * _above_zero(model, lost, prices.goal - now.coverage.met)
        + prices.beyond * _above_zero(model, lost - prices.allowance, prices.goal - now.coverage.met - prices.allowance)
        + prices.shortfall
        * _above_zero(model, short - prices.usual_shortfall, now.shortfall_hours - prices.usual_shortfall)
    )
    answer = run(model, replace(options, workers=1), deadline.share(1, STEP))
    changed = dict(zip(free, answer.schedule or start.schedule, strict=True))
    return tuple(changed.get(n, shifts) for n, shifts in enumerate(now.schedule)), answer.optimal


def _part(problem: Problem, floors: Floors, now: Audit, free: Sequence[int]) -> tuple[Problem, Floors]:
    """A week of the free tutors alone, which asks for what the others leave over."""
    week, place = problem.week, {n: at for at, n in enumerate(free)}
    tutors = tuple(week.tutors[n] for n in free)
    own = audit(replace(week, tutors=tutors), tuple(now.schedule[n] for n in free), problem.limits)
    cover, staff = now.cover - own.cover, now.staff - own.staff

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
        budget=None if week.budget is None else week.budget - now.cost + own.cost,
    )
    wanted = left(problem.wanted)
    return Problem(rest, tuple(problem.choices[n] for n in free), Limits(wanted, wanted)), left(floors)


def _disturbance(model: Model, at: int, n: int, prices: Prices, now: Audit) -> LinearExpr:
    had = {slot for shift in prices.before[n] for slot in shift.slots}
    taken = [~on for slot, on in model.on[at].items() if slot in had]
    added = [on for slot, on in model.on[at].items() if slot not in had]
    price = prices.taken * LinearExpr.sum(taken) + prices.added * LinearExpr.sum(added)
    if n in prices.excused or had - model.on[at].keys() - model.fixed[at]:
        return price
    disturbed = model.cp.new_bool_var("")
    model.cp.add_hint(disturbed, now.schedule[n] != prices.before[n])
    for change in (*taken, *added):
        model.cp.add_implication(change, disturbed)
    return price + prices.person * disturbed


def _above_zero(model: Model, amount: LinearExpr, at_start: int) -> IntVar:
    excess = model.cp.new_int_var(0, 10**6, "")
    model.cp.add(excess >= amount)
    model.cp.add_hint(excess, max(0, at_start))
    return excess
