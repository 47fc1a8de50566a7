"""Improves a schedule until more search would gain little, for a solve that was given no time limit.

The size of the week sets the length of the usual round. What is left to gain falls with about the square root of the
time, so a glimpse and that round predict it. A hard week or a slow host then gets longer rounds.
"""

import time
from collections.abc import Callable
from math import sqrt

from ..floors import Floors
from ..problem import Deadline
from ..search import Search
from ..week import Schedule
from .usual_time import usual_seconds

GLIMPSE = 400  # sweeps
GROWTH = 3  # the least by which a round is longer than the one before
NEGLIGIBLE = 0.35  # points, as predicted. The prediction runs high, and less than half of that is really left.
LUCK = 1  # Targets, by which two equal rounds may differ


def improve_until_done(
    search: Search, floors: Floors, start: Schedule, deadline: Deadline, clock: Callable[[], float] = time.monotonic
) -> Schedule:
    problem, week = search.problem, search.problem.week
    targets = max(1, week.calendar.to_hours(len(week.targets)))

    def improved(schedule: Schedule, seconds: float) -> Schedule:
        return search.improve(floors, deadline.share(1, seconds), schedule).closest or schedule

    seconds = usual_seconds(problem)
    if problem.values:  # one of several tries at steadiness and fairness, each from the one before
        return improved(start, seconds / 2)
    began = clock()
    best = search.improve(floors, deadline, start, GLIMPSE).closest or start
    earlier_seconds = clock() - began
    seconds = max(seconds, GROWTH * earlier_seconds)
    while deadline.left:
        earlier, best = best, improved(best, seconds)
        gained = 100 * float(problem.audit(best).score - problem.audit(earlier).score - LUCK) / targets
        if gained / (sqrt(seconds / earlier_seconds) - 1) <= NEGLIGIBLE:
            break
        earlier_seconds, seconds = seconds, seconds * GROWTH
    return best
