"""Algorithm 1: find the first tier that can hold, then the best schedule in it."""

import time
from collections.abc import Callable
from dataclasses import replace

from .audit import Audit
from .ilp.engine import IlpEngine
from .problem import Deadline, Options, Problem
from .result import Attempt, Progress, Result
from .week import Schedule, Week

# The part of the remaining time that one tier may take to be decided.
TIER_SHARE = 0.5


class AuditError(Exception):
    """An engine gave a schedule that breaks a rule. This is a bug, and the schedule is never used."""


def solve(week: Week, options: Options, tell: Callable[[Progress], None] = lambda _: None) -> Result:
    started, deadline = time.monotonic(), Deadline.after(options.time_limit)
    problem = Problem(week)
    engine = IlpEngine(problem, options)
    attempts: list[Attempt] = []
    for tier in range(len(week.ladder)):
        tell(Progress(tuple(attempts), f"Trying tier {tier}"))
        began = time.monotonic()
        verdict = engine.decide(problem.floors(tier), deadline.share(TIER_SHARE))
        attempts.append(Attempt(tier, verdict.outcome, time.monotonic() - began))
        if verdict.schedule is not None:
            break
    else:
        return Result(options.engine, tuple(attempts), None, time.monotonic() - started)

    tell(Progress(tuple(attempts), "Improving the schedule"))
    improved = engine.improve(problem.floors(tier), verdict.schedule, deadline)
    found = [_checked(problem, schedule, tier) for schedule in (improved.schedule, verdict.schedule)]
    best = max(found, key=lambda audit: (-(audit.tier or 0), audit.merit))
    # A schedule is a proof for the tier that it satisfies, even one that had been left undecided.
    attempts = [replace(attempt, outcome="feasible") if attempt.tier == best.tier else attempt for attempt in attempts]
    return Result(options.engine, tuple(attempts), best, time.monotonic() - started, improved.optimal, improved.bound)


def _checked(problem: Problem, schedule: Schedule, tier: int) -> Audit:
    found = problem.audit(schedule)
    if found.breaches or found.under(problem.floors(tier)):
        raise AuditError(found.breaches[0].message if found.breaches else f"The floors of tier {tier} do not hold.")
    return found
