"""Finds the tier that a published week can keep, and the quietest way to keep it."""

import time
from collections.abc import Callable

from ..audit import Audit, audit
from ..climbing import AuditError, Climb
from ..engines import engine_for, get_ready
from ..floors import Floors
from ..problem import Deadline, Options, Problem
from ..result import Attempt, Progress, Result
from ..week import Schedule, Week
from .prices import Prices, prices
from .rounds import cheapest
from .salvage import salvaged, tolerating
from .values import Published, Repairs

MANY = 6  # people disturbed, or a third of a smaller team
CLEARLY_FEWER = 2 / 3


def repair(
    week: Week, published: Published, options: Options, tell: Callable[[Progress], None] = lambda _: None
) -> Repairs:
    get_ready(options, tell)
    started, deadline = time.monotonic(), Deadline.after(options.time_limit)
    problem = Problem(tolerating(week, published))
    if problem.audit(problem.bare).breaches:
        return Repairs(Result(options.engine, (), None, 0))
    start = problem.audit(salvaged(problem, published.schedule))
    attempts, tier, legal = _climb(problem, published, start, options, deadline.share(0.4), tell)

    def result(found: Audit, attempts: tuple[Attempt, ...]) -> Result:
        if found.breaches:
            raise AuditError(found.breaches[0].message)
        shown = found if problem.week is week else audit(week, found.schedule)
        best, closest = (None, shown) if shown.tier is None else (shown, None)
        return Result(options.engine, attempts, best, time.monotonic() - started, closest=closest)

    tell(Progress(attempts, "Looking for the smallest change"))
    priced = prices(published, problem.audit(published.schedule), {} if tier is None else problem.floors(tier))
    best = cheapest(problem, priced, start.schedule, options, deadline.share(0.6))
    if legal is not None and priced.missing(best):  # so work back from any schedule that holds the tier
        best = cheapest(problem, priced, legal, options, deadline.share(0.6))

    disturbed = len(priced.disturbed(best.schedule))
    if disturbed < min(MANY, max(2, len(week.tutors) / 3)):
        return Repairs(result(best, attempts))
    tell(Progress(attempts, "Looking for a quieter repair"))
    eased = priced.quieter(_next_floors(problem, tier, start, priced))
    quiet = cheapest(problem, eased, start.schedule, options, deadline)
    worth_it = not eased.missing(quiet) and len(eased.disturbed(quiet.schedule)) <= CLEARLY_FEWER * disturbed
    return Repairs(result(best, attempts), result(quiet, ()) if worth_it and quiet.tier is not None else None)


def _climb(
    problem: Problem,
    published: Published,
    start: Audit,
    options: Options,
    deadline: Deadline,
    tell: Callable[[Progress], None],
) -> tuple[tuple[Attempt, ...], int | None, Schedule | None]:
    """From the published tier on: the attempts, the first tier that can hold, and a schedule that holds it."""
    first = published.tier
    if first is None or first >= len(problem.week.ladder):
        return (), None, None
    if not start.under(problem.floors(first)):
        return (Attempt(first, "feasible", 0),), first, start.schedule
    climb = Climb(engine_for(problem, options), tell)
    climb.offer(start.schedule)
    climb.scout(deadline, first)
    climb.settle(deadline)
    if climb.best is None or climb.tier is None:
        return climb.attempts, None, None
    tier = first if not climb.best.under(problem.floors(first)) else climb.tier
    return climb.attempts or (Attempt(tier, "feasible", 0),), tier, climb.best.schedule


def _next_floors(problem: Problem, tier: int | None, start: Audit, priced: Prices) -> Floors:
    """Of the next tier that asks less of what is left of the week. The tiers are not nested, so some ask no less."""
    later = (problem.floors(n) for n in (range(tier + 1, len(problem.week.ladder)) if tier is not None else ()))
    easier = (floors for floors in later if priced.quieter(floors).missing(start) < priced.missing(start))
    return next(easier, priced.floors)
