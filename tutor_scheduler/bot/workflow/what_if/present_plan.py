"""Chooses the plan that the changes are set beside."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from ....errors import UserError
from ....sheets.read_week import Reading
from ....sheets.record.runs import State
from ....sheets.record.shifts import with_emails
from ....solver.audit import Audit
from ..audit_shifts import Review, review_proposal
from ..plan import Plan

Source = Literal["published", "draft", "new"]
NOISE = 0.2  # points of coverage, by which two solves of one week can differ
COST_NOISE = 0.02  # the share by which their costs can, where no budget holds them
SPARE = 0.005  # the share that may be left of a budget that is spent


@dataclass(frozen=True)
class PresentPlan:
    source: Source
    audit: Audit | None  # with no tier, the closest schedule
    passed_over: tuple[Source, Audit] | None = None  # what is recorded, if it would not be a fair comparison


def present_plan(unchanged: Plan) -> PresentPlan:
    """Gives the waiting draft or the published week if it is as good as a new solve, and else that solve.

    A recorded week may have been edited, or made before the workbook last changed. Beside it, the changes would be
    credited with whatever solving again brings.
    """
    solved, recorded = unchanged.shown, list(_recorded(unchanged.reading))
    for source, review in recorded:
        if solved and not review.breaches and _is_alike(review.audit, solved):
            return PresentPlan(source, review.audit)
    return PresentPlan("new", solved, next(((source, review.audit) for source, review in recorded), None))


def points_gained(before: Audit, after: Audit) -> float:
    """Gives the change in coverage, in points. It is 0 if the search's noise could account for it."""
    points = 100 * (after.coverage.share - before.coverage.share)
    return points if round(abs(points), 1) > NOISE else 0


def costs_alike(before: Audit, after: Audit) -> bool:
    """Says whether two costs are as near as those of two solves of one week. A budget that is spent settles a cost."""
    if before.week.budget != after.week.budget and spends_budget(before) and spends_budget(after):
        return before.cost == after.cost
    return abs(after.cost - before.cost) <= COST_NOISE * before.cost


def spends_budget(found: Audit) -> bool:
    return found.week.budget is not None and found.cost >= (1 - SPARE) * found.week.budget


def _is_alike(recorded: Audit, solved: Audit) -> bool:
    is_as_short = recorded.tier == solved.tier and recorded.shortfall_slots == solved.shortfall_slots
    return is_as_short and not points_gained(recorded, solved) and costs_alike(recorded, solved)


def _recorded(reading: Reading) -> Iterator[tuple[Source, Review]]:
    record, calendar = reading.record, reading.week.calendar
    for run in record.runs.of_week(calendar.first_day, State.DRAFT)[-1:]:
        with suppress(UserError):  # a damaged draft cannot be published either, so it is nobody's plan
            if (shifts := record.drafts.shifts(run.id)) is not None:
                yield "draft", review_proposal(reading, with_emails(shifts, record.published.new_emails))
    if record.is_published(calendar):
        yield "published", review_proposal(reading, reading.recorded_shifts)
