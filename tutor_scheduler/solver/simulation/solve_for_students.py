"""Optimises for students served: solve, simulate, turn what that shows into Targets, and solve again."""

import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from ..audit import Audit
from ..engines.climb_ladder import LadderClimb
from ..engines.interface import engine_for, get_ready
from ..fairness.pricing import Pricing
from ..fairness.trade import has_values, improve_fairly
from ..floors import Floor
from ..forecast.service_level import ServiceLevel
from ..ladder import AUDIT_SECONDS, explained
from ..longer_tails import with_longer_tails
from ..problem import Deadline, Options, Problem
from ..result import ForCoverage, Progress, Result
from ..tiers import UNRELAXED
from ..week import Schedule, TopicHour, Week
from .event_loop import warm_up
from .marginal_value import SimulatedSchedule, TutorPool
from .retargeting import retargeted, staffing_floors
from .scenario import Scenario

FIRST_SHARE = {"hybrid": 0.2, "ilp": 0.5}  # of the time that the ladder leaves, for the week's own Targets
FAIRNESS_SHARE = 0.2  # more, to make that schedule steady and fair
ROUNDS = {"hybrid": 8, "ilp": 3}
PACKING_SECONDS = 4e-4  # for each tutor: what an engine takes to set up, whatever its deadline
WORTHWHILE = 0.002  # coverage is not given up for a smaller rise in the share answered in time
LITTLE_LATER = 0.01  # in that share: what a steadier and fairer schedule may give up


def solve_for_students(
    week: Week,
    students: Mapping[TopicHour, float],
    service: ServiceLevel,
    options: Options,
    tell: Callable[[Progress], None] = lambda _: None,
) -> Result:
    """Finds the tier as `solve` does, then moves hours to students. Audits use the week's own Targets."""
    get_ready(options, tell)
    warm_up()
    started = time.monotonic()
    deadline = Deadline.after(max(options.time_limit / 2, options.time_limit - 2 * AUDIT_SECONDS * len(week.tutors)))
    scenario = Scenario.of(week, students, service)
    reachable = scenario.expected[week.now :, scenario.teaches.any(axis=0)].any()
    climb = LadderClimb(engine_for(Problem(week), options), tell)
    climb.try_quickly(deadline)
    climb.try_harder(deadline)
    # The search for the closest schedule may yet reach a tier that was left undecided, and is then not cut short.
    may_reach_a_tier = climb.best is None and not climb.decided
    share = FIRST_SHARE[options.engine] if reachable and not may_reach_a_tier else 1
    if has_values(week):
        share = min(1, share + FAIRNESS_SHARE)
    traded = improve_fairly(climb, options, deadline.share(share))
    chosen = traded.found

    before = None
    if chosen and reachable and deadline.left:
        tell(Progress(climb.attempts, "Moving hours to where students would wait"))
        held = _held(chosen)
        pricing = Pricing(climb.problem, traded.baseline or chosen, for_students=True) if has_values(week) else None
        tried = _successive_schedules(climb.problem, chosen.schedule, held, scenario, pricing, options, deadline)
        served, in_time = _best_for_students(tried, pricing)
        before = ForCoverage(chosen.coverage, in_time) if served != chosen.schedule else None
        chosen = climb.offer(served, held)
    if chosen and chosen.tier is not None:
        climb.best = chosen  # though its score is lower
    closest = None if climb.best else chosen
    seconds = time.monotonic() - started
    best = climb.best and with_longer_tails(climb.best)
    result = Result(options.engine, climb.attempts, best, seconds, closest=closest, for_coverage=before)
    if before is None:  # else what was given up for students cannot be told from what was for tutors
        result = replace(result, without_fairness=traded.without_fairness)
    if has_values(week) and climb.best and traded.baseline and traded.baseline.tier == climb.tier:
        climb.best = traded.baseline  # advice is tried without the tutors' values, so it is compared with this
    return explained(result, climb, options, tell)


def _held(first: Audit) -> dict[Floor, int]:
    """Gives floors at what the first schedule has, which keeps the tier, so that no service is bought with cuts."""
    floors = first.limits.floors(UNRELAXED) | {item.floor: item.got for item in first.shortfall}
    return {floor: need for floor, need in floors.items() if need}


def _best_for_students(tried: Iterator[tuple[Schedule, float]], pricing: Pricing | None) -> tuple[Schedule, float]:
    """Gives the best schedule, and the share that the first answered in time."""
    first, to_beat = next(tried)
    later = dict(tried)
    most = max(later.values(), default=to_beat)
    if most < to_beat + WORTHWHILE:
        return first, to_beat
    if pricing is None:
        return max(later, key=later.__getitem__), to_beat
    close = [schedule for schedule, in_time in {first: to_beat, **later}.items() if in_time >= most - LITTLE_LATER]
    values = pricing.values(strength=1)
    return max(close, key=lambda schedule: values.of(pricing.problem.audit(schedule).worked)), to_beat


def _successive_schedules(
    problem: Problem,
    schedule: Schedule,
    held: dict[Floor, int],
    scenario: Scenario,
    pricing: Pricing | None,
    options: Options,
    deadline: Deadline,
) -> Iterator[tuple[Schedule, float]]:
    """Yields the first schedule and then each new one, with the share of the same students answered in time."""
    random, began = np.random.default_rng(options.seed % 2**64), time.monotonic()
    simulated = SimulatedSchedule.of(scenario, schedule, options.seed)
    simulating = time.monotonic() - began
    yield schedule, simulated.in_time

    pools: list[TutorPool] = []
    preparing = 2 * simulating  # a guess, until it has been timed
    for rounds_left in range(ROUNDS[options.engine], 0, -1):
        overhead, began = preparing + simulating + PACKING_SECONDS * len(schedule), time.monotonic()
        if deadline.left < 1.5 * overhead or simulated.in_time > 1 - WORTHWHILE:
            return
        # When time is short there are fewer rounds, so that the engine has at least half of it.
        seconds = deadline.left / max(1, min(rounds_left, int(deadline.left / (2 * overhead)))) - 1.25 * simulating
        ends = deadline.share(1, seconds)
        pools = _blended(simulated.pools(), pools)
        staffed = staffing_floors(np.count_nonzero(simulated.team.seats, axis=1))
        floors = held | {floor: max(need, held.get(floor, 0)) for floor, need in staffed.items()}
        own = replace(options, seed=options.seed + rounds_left, stop_at_coverage=None)
        engine = engine_for(retargeted(problem, held, pools, options.engine, random, pricing), own)
        preparing = time.monotonic() - began
        before, schedule = schedule, engine.improve(floors, schedule, ends).schedule
        if schedule != before:
            simulated = SimulatedSchedule.of(scenario, schedule, options.seed)
            yield schedule, simulated.in_time


def _blended(latest: list[TutorPool], earlier: list[TutorPool]) -> list[TutorPool]:
    """Averages new gains with earlier ones, which evens out chance and stops hours swinging back and forth."""
    pairs = zip(latest, earlier or latest, strict=True)
    return [new._replace(gains=(new.gains + old.gains) / 2) for new, old in pairs]
