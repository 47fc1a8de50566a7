"""Algorithm 1: find the first tier that can hold, then the best schedule in it. See docs/solver.md."""

import time
from collections.abc import Callable
from dataclasses import replace

from .engines.climb_ladder import AuditError, LadderClimb
from .engines.interface import engine_for, get_ready
from .explain.advice import advice
from .explain.lowered_minimums import lowered_advice
from .explain.reasons import reasons
from .fairness.trade import improve_fairly
from .longer_tails import with_longer_tails
from .problem import Deadline, Options, Problem
from .result import Progress, Result
from .week import Week

__all__ = ["AuditError", "solve"]

AUDIT_SECONDS = 2e-4  # for each tutor: kept back from the time limit for the last audit


def solve(week: Week, options: Options, tell: Callable[[Progress], None] = lambda _: None) -> Result:
    """Finds the first tier that can hold and the best schedule in it. `tell` is called with each step's progress."""
    get_ready(options, tell)
    started = time.monotonic()
    deadline = Deadline.after(max(options.time_limit / 2, options.time_limit - AUDIT_SECONDS * len(week.tutors)))
    climb = LadderClimb(engine_for(Problem(week), options), tell)
    climb.try_quickly(deadline)
    climb.try_harder(deadline)
    traded = improve_fairly(climb, options, deadline)
    found, baseline, improved = traded.found and with_longer_tails(traded.found), traded.baseline, traded.improved
    has_tier = found is not None and found.tier is not None
    has_best_score = found is not None and baseline is not None and found.score >= baseline.score

    result = Result(
        options.engine,
        climb.attempts,
        found if has_tier else None,
        time.monotonic() - started,
        optimal=improved is not None and improved.optimal and climb.decided and has_best_score,
        bound=improved.bound if improved else None,
        closest=None if has_tier else found,
        without_fairness=traded.without_fairness,
    )
    return explained(result, climb, options, tell)


def explained(result: Result, climb: LadderClimb, options: Options, tell: Callable[[Progress], None]) -> Result:
    """Adds to a result why rules had to give way, and what would help, if the options ask for that."""
    if not options.explain or (climb.tier == 0 and not climb.problem.limits.lowered):
        return result
    settled = f"Coverage is {result.best.coverage}. " if result.best else ""
    if result.best and climb.tier == 0:
        tell(Progress(result.attempts, f"{settled}Trying what would help", unexplained=result))
        return replace(result, advice=lowered_advice(climb.problem, result.best))
    deadline = Deadline.after(allowance(climb.problem.week, options))
    tell(Progress(result.attempts, f"{settled}Working out why rules had to give way", unexplained=result))
    failed = [attempt.tier for attempt in result.attempts if attempt.outcome == "infeasible"]
    why = reasons(climb.problem, failed, climb.cores, options, deadline.share(0.4))
    tell(Progress(result.attempts, f"{settled}Trying what would help"))
    return replace(result, reasons=why, advice=advice(climb, why, options, deadline))


def allowance(week: Week, options: Options) -> float:
    """Gives the most seconds that explanations may take, beyond the time limit. Finer steps take longer to try."""
    return min(8.0, 4 + options.time_limit / 15 + len(week.tutors) / 250) * week.calendar.per_hour
