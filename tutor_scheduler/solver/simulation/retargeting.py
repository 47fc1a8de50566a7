"""Restates what tutors are worth to students as Targets, which is all that the engines know how to seek.

An engine scores one point for each Target met, whatever its students. So a pool of tutors is given several stand-in
topics, whose Targets form a staircase: where a fourth tutor would gain three points' worth, three Targets are 4.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..fairness.pricing import Pricing
from ..floors import Floor, Floors, Limits
from ..forecast.array_types import Floats, Ints
from ..problem import EngineName, Problem
from ..week import TopicHour
from .marginal_value import TutorPool

# The points for a typical tutor-hour. More make the steps finer and the engines slower, so a large week gets fewer.
FEWEST_POINTS, MOST_POINTS = 3.0, 14.0
POINTS_IN_ALL = {"hybrid": 20_000, "ilp": 2500}
STEEPEST = 3  # no step is worth more than so many typical hours
LEAST_GAIN = 0.1  # students: a typical hour is never priced lower, so that little is spent on next to nothing


def retargeted(
    problem: Problem,
    held: Floors,
    pools: Sequence[TutorPool],
    engine: EngineName,
    random: np.random.Generator,
    pricing: Pricing | None = None,
) -> Problem:
    """Gives a problem with the same rules and budget, and the staircases as its only Targets."""
    week, hours = problem.week, max(1, int(np.max([pool.on for pool in pools], axis=0).sum()))
    points = min(max(POINTS_IN_ALL[engine] / hours, FEWEST_POINTS), MOST_POINTS)
    least_gain = LEAST_GAIN / week.calendar.per_hour
    typical = max(least_gain, sum(float(pool.on @ _last_gains(pool)) for pool in pools) / hours)
    important = {topic for topic, _ in week.minimums}
    topics = [set(tutor.topics & important) for tutor in week.tutors]
    targets: dict[TopicHour, int] = {}
    for number, pool in enumerate(pools):
        stairs = _stairs(pool.on, points * np.clip(pool.gains / typical, 0, STEEPEST), random)
        names = [f"\n{number}.{step}" for step in range(max(map(len, stairs)))]  # no real topic has a line break
        for slot in range(week.now, week.size):
            targets.update(((name, slot), target) for name, target in zip(names, stairs[slot], strict=False))
        for tutor in np.flatnonzero(pool.members):
            topics[tutor].update(names)
    tutors = tuple(replace(tutor, topics=frozenset(own)) for tutor, own in zip(week.tutors, topics, strict=True))
    # A preference keeps about the weight against an hour of work that it has among ordinary Targets.
    preference = week.preference_weight * round(points / FEWEST_POINTS)
    week = replace(week, tutors=tutors, targets=targets, preference_weight=preference)
    # Cuts to tutors' hours are settled, which spares the engines the slow work of sharing them out again.
    wanted = {floor: held.get(floor, 0) if floor.rule == "hours" else need for floor, need in problem.wanted.items()}
    values = pricing.values(strength=1, hour_worth=points) if pricing else None
    return Problem(week, problem.choices, Limits(wanted, wanted), values)


def staffing_floors(staff: Ints) -> dict[Floor, int]:
    """Gives floors that keep each hour on its staircase, below which it would seem that nothing more is lost."""
    least = (staff - _reach(staff)).tolist()
    return {Floor("staffing", slot=slot): need for slot, need in enumerate(least) if need > 0}


def _reach(on: Ints) -> Ints:
    """Gives how far from the simulated number of tutors the estimates are trusted."""
    return np.ceil(0.6 * np.sqrt(on) + 0.1).astype(np.int64)


def _last_gains(pool: TutorPool) -> Floats:
    """Gives, by slot, what would be lost with one tutor fewer."""
    gains: Floats = np.pad(pool.gains, ((0, 0), (1, 0)))[np.arange(len(pool.on)), pool.on]
    return gains


def _stairs(on: Ints, points: Floats, random: np.random.Generator) -> list[list[int]]:
    """Gives each slot's Targets. Rounding is at random, so that many small gains still add up to a point."""
    counts, on = np.arange(1, points.shape[1] + 1), on[:, None]
    near = (on - _reach(on) < counts) & (counts <= on + _reach(on))
    heights = np.floor((points * near).cumsum(axis=1) + random.random(on.shape)).astype(np.int64)
    return [np.repeat(counts, steps).tolist() for steps in np.diff(heights, prepend=0)]
