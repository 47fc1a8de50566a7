"""Coverage against budget."""

from collections.abc import Callable
from math import ceil

from .engines.climb_ladder import LadderClimb
from .engines.interface import engine_for, get_ready
from .engines.least_budget import least_budget_of_all, rounded_up, tier_at
from .english import money
from .problem import Deadline, Options, Problem
from .result import BudgetPoint, Progress
from .week import Schedule, Week

STEPS = 8  # at most, between the least budget and the greatest


def budget_curve(week: Week, options: Options, tell: Callable[[Progress], None] = lambda _: None) -> list[BudgetPoint]:
    """Solves a week at round budgets, from the least that gives any schedule to where money stops helping.

    The week's own budget is among them, unless its fixed shifts alone cost more.
    """
    get_ready(options, tell)
    deadline, problem = Deadline.after(options.time_limit), Problem(week)
    tell(Progress((), "Trying an unlimited budget"))
    unlimited = LadderClimb(engine_for(problem.with_budget(None), options))
    unlimited.try_quickly(deadline.share(0.3))
    if unlimited.best is None:
        unlimited.try_harder(deadline.share(0.3))
    richest, _ = unlimited.improve(deadline.share(0.1))
    if richest is None:
        return []

    tell(Progress((), "Looking for the least budget"))
    start: Schedule | None = None
    least = rounded_up(max(problem.audit(problem.bare).cost, richest.cost // STEPS))
    if richest.tier is not None:
        least, start = least_budget_of_all(problem, richest.schedule, options, deadline.share(0.15))
    budgets = round_budgets(least, richest.cost, week.budget)

    points = []
    for done, budget in enumerate(budgets):
        tell(Progress((), f"Trying a budget of {money(budget)} ({done + 1} of {len(budgets)})"))
        share = deadline.share(1 / (len(budgets) - done))
        # Money cannot buy an earlier tier than the unlimited budget reached.
        first = len(week.ladder) if richest.tier is None else richest.tier
        affordable = start if budget >= least else None
        known = richest.schedule if budget >= richest.cost else affordable
        climb = tier_at(problem, budget, known, options, share, first)
        if affordable is not None:
            climb.offer(affordable)
        found, _ = climb.improve(share)
        if found is not None:
            points.append(BudgetPoint(budget, found.tier, found.coverage, found.cost, found.shortfall_hours))
            start = found.schedule if found.tier is not None else start
    return points


def round_budgets(least: int, most: int, own: int | None) -> list[int]:
    """Picks the least budget, the week's own, and multiples of a round step not close to either, past the most."""
    steps = (figure * 10**power for power in range(20) for figure in (100, 200, 250, 300, 400, 500, 600, 800))
    step = next(step for step in steps if step % 100 == 0 and step * STEPS >= most - least)
    given = {least} if own is None else {least, own}
    multiples = range(step * ceil(least / step), most + step, step) if most > least else ()
    return sorted(given | {n for n in multiples if n >= most or all(abs(n - other) > step / 4 for other in given)})
