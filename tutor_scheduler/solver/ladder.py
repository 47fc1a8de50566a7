"""Algorithm 1: find the first tier that can hold, then the best schedule in it. See docs/solver.md."""

import time
from collections.abc import Callable

from .climbing import AuditError, Climb
from .engines import engine_for, get_ready
from .problem import Deadline, Options, Problem
from .result import Progress, Result
from .week import Week

__all__ = ["AuditError", "solve"]

AUDIT_SECONDS = 2e-4  # for each tutor: kept back from the time limit for the last audit


def solve(week: Week, options: Options, tell: Callable[[Progress], None] = lambda _: None) -> Result:
    get_ready(options, tell)
    started = time.monotonic()
    deadline = Deadline.after(max(options.time_limit / 2, options.time_limit - AUDIT_SECONDS * len(week.tutors)))
    climb = Climb(engine_for(Problem(week), options), tell)
    climb.scout(deadline)
    climb.settle(deadline)
    last, improved = climb.improve(deadline)

    decided = all(attempt.outcome != "undecided" for attempt in climb.attempts)
    result = Result(
        options.engine,
        climb.attempts,
        climb.best,
        time.monotonic() - started,
        optimal=improved is not None and improved.optimal and decided,
        bound=improved.bound if improved else None,
        closest=None if climb.best else last,
    )
    return result
