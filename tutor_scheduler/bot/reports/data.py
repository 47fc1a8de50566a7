"""The JSON of each command. Fields may be added, but never removed or changed: see docs/commands.md."""

from collections.abc import Sequence
from typing import Any

from ...sheets.cells.findings import Finding
from ...sheets.read_week import Reading
from ...solver.audit import Audit, Shortfall
from ...solver.audit_text import tier_meaning
from ...solver.calendar import DAYS, Span, spans
from ...solver.floors import Floor, Limits, limits
from ...solver.result import Advice, BudgetPoint, Result
from ...solver.week import Week
from ..workflow.far_worse import far_worse
from ..workflow.plan import Plan, Review
from ..workflow.repairing import changes_of
from .text import paper_counts
from .unread import unread_json

Json = dict[str, Any]


def plan_json(plan: Plan, published: bool) -> Json:
    result, week = plan.result, plan.reading.week
    nothing: Json = {
        "tier": None,
        "coverage": {"met": 0, "total": len(week.targets)},
        "cost": 0,
        "shortfall": [],
        "shifts": [],
        "lowered": _lowered(week, plan.reading.limits),
    }
    return {
        "week": week.calendar.monday.isoformat(),
        "status": "scheduled" if result.best else "no_schedule",
        "published": published,
        "far_worse": far_worse(plan.reading.record, plan.shown) if plan.shown else None,
        "engine": result.engine,
        "optimal": result.optimal,
        "budget": _amount(week.budget),
        "attempts": [{"tier": a.tier, "outcome": a.outcome, "seconds": round(a.seconds, 2)} for a in result.attempts],
        "reasons": [{"tiers": reason.tiers, "message": reason.message} for reason in result.reasons],
        "advice": [_advice(advice) for advice in result.advice],
        "problems": problems_json(plan.reading.findings),
        **(_schedule(result.best) if result.best else nothing),
        "closest": _schedule(result.closest) if result.closest and not result.best else None,
    }


def repair_json(plan: Plan, quieter: Result | None, published: bool) -> Json:
    reading, other = plan.reading, quieter and quieter.best
    return plan_json(plan, published) | {
        "changes": _changes(reading, plan.result.best) if plan.result.best else [],
        "quieter": _schedule(other) | {"changes": _changes(reading, other)} if other else None,
    }


def _changes(reading: Reading, after: Audit) -> list[Json]:
    week, changes = reading.week, changes_of(reading, after)
    found = [(week.tutors[n].email, removed, added) for n, removed, added in changes.tutors]
    for who in dict.fromkeys(shift.tutor for shift in changes.leavers):
        found.append((who, tuple(shift.span(week.calendar) for shift in changes.leavers if shift.tutor == who), ()))
    return [
        {"tutor": who, "removed": [_times(week, s) for s in removed], "added": [_times(week, s) for s in added]}
        for who, removed, added in found
    ]


def review_json(review: Review) -> Json:
    week = review.audit.week
    return {
        "week": week.calendar.monday.isoformat(),
        "broken": [
            {"rule": rule, "tutor": None if tutor is None else week.tutors[tutor].email, "message": message}
            for rule, message, tutor, _ in review.breaches
        ],
        "budget": _amount(week.budget),
        "problems": problems_json(review.reading.findings),
        **_schedule(review.audit),
    }


def check_json(reading: Reading) -> Json:
    week = reading.week
    return {
        "week": week.calendar.monday.isoformat(),
        "topics": sorted({topic for topic, _ in week.targets}),
        "tutors": [
            {
                "name": tutor.name,
                "email": tutor.email,
                "available": [_times(week, span) for span in spans(tutor.available)],
                "preferred": [_times(week, span) for span in spans(tutor.preferred)],
            }
            for tutor in week.tutors
        ],
        "problems": problems_json(reading.findings),
        "unread": unread_json(reading.unread),
    }


def budget_json(week: Week, points: Sequence[BudgetPoint]) -> Json:
    return {
        "week": week.calendar.monday.isoformat(),
        "budget": _amount(week.budget),
        "lowered": _lowered(week, limits(week)),
        "points": [
            {"budget": p.budget / 100, "tier": p.tier, "coverage": p.coverage._asdict(), "cost": p.cost / 100}
            for p in points
        ],
    }


def problems_json(findings: Sequence[Finding]) -> list[Json]:
    return [
        {"level": found.level, "tab": tab, "cell": cell or None, "message": found.message, "link": url}
        for found in findings
        for tab, cell, url in [found.place]
    ]


def _schedule(audit: Audit) -> Json:
    week, number = audit.week, audit.tier
    tier = None if number is None else week.ladder[number]
    short, many = paper_counts(audit)
    return {
        "tier": tier and {"number": number, "name": tier.name, "meaning": tier_meaning(audit)},
        "lowered": _lowered(week, audit.limits),
        "unstaffed": [_times(week, span) for span in spans(audit.unstaffed)],
        "coverage": audit.coverage._asdict(),
        "missed_while_closed": audit.missed_while_closed,
        "coverage_by_topic": {topic: found._asdict() for topic, found in audit.by_topic.items()},
        "coverage_by_day": {DAYS[day]: found._asdict() for day, found in sorted(audit.by_day.items())},
        "filled": audit.filled._asdict(),
        "score": float(audit.score),
        "cost": audit.cost / 100,
        "shifts_too_short": short,
        "tutors_with_too_many_shifts": many,
        "shortfall": [_shortfall(week, item) for item in audit.shortfall],
        "gaps": [_shortfall(week, item) for item in audit.gaps],
        "hours": [
            {"tutor": tutor.email, "hours": len(worked), "min": tutor.min_hours, "max": tutor.max_hours}
            for tutor, worked in zip(week.tutors, audit.worked, strict=True)
        ],
        "shifts": [
            {"tutor": tutor.email, **dict(zip(("start", "end"), _times(week, shift), strict=True))}
            for tutor, shifts in zip(week.tutors, audit.schedule, strict=True)
            for shift in shifts
        ],
    }


def _shortfall(week: Week, item: Shortfall) -> Json:
    return _floor(week, item.floor) | {"wanted": item.wanted, "got": item.got}


def _lowered(week: Week, known: Limits) -> list[Json]:
    return [
        _floor(week, floor) | {"wanted": known.asked[floor], "possible": known.possible[floor]}
        for floor in known.lowered
    ]


def _floor(week: Week, floor: Floor) -> Json:
    found: Json = {"rule": floor.rule}
    if floor.rule == "hours":
        return found | {"tutor": week.tutors[floor.tutor].email}
    return (
        found | {"start": week.calendar.time(floor.slot).isoformat()} | ({"topic": floor.topic} if floor.topic else {})
    )


def _advice(advice: Advice) -> Json:
    amount = {} if advice.amount is None else {"amount": advice.amount / 100}
    return {"kind": advice.kind, "message": advice.message, "tier": advice.tier, **amount}


def _times(week: Week, span: Span) -> list[str]:
    return [week.calendar.time(slot).isoformat() for slot in span]


def _amount(cents: int | None) -> float | None:
    return None if cents is None else cents / 100
