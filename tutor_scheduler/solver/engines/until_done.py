"""Improves a schedule until more search would gain little, for a solve that was given no time limit.

The work is counted in sweeps, so it grows with the week, and a slow host gets the same schedule as a fast one.
What is left to gain falls with about the square root of the sweeps, so two rounds of known length predict it.
"""

from math import sqrt

from ..floors import Floors
from ..problem import Deadline
from ..search import Search
from ..week import Schedule

GLIMPSE, USUAL = 500, 10_000  # sweeps
GROWTH = 3  # of each round after the usual one
NEGLIGIBLE = 0.2  # points, as predicted. The prediction runs high, and about half of that is really left.
LUCK = 1  # Targets, by which two equal rounds may differ


def improve_until_done(search: Search, floors: Floors, start: Schedule, deadline: Deadline) -> Schedule:
    problem, week = search.problem, search.problem.week
    targets = max(1, week.calendar.to_hours(len(week.targets)))

    def improved(schedule: Schedule, sweeps: int) -> Schedule:
        return search.improve(floors, deadline, schedule, sweeps).closest or schedule

    if problem.values:  # one of several tries at steadiness and fairness, each from the one before
        return improved(start, USUAL // 2)
    best, earlier_sweeps, sweeps = improved(start, GLIMPSE), GLIMPSE, USUAL
    while deadline.left:
        earlier, best = best, improved(best, sweeps)
        gained = 100 * float(problem.audit(best).score - problem.audit(earlier).score - LUCK) / targets
        if gained / (sqrt(sweeps / earlier_sweeps) - 1) <= NEGLIGIBLE:
            break
        earlier_sweeps, sweeps = sweeps, sweeps * GROWTH
    return best
