"""Trades some of the best score for steadiness and fairness, and no more than the settings allow."""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import inf, sqrt

from ..audit import Audit, Coverage
from ..engines.first_tier import LadderClimb
from ..engines.interface import engine_for
from ..floors import Floors
from ..problem import Deadline, Improved, Options, Problem
from ..result import Progress
from ..week import Schedule, Week
from .pricing import FAINTEST, Pricing
from .share_out import share_out

LITTLE = Fraction(1, 100)  # of all Targets, for each setting that may cost a little
BASELINE_SHARE = {"hybrid": 0.3, "ilp": 0.4}  # of the time, for the best schedule without steadiness and fairness
LAST_TOUCHES = 0.03  # of the time, for what is free
TRIES = {"hybrid": 4, "ilp": 2}
FIRST_STRENGTH_IF_FREE = 0.1
SECONDS_AFTER_STOPPING = 5.0  # once Stop at coverage is reached


@dataclass(frozen=True)
class Traded:
    found: Audit | None  # the best schedule or, with no tier, the closest
    baseline: Audit | None  # the same, without steadiness and fairness
    improved: Improved | None  # what was proved of the baseline
    without_fairness: Coverage | None = None  # if there is a cost to report


def has_values(week: Week) -> bool:
    """Says whether the settings ask for more than breaking ties between weekly totals."""
    fairness = week.fairness
    keeps = fairness.keep_last_week != "no" and any(tutor.usual for tutor in week.tutors)
    return keeps or bool(fairness.take_turns_at) or fairness.share_hours in ("if it costs little", "always")


def improve_fairly(climb: LadderClimb, options: Options, deadline: Deadline) -> Traded:
    """Improves the climb's schedule for its score, and then for the tutors. The climb keeps the best score."""
    problem, week = climb.problem, climb.problem.week
    trades = has_values(week)
    if not week.tutors or not (trades or week.fairness.share_hours != "no"):
        best, improved = climb.improve(deadline)
        return Traded(best, best, improved)
    baseline, improved = climb.improve(deadline.share(BASELINE_SHARE[options.engine] if trades else 1 - LAST_TOUCHES))
    if baseline is None:
        return Traded(found=None, baseline=None, improved=None)

    stopped_early = baseline.coverage.met >= options.enough(week)
    if stopped_early:
        deadline = deadline.share(1, SECONDS_AFTER_STOPPING)
    floors, pricing = _floors_kept(problem, baseline), Pricing(problem, baseline)
    options, schedule = replace(options, stop_at_coverage=None), baseline.schedule
    if trades:
        climb.tell(Progress(climb.attempts, "Making the schedule steady and fair"))
        schedule = _best_within_allowance(pricing, floors, options, deadline.share(1 - LAST_TOUCHES))
    if deadline.left and week.fairness.share_hours != "no":
        valued = problem.with_values(pricing.values(FAINTEST))
        if not trades and improved and improved.optimal:
            schedule = engine_for(valued, options).improve(floors, schedule, deadline.share(0.9)).schedule
        elif trades:
            valued = problem.with_values(pricing.values(strength=1))
        shared = share_out(valued, floors, schedule, deadline)
        schedule = shared if not trades or _is_allowed(baseline, problem.audit(shared)) else schedule
    found = baseline if schedule == baseline.schedule else climb.offer(schedule, floors)
    if found.tier != baseline.tier:  # it happens to reach a tier that was left undecided
        return Traded(found, found, improved=None)
    return Traded(found, baseline, improved, baseline.coverage if trades and not stopped_early else None)


def allowance(week: Week) -> float:
    """Gives the Targets that may be given up, which is also the most that the score may fall."""
    fairness = week.fairness
    priorities = [fairness.share_hours]
    if any(tutor.usual for tutor in week.tutors):
        priorities.append(fairness.keep_last_week)
    if fairness.take_turns_at:
        priorities.append("if it costs little")
    return inf if "always" in priorities else int(LITTLE * priorities.count("if it costs little") * len(week.targets))


def _loss(baseline: Audit, found: Audit) -> float:
    return max(float(baseline.score - found.score), baseline.coverage.met - found.coverage.met)


def _is_allowed(baseline: Audit, found: Audit) -> bool:
    return _loss(baseline, found) <= allowance(baseline.week)


def _floors_kept(problem: Problem, baseline: Audit) -> Floors:
    """Gives the floors of the baseline's tier. With no tier, no floor may be missed by more than it is there."""
    if baseline.tier is not None:
        return problem.floors(baseline.tier)
    floors = {**problem.wanted, **{item.floor: item.got for item in baseline.shortfall}}
    return {floor: need for floor, need in floors.items() if need}


def _best_within_allowance(pricing: Pricing, floors: Floors, options: Options, deadline: Deadline) -> Schedule:
    """Solves with the values at full strength, and then at weaker ones for as long as that costs too much."""
    problem, baseline, allowed = pricing.problem, pricing.baseline, allowance(pricing.problem.week)
    full = problem.with_values(pricing.values(strength=1))
    best = full.audit(baseline.schedule)
    usual = full.audit(pricing.usual_schedule)
    start = usual if any(tutor.usual for tutor in problem.week.tutors) and not usual.breaches else best

    def consider(found: Audit) -> bool:
        nonlocal best
        is_allowed = not found.under(floors) and _is_allowed(baseline, found)
        if is_allowed and found.merit > best.merit:
            best = found
        return is_allowed

    def solve_at(strength: float, start: Audit, seed: int, until: Deadline) -> tuple[Audit, bool]:
        valued = full if strength == 1 else problem.with_values(pricing.values(strength))
        improved = engine_for(valued, replace(options, seed=seed)).improve(floors, start.schedule, until)
        return full.audit(improved.schedule), improved.optimal

    consider(start)
    strength, too_strong, affordable = 1.0 if allowed else FIRST_STRENGTH_IF_FREE, inf, 0.0
    tries = 1 if allowed == inf else TRIES[options.engine]
    while tries and deadline.left:
        # Until a try is affordable, some time is kept back for the last resort.
        share = (1 if affordable or allowed == inf else 0.9) / tries
        found, is_optimal = solve_at(strength, start, options.seed + tries, deadline.share(share))
        tries -= 1
        if consider(found):
            affordable, start = strength, found
            if too_strong == inf:
                tries = 0 if is_optimal else min(tries, 1)
            else:
                strength = sqrt(affordable * too_strong)
        elif found.under(floors):
            start = best
        else:
            too_strong, start = strength, found
            weaker = strength * min(0.75, max(0.25, (allowed / _loss(baseline, found)) ** 2))
            strength = sqrt(affordable * too_strong) if affordable else weaker
    if not affordable and deadline.left:
        consider(solve_at(FAINTEST, best, options.seed, deadline)[0])
    return best.schedule
