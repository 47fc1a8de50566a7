"""What would help. Each piece of advice rests on a schedule that was found, and audited, with it applied."""

from collections.abc import Sequence
from dataclasses import replace

from ..audit import Audit
from ..engines.climb_ladder import LadderClimb
from ..engines.counting_proofs import counting_proof
from ..engines.interface import engine_for
from ..engines.least_budget import least_budget, least_budget_of_all, rounded_up, tier_at
from ..english import money
from ..problem import Deadline, Options, Problem
from ..result import Advice, Reason
from ..week import Schedule
from .advice_order import cheapest_first, said_once
from .advice_text import asks, gist, instructions, raise_budget, tier_reached
from .best_hire import best_hire
from .ease_rules import rule_advice
from .find_changes import ChangeFinder
from .suggested_changes import ExtraAvailability, SuggestedChange, applied

NOT_MONEY = "More money alone cannot reach tier 0."


def advice(climb: LadderClimb, why: Sequence[Reason], options: Options, deadline: Deadline) -> tuple[Advice, ...]:
    """Lists what would help, the cheapest first."""
    problem, unlimited = climb.problem, _without_budget(climb, options, deadline)
    enough, least = None, None
    if unlimited.best is not None and unlimited.tier != climb.tier:
        enough, schedule = _enough_money(problem, unlimited, unlimited.best, options, deadline.share(0.4))
        least = _least_money(climb, enough, schedule, options, deadline.share(0.8 if unlimited.tier == 0 else 0.4))

    pieces: list[Advice | None] = [enough]
    if unlimited.tier != 0:
        # Asking is sought first, so that it is the dearer advice that is lost if time runs out.
        pieces.append(_change_advice(problem, pieces, options, deadline.share(0.5), hiring=False))
        pieces.append(_change_advice(problem, pieces, options, deadline.share(0.8), hiring=True))
        pieces += rule_advice(climb, {rule for reason in why for rule in reason.rules}, options, deadline.share(0.6))
    if climb.best is not None and not any(piece and piece.kind == "hire" for piece in pieces):
        pieces.append(best_hire(problem, climb.best, options, deadline))

    # With a schedule in hand, the least budget is only for comparison, and so comes after all that there is to do.
    to_do = cheapest_first(problem.week, filter(None, pieces if climb.best else [least, *pieces]))
    if to_do and unlimited is not climb and enough is None and unlimited.decided and unlimited.tier != 0:
        to_do[0] = replace(to_do[0], message=f"{to_do[0].message} {NOT_MONEY}")
    return said_once(problem.week, [*to_do, least] if climb.best and least else to_do)


def _without_budget(climb: LadderClimb, options: Options, deadline: Deadline) -> LadderClimb:
    """Finds the first tier that unlimited money reaches."""
    if climb.problem.week.budget is None:
        return climb
    unlimited = tier_at(climb.problem, None, climb.best.schedule if climb.best else None, options, deadline.share(0.4))
    unlimited.try_harder(deadline.share(0.3))
    return unlimited


def _enough_money(
    problem: Problem, unlimited: LadderClimb, start: Audit, options: Options, deadline: Deadline
) -> tuple[Advice, Schedule]:
    """Advises the least budget for the best tier that money can reach."""
    week, tier = problem.week, start.tier or 0
    amount, schedule = least_budget(problem, tier, start.schedule, options, deadline)
    if amount <= (week.budget or 0):
        message = f"Run again with a longer time limit: the Weekly budget is just enough. {tier_reached(week, tier)}"
        return Advice("time", message, tier=tier), schedule
    message = f"{raise_budget(week, amount)} {tier_reached(week, tier)}"
    if tier:
        earlier = "tier 0" if tier == 1 else f"tiers 0 to {tier - 1}"
        message += f" More money alone {'cannot' if unlimited.decided else 'did not'} reach {earlier}."
    return Advice("budget", message, amount, tier), schedule


def _least_money(
    climb: LadderClimb, enough: Advice, start: Schedule, options: Options, deadline: Deadline
) -> Advice | None:
    """Advises the least budget for any schedule, if that says something new."""
    problem, week = climb.problem, climb.problem.week
    amount, schedule = least_budget_of_all(problem, start, options, deadline.share(0.8))
    tier = tier_at(problem, amount, schedule, options, deadline, enough.tier or 0).tier
    if not amount or tier is None or tier == enough.tier or (climb.best is None) != (amount > (week.budget or 0)):
        return None
    if climb.best is None:
        message = f"To get any schedule at all, raise the Weekly budget to {money(amount)}."
    elif amount > 0.95 * (week.budget or 0):  # it is already about the least
        return None
    else:
        message = f"For comparison, the least Weekly budget that gives any schedule is about {money(amount)}."
    return Advice("budget", f"{message} {tier_reached(week, tier)}", amount, tier)


def _change_advice(
    problem: Problem, earlier: list[Advice | None], options: Options, deadline: Deadline, *, hiring: bool
) -> Advice | None:
    """Advises the hires, or else the extra availability, that reach tier 0 where money alone does not."""
    week = problem.week
    changes: tuple[SuggestedChange, ...]
    changes, schedule = ChangeFinder(problem, hiring, options).find(deadline.share(0.6)) or ((), ())
    if not changes:
        return None
    changed, budget = problem.with_week(applied(week, changes)), week.budget
    if budget is not None:
        budgets = [piece.amount for piece in earlier if piece and piece.amount is not None]
        advised = [amount for last in budgets[-1:] for amount in (last, rounded_up(last * 103 // 100))]
        budget, schedule = _budget_for(changed, [budget, *advised], schedule, options, deadline)
    proof = changed.with_budget(budget).audit(schedule)
    if proof.breaches or proof.tier != 0:
        return None
    amount = None if budget == week.budget else budget
    kind = "staffing"
    if any(isinstance(change, ExtraAvailability) for change in changes):
        kind = "hire" if hiring else "availability"
    message = f"{instructions(week, changes, amount)} {tier_reached(week, 0)}"
    return Advice(kind, message, amount, 0, asks(week, changes), f"{gist(week, changes, amount)} That reaches tier 0.")


def _budget_for(
    changed: Problem, budgets: list[int], start: Schedule, options: Options, deadline: Deadline
) -> tuple[int, Schedule]:
    """Picks the week's own budget, or about one that was already advised, or else the least that reaches tier 0."""
    floors, lean = changed.floors(0), changed.floors_only()
    for budget in budgets:
        on_budget = lean.with_budget(budget)
        if on_budget.audit(start).cost <= budget:
            return budget, start
        if not counting_proof(on_budget, floors):
            found = engine_for(on_budget, options).try_quickly(floors, deadline.share(0.5)).schedule
            if found is not None:
                return budget, found
    needed, schedule = least_budget(changed, 0, start, options, deadline)
    return max(needed, budgets[0]), schedule
