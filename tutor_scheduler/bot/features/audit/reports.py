"""The report of `audit`, which may set a week made by hand beside the scheduler's."""

from collections.abc import Sequence
from dataclasses import replace

from ....solver.audit import Audit
from ....solver.english import money
from ...reports.report import Report, Section
from ...reports.schedule_reports import paper_counts, review_report
from ...workflow.audit_shifts import Review
from ...workflow.plan import Plan


def audit_report(review: Review, opening: Sequence[str] = (), plan: Plan | None = None) -> Report:
    """Reports an audit. With a `plan`, the two weeks' figures come first."""
    report = review_report(review)
    sections = [Section("Beside the scheduler's week", _comparison(review, plan))] if plan else []
    return replace(report, lead=[*opening, *report.lead], sections=[*sections, *report.sections])


def _comparison(review: Review, plan: Plan) -> list[str]:
    if plan.shown is None:
        return ["The scheduler found no week. Run generate to see why."]
    yours, ours = _figures(review.audit, len(review.breaches)), _figures(plan.shown, len(plan.shown.breaches))
    return [f"{name}: yours {yours[name]}, the scheduler's {ours[name]}" for name in yours]


def _figures(audit: Audit, broken: int) -> dict[str, object]:
    too_short, too_many = paper_counts(audit)
    return {
        "Coverage": audit.coverage,
        "Tier": "none" if audit.tier is None else audit.tier,
        "Hours of shifts": audit.week.calendar.hours_figure(audit.staff.total()),
        **({"Cost": money(audit.cost)} if audit.week.has_pay else {}),
        "Wanted hours with nobody on shift": audit.week.calendar.hours_figure(len(audit.unstaffed)),
        "Shifts too short": too_short,
        "Tutors with too many shifts": too_many,
        "Broken rules": broken,
    }
