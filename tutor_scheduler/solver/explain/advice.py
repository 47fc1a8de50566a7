"""What would help. Each piece of advice rests on a schedule that was found, and audited, with it applied."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..affording import least_budget, least_budget_of_all, tier_at
from ..audit import Audit
from ..counting import refuted
from ..engines import engine_for
from ..problem import Deadline, Options, Problem
from ..result import Advice
from ..words import money
from .changes import Mender, Offer, applied
from .instructions import instructions, outcome


@dataclass(frozen=True)
class Adviser:
    problem: Problem
    best: Audit | None
    options: Options

    def advice(self, deadline: Deadline) -> tuple[Advice, ...]:
        """The most useful first."""
        rich, budgets = self.best, []
        if self.problem.week.budget is not None:
            known = self.best.schedule if self.best else None
            rich = tier_at(self.problem, None, known, self.options, deadline.share(0.4)).best
            if rich is not None and (self.best is None or rich.tier != self.best.tier):
                budgets = list(self._budgets(rich, deadline.share(1 if rich.tier == 0 else 0.45)))
        if rich is not None and rich.tier == 0:
            return tuple(budgets)
        changes = [self._changes(False, deadline.share(0.55)), self._changes(True, deadline)]
        # Where only Max tutors is in the way, both searches end with the same advice.
        return tuple(dict.fromkeys([*budgets[:1], *filter(None, changes), *budgets[1:]]))

    def _budgets(self, rich: Audit, deadline: Deadline) -> Iterator[Advice]:
        week, tier = self.problem.week, rich.tier or 0
        amount, schedule = least_budget(self.problem, tier, rich.schedule, self.options, deadline.share(0.5))
        limit = " More money alone did not reach an earlier tier." * (tier > 0)
        message = f"Raise the Weekly budget from {money(week.budget or 0)} to {money(amount)}. {outcome(week, tier)}"
        yield Advice("budget", message + limit, amount, tier)

        least, schedule = least_budget_of_all(self.problem, schedule, self.options, deadline.share(0.7))
        reached = tier_at(self.problem, least, schedule, self.options, deadline, tier).tier
        if reached is not None and reached != tier and (self.best is None or least < (week.budget or 0)):
            message = f"Or raise the Weekly budget to {money(least)}, about the least that gives any schedule."
            if self.best is not None:
                message = f"For comparison, about the least Weekly budget that gives any schedule is {money(least)}."
            yield Advice("budget", f"{message} {outcome(week, reached)}", least, reached)

    def _changes(self, hiring: bool, deadline: Deadline) -> Advice | None:
        week = self.problem.week
        mended = Mender(week, 0, hiring, self.options).mend(deadline.share(0.6))
        if mended is None or not mended[0]:
            return None
        changes, schedule = mended
        changed, budget = Problem(applied(week, changes)), week.budget
        if budget is not None:
            floors, engine = changed.floors(0), engine_for(changed, self.options)
            within = None if refuted(changed, floors) else engine.glance(floors, deadline.share(0.5)).schedule
            if within is not None:
                schedule = within
            else:
                needed, schedule = least_budget(changed, 0, schedule, self.options, deadline)
                budget = max(budget, needed)
        proof = changed.with_budget(budget).audit(schedule)
        if proof.breaches or proof.tier != 0:
            return None
        amount = None if budget == week.budget else budget
        offers = any(isinstance(change, Offer) for change in changes)
        kind = "staffing" if not offers else "hire" if hiring else "availability"
        return Advice(kind, f"{instructions(week, changes, amount)} {outcome(week, 0)}", amount, 0)
