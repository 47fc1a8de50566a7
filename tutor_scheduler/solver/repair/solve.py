"""Finds the tier that a published week can keep, and the quietest way to keep it."""

import time
from collections.abc import Callable
from dataclasses import replace
from threading import Event

from ..audit import Audit, audit
from ..engines.climb_ladder import AuditError, LadderClimb
from ..engines.interface import engine_for, get_ready
from ..floors import Floors
from ..longer_tails import with_longer_tails
from ..problem import Deadline, Options, Problem
from ..result import Attempt, Progress, Result
from ..week import Week
from .group_search import cheapest
from .prices import Prices, prices
from .result import Repairs, WeekToRepair
from .salvage import salvaged, tolerating

MANY = 6  # people disturbed, or a third of a smaller team
CLEARLY_FEWER = 2 / 3


def repair(
    week: Week,
    published: WeekToRepair,
    options: Options,
    tell: Callable[[Progress], None] = lambda _: None,
    *,
    called_off: Event | None = None,
) -> Repairs:
    """Repairs a week by steps from its published shifts, and never from a schedule that was solved afresh.

    When time runs out, or `called_off` is set, the answer is the repair in hand, at a later tier if need be.
    """
    get_ready(options, tell)
    started = time.monotonic()
    deadline = Deadline(started + options.time_limit, called_off)
    problem = Problem(tolerating(week, published))
    if problem.audit(problem.bare).breaches:
        return Repairs(Result(options.engine, attempts=(), best=None, seconds=0))
    start = problem.audit(salvaged(problem, published))
    attempts, tier = _climb(problem, published, start, options, deadline.share(0.4), tell)

    def result(found: Audit, attempts: tuple[Attempt, ...]) -> Result:
        if week.room_next_week.is_published:  # otherwise a guess at next week would count as a change
            found = with_longer_tails(found)
        if found.breaches:
            raise AuditError(found.breaches[0].message)
        shown = found if problem.week is week else audit(week, found.schedule)
        best, closest = (None, shown) if shown.tier is None else (shown, None)
        return Result(options.engine, attempts, best, time.monotonic() - started, closest=closest)

    tell(Progress(attempts, "Looking for the smallest change"))
    priced = prices(published, problem.audit(published.schedule), {} if tier is None else problem.floors(tier))
    best, cut_short = cheapest(problem, priced, start.schedule, options, deadline.share(0.6), overtime=deadline)
    attempts = _restated(attempts, problem, best)

    quieter = None
    disturbed = len(priced.disturbed(best.schedule))
    if disturbed >= min(MANY, max(2, len(week.tutors) / 3)):
        tell(Progress(attempts, "Looking for a quieter repair"))
        eased = priced.quieter(_next_floors(problem, tier, start, priced))
        quiet = cheapest(problem, eased, start.schedule, options, deadline).found
        moves_fewer = len(eased.disturbed(quiet.schedule)) <= CLEARLY_FEWER * disturbed
        if moves_fewer and not eased.missing(quiet) and quiet.tier is not None:
            quieter = result(quiet, attempts=())
    return Repairs(result(best, attempts), quieter, cut_short)


def _climb(
    problem: Problem,
    published: WeekToRepair,
    start: Audit,
    options: Options,
    deadline: Deadline,
    tell: Callable[[Progress], None],
) -> tuple[tuple[Attempt, ...], int | None]:
    """Tries the tiers from the published one on, and gives the attempts and the first tier that can hold.

    The schedule that proves it is left behind, because it owes nothing to the published one.
    """
    first = published.tier
    if first is None or first >= len(problem.week.ladder):
        return (), None
    if not start.under(problem.floors(first)):
        return (Attempt(first, "feasible", seconds=0),), first
    climb = LadderClimb(engine_for(problem, options), tell)
    climb.offer(start.schedule)
    climb.try_quickly(deadline, first)
    climb.try_harder(deadline)
    if climb.best is None or climb.tier is None:
        return climb.attempts, None
    tier = first if not climb.best.under(problem.floors(first)) else climb.tier
    return climb.attempts or (Attempt(tier, "feasible", seconds=0),), tier


def _restated(attempts: tuple[Attempt, ...], problem: Problem, found: Audit) -> tuple[Attempt, ...]:
    """Restates the attempts for a repair: a tier is feasible if it keeps it, and else undecided unless ruled out."""
    restated: list[Attempt] = []
    for attempt in attempts:
        if not found.under(problem.floors(attempt.tier)):
            return (*restated, replace(attempt, outcome="feasible"))
        restated.append(attempt if attempt.outcome == "infeasible" else replace(attempt, outcome="undecided"))
    if attempts and found.tier is not None:
        restated.append(Attempt(found.tier, "feasible", seconds=0))
    return tuple(restated)


def _next_floors(problem: Problem, tier: int | None, start: Audit, priced: Prices) -> Floors:
    """Gives the floors of the next tier that asks less of the rest of the week. Some later tiers do not."""
    later = (problem.floors(n) for n in (range(tier + 1, len(problem.week.ladder)) if tier is not None else ()))
    easier = (floors for floors in later if priced.quieter(floors).missing(start) < priced.missing(start))
    return next(easier, priced.floors)
