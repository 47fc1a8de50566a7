"""The least budget that reaches a tier."""

from ..problem import Deadline, Options, Problem
from ..week import Schedule
from .climb_ladder import LadderClimb, implies
from .interface import engine_for

# A solve finds a schedule only if there is a little slack in the budget.
MARGIN = 1  # percent


def least_budget(
    problem: Problem, tier: int, start: Schedule, options: Options, deadline: Deadline
) -> tuple[int, Schedule]:
    """Finds a round budget for a tier, and a schedule that proves it enough. `start` is in the tier at any cost."""
    unlimited = problem.floors_only()
    cheapest = engine_for(unlimited, options).cheapen(problem.floors(tier), start, deadline)
    cost = unlimited.audit(cheapest).cost
    return rounded_up(cost + cost * MARGIN // 100), cheapest


def least_budget_of_all(
    problem: Problem, start: Schedule, options: Options, deadline: Deadline
) -> tuple[int, Schedule]:
    """Finds the least budget for any schedule. Only the tiers that no other relaxes further need a look."""
    ladder = [problem.floors(tier) for tier in range(len(problem.week.ladder))]
    loosest = [
        tier
        for tier, floors in enumerate(ladder)
        if not any(implies(floors, other) and (n < tier or other != floors) for n, other in enumerate(ladder))
    ]
    unlimited, known = problem.floors_only(), problem.audit(start)
    found = []
    for done, tier in enumerate(loosest):
        share = deadline.share(1 / (len(loosest) - done))
        legal = start if not known.under(ladder[tier]) else None
        if legal is None:
            legal = engine_for(unlimited, options).try_quickly(ladder[tier], share.share(0.5)).schedule
        if legal is not None:
            found.append(least_budget(problem, tier, legal, options, share))
    return min(found)


def tier_at(
    problem: Problem, budget: int | None, known: Schedule | None, options: Options, deadline: Deadline, first: int = 0
) -> LadderClimb:
    """Finds the first tier that is easily reached on a budget. `known` is a schedule within it."""
    climb = LadderClimb(engine_for(problem.with_budget(budget), options))
    if known is not None:
        climb.offer(known)
    climb.try_quickly(deadline, first)
    return climb


def rounded_up(cents: int) -> int:
    """Rounds up to three figures, and to whole units of money."""
    step: int = 10 ** max(2, len(str(cents)) - 3)
    return -(-cents // step) * step
