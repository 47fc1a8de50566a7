"""Trades some of the best score for steadiness and fairness, and no more than the settings allow."""

from dataclasses import dataclass, replace
from math import inf, sqrt

from ..audit import Audit, Coverage
from ..engines.climb_ladder import LadderClimb
from ..engines.interface import engine_for
from ..engines.usual_time import TIE_BREAKS, most_seconds
from ..floors import Floors
from ..problem import Deadline, Improved, Options, Problem
from ..result import Progress
from ..week import Schedule, Week
from .allowance import Allowance
from .fill_in import fill_in
from .light_weeks import is_light, search_briefly, unless_light
from .pricing import FAINTEST, Pricing
from .share_out import share_out
from .waste import without_waste

BASELINE_SHARE = {"hybrid": 0.3, "ilp": 0.4}  # of the time, for the best schedule without steadiness and fairness
LAST_TOUCHES = 0.03  # of the time, for what is free
LAST_RESORT = 0.04  # likewise, in case every try costs too much
TRIES = {"hybrid": 4, "ilp": 2}
FIRST_STRENGTH_IF_FREE = 0.1
BRIEF_STRENGTHS = (1.0, 0.3, 0.1)  # of a light week's first tries
FILLING_IN = 0.15  # of a try's time, with Share hours evenly at `always`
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
    shares = week.fairness.share_hours != "no"
    baseline, improved = climb.improve(deadline.share(BASELINE_SHARE[options.engine] if trades else 1 - LAST_TOUCHES))
    if baseline is None or not week.tutors:
        return Traded(baseline, baseline, improved)

    stopped_early = baseline.coverage.met >= options.enough(week)
    if stopped_early:
        deadline = deadline.share(1, SECONDS_AFTER_STOPPING)
    else:
        floors, tier = _floors_kept(problem, baseline), baseline.tier
        leaner = without_waste(problem, floors, baseline.schedule, options, deadline.share(0.1 if trades else 0.5))
        baseline = baseline if leaner == baseline.schedule else climb.offer(leaner, floors)
        improved = improved if baseline.tier == tier else None
    if not (trades or shares):
        return Traded(baseline, baseline, improved)

    floors, pricing = _floors_kept(problem, baseline), Pricing(problem, baseline)
    options, schedule = replace(options, stop_at_coverage=None), baseline.schedule
    if trades:
        climb.tell(Progress(climb.attempts, "Making the schedule steady and fair"))
        schedule = _best_within_allowance(pricing, floors, options, deadline.share(1 - LAST_TOUCHES))
    if unless_light(problem, deadline).left:
        valued = problem.with_values(pricing.values(1 if trades else FAINTEST))
        if trades:
            schedule = without_waste(valued, floors, schedule, options, deadline.share(0.5))
        elif improved and improved.optimal and deadline.left:
            schedule = engine_for(valued, options).improve(floors, schedule, deadline.share(0.9)).schedule
        sharing = deadline.share(1, most_seconds(problem, options, TIE_BREAKS))
        schedule = share_out(valued, floors, schedule, unless_light(problem, sharing))
    found = baseline if schedule == baseline.schedule else climb.offer(schedule, floors)
    if found.tier != baseline.tier:  # it happens to reach a tier that was left undecided
        return Traded(found, found, improved=None)
    return Traded(found, baseline, improved, baseline.coverage if trades and not stopped_early else None)


def _floors_kept(problem: Problem, baseline: Audit) -> Floors:
    """Gives the floors of the baseline's tier. With no tier, no floor may be missed by more than it is there."""
    if baseline.tier is not None:
        return problem.floors(baseline.tier)
    floors = {**problem.wanted, **{item.floor: item.got for item in baseline.shortfall}}
    return {floor: need for floor, need in floors.items() if need}


def _best_within_allowance(pricing: Pricing, floors: Floors, options: Options, deadline: Deadline) -> Schedule:
    """Solves with the values at full strength, and then at weaker ones for as long as that costs too much."""
    problem, allowance = pricing.problem, Allowance.of(pricing.baseline)
    full = problem.with_values(pricing.values(strength=1))
    baseline, usual = full.audit(pricing.baseline.schedule), full.audit(pricing.usual_schedule)
    start = usual if any(tutor.usual for tutor in problem.week.tutors) and not usual.breaches else baseline
    tried, fills_in = [baseline], problem.week.fairness.share_hours == "always"

    def add(schedule: Schedule) -> None:
        """Adds a schedule to those tried. At `always` the values would rather leave an hour empty than unfair."""
        if fills_in and full.values and allowance.loss(full.audit(schedule)) > 0:
            schedule = fill_in(problem, full.values, floors, schedule, baseline)
        tried.append(full.audit(schedule))

    def best() -> Audit:
        usable = (found for found in tried if allowance.permits(found) and not found.under(floors))
        return max(usable, key=allowance.standing)

    def solve_at(strength: float, start: Audit, until: Deadline) -> bool:
        """Adds a schedule to those tried, and says whether it was proved best."""
        valued = full if strength == 1 else problem.with_values(pricing.values(strength))
        engine = engine_for(valued, replace(options, seed=options.seed + len(tried)))
        improved = engine.improve(floors, start.schedule, until.share(1 - FILLING_IN * fills_in))
        add(improved.schedule)
        return improved.optimal

    add(start.schedule)
    if is_light(problem):
        add(share_out(full, floors, baseline.schedule, unless_light(problem, deadline)))
        for strength in BRIEF_STRENGTHS:
            valued = problem.with_values(pricing.values(strength))
            add(search_briefly(valued, floors, start.schedule, options, deadline))
            if allowance.loss(tried[-1]) <= allowance.aim:
                break
        start = best()

    strength = 1.0 if allowance.most else FIRST_STRENGTH_IF_FREE
    too_strong, affordable, tries = inf, 0.0, 1 if allowance.most == inf else TRIES[options.engine]
    while tries and deadline.left:
        is_optimal = solve_at(strength, start, deadline.share((1 - LAST_RESORT) / tries))
        start, loss, tries = tried[-1], allowance.loss(tried[-1]), tries - 1
        if start.under(floors):
            start = best()
        elif loss > allowance.aim:
            weaker = strength * min(0.75, max(0.4, (allowance.aim / loss) ** 2))
            too_strong, strength = strength, sqrt(affordable * strength) if affordable else weaker
        elif too_strong < inf:
            affordable, strength = strength, sqrt(strength * too_strong)
        else:  # the values are right as they are, so one longer try has all the time that is left
            tries = 0 if is_optimal else min(tries, 1)
    if best() is baseline and deadline.left:
        solve_at(FAINTEST, baseline, deadline)
    return best().schedule
