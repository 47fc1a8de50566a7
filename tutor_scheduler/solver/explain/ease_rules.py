"""The least easing of one rule about shifts that reaches an earlier tier."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from ..audit import Audit
from ..engines.climb_ladder import LadderClimb
from ..engines.counting_proofs import counting_proof
from ..engines.interface import engine_for
from ..engines.least_budget import tier_at
from ..english import figure, listed_in_full
from ..problem import Deadline, Options, Problem
from ..result import Advice
from ..shift_rules import SHIFT_RULES, ShiftRule
from ..week import Week
from .advice_text import tier_reached

FEW = 3  # tutors for whom alone a rule is eased, rather than in Settings
SMALL_TEAM = 60


def rule_advice(climb: LadderClimb, blamed: Collection[str], options: Options, deadline: Deadline) -> Iterator[Advice]:
    """Advises easing each rule that helps. Only the `blamed` ones are tried, or all if a small team has none."""
    problem = climb.problem
    trying_all = not blamed and len(problem.week.tutors) <= SMALL_TEAM
    rules = [rule for rule in reversed(SHIFT_RULES) if trying_all or rule.name in blamed]
    for done, rule in enumerate(rules):
        share = deadline.share(1 / (len(rules) - done))
        # What a tutor has as their own limit is touched only if easing the setting is no help.
        easing = _least_easing(climb, rule, options, share, own_too=False)
        if easing is None and any(rule.field in tutor.own_rules for tutor in problem.week.tutors):
            easing = _least_easing(climb, rule, options, share, own_too=True)
        if easing and (piece := _advice(problem.week, rule, *easing)):
            yield piece


def _least_easing(
    climb: LadderClimb, rule: ShiftRule, options: Options, deadline: Deadline, *, own_too: bool
) -> tuple[float, Audit] | None:
    """Finds the tier that the loosest value reaches, and bisects for the strictest value that reaches it too."""
    week = climb.problem.week
    values = _looser_values(week, rule, own_too=own_too)
    if not values or not deadline.left:
        return None
    loosest = Problem(rule.eased(week, values[-1], own_too=own_too))
    best = tier_at(loosest, week.budget, climb.best.schedule if climb.best else None, options, deadline.share(0.5)).best
    if best is None or best.tier is None or (climb.tier is not None and best.tier >= climb.tier):
        return None
    tier, low, high = best.tier, 0, len(values) - 1
    while low < high and deadline.left:
        middle = (low + high) // 2
        found = _in_tier(Problem(rule.eased(week, values[middle], own_too=own_too)), tier, options, deadline.share(0.5))
        if found is None:
            low = middle + 1
        else:
            best, high = found, middle
    return values[high], best


def _looser_values(week: Week, rule: ShiftRule, *, own_too: bool) -> list[float]:
    """Lists the values worth advising, strictest first. A maximum is at most doubled."""
    every = [week.rules, *(map(week.rules_for, week.tutors) if own_too else ())]
    now = [value for rules in every if (value := rule.value(rules))]
    if not now:
        return []
    allowed = rule.values_at(week.calendar.step)
    if rule.is_maximum:
        return [value for value in allowed if min(now) < value <= 2 * max(now)]
    return [value for value in allowed if value < max(now)]


def _in_tier(problem: Problem, tier: int, options: Options, deadline: Deadline) -> Audit | None:
    floors = problem.floors(tier)
    if counting_proof(problem, floors):
        return None
    schedule = engine_for(problem, options).try_quickly(floors, deadline).schedule
    return None if schedule is None else problem.audit(schedule)


def _advice(week: Week, rule: ShiftRule, value: float, found: Audit) -> Advice | None:
    """Words an easing for just those whose shifts need it, and audits the schedule with no more than that changed."""
    needing = sorted({n for _, _, n, _ in Audit(week, found.schedule, found.limits).breaches if n is not None})
    changed, places = week, []
    if len(needing) > FEW and any(rule.field not in week.tutors[n].own_rules for n in needing):
        changed = rule.eased(week, value, own_too=False)
        places.append("in Settings")
        needing = [n for n in needing if rule.field in week.tutors[n].own_rules]
    if needing:
        names = listed_in_full([week.tutors[n].name for n in needing])
        places.append(f"for {names}, in a column of that name in Tutors")
    tutors = tuple(
        replace(tutor, own_rules={**tutor.own_rules, rule.field: value}) if n in needing else tutor
        for n, tutor in enumerate(changed.tutors)
    )
    proof = Problem(replace(changed, tutors=tutors)).audit(found.schedule)
    if not places or proof.breaches or proof.tier is None:
        return None
    step = f"{'Raise' if rule.is_maximum else 'Lower'} {rule.title} to {figure(value)} {' and '.join(places)}."
    outcome = tier_reached(week, proof.tier, by_easing=True)
    return Advice("rule", f"{step} {outcome}", tier=proof.tier)
