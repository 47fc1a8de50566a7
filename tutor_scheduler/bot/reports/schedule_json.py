"""The JSON that commands share. Fields may be added, but never removed or changed: see docs/commands.md."""

from collections.abc import Sequence
from typing import Any

from ...sheets.cells.findings import Finding
from ...solver.audit import Audit, Coverage, Shortfall
from ...solver.audit_text import tier_meaning
from ...solver.calendar import DAYS, Span, spans
from ...solver.floors import Floor, Limits
from ...solver.result import Advice
from ...solver.tutor_measures import TutorWeek, spread, tutor_weeks, weeks_kept
from ...solver.week import Tutor, Week
from ..workflow.far_worse import far_worse
from ..workflow.plan import Plan
from .schedule_reports import paper_counts

Json = dict[str, Any]


def plan_json(plan: Plan, *, published: bool) -> Json:
    result, week = plan.result, plan.reading.week
    nothing: Json = {
        "tier": None,
        "coverage": {"met": 0, "total": week.calendar.to_hours(len(week.targets))},
        "cost": 0,
        "shortfall": [],
        "shifts": [],
        "lowered": lowered_json(week, plan.reading.limits),
    }
    return {
        "week": week.calendar.first_day.isoformat(),
        "status": "scheduled" if result.best else "no_schedule",
        "published": published,
        "far_worse": far_worse(plan.reading.record, plan.shown) if plan.shown else None,
        "engine": result.engine,
        "optimal": result.optimal,
        "fairness_cost": _fairness_cost(week, result.fairness_cost),
        "budget": amount_json(week.budget),
        "attempts": [{"tier": a.tier, "outcome": a.outcome, "seconds": round(a.seconds, 2)} for a in result.attempts],
        "reasons": [
            {"tiers": reason.tiers, "message": reason.message, "rules": reason.rules} for reason in result.reasons
        ],
        "advice": [_advice(advice) for advice in result.advice],
        "problems": problems_json(plan.reading.findings),
        **(schedule_json(result.best) if result.best else nothing),
        "closest": schedule_json(result.closest) if result.closest and not result.best else None,
    }


def problems_json(findings: Sequence[Finding]) -> list[Json]:
    return [
        {"level": found.level, "tab": tab, "cell": cell or None, "message": found.message, "link": url}
        for found in findings
        for tab, cell, url in [found.place]
    ]


def schedule_json(audit: Audit) -> Json:
    week, calendar, number = audit.week, audit.week.calendar, audit.tier
    tier = None if number is None else week.ladder[number]
    short, many = paper_counts(audit)
    people, kept = tutor_weeks(audit), weeks_kept(audit)
    return {
        "tier": tier and {"number": number, "name": tier.name, "meaning": tier_meaning(audit)},
        "lowered": lowered_json(week, audit.limits),
        "unstaffed": [times_json(week, span) for span in spans(audit.unstaffed)],
        "coverage": audit.coverage.in_hours(calendar),
        "missed_while_closed": calendar.to_hours(audit.missed_while_closed),
        "coverage_by_topic": {topic: found.in_hours(calendar) for topic, found in audit.by_topic.items()},
        "coverage_by_day": {DAYS[day]: found.in_hours(calendar) for day, found in audit.by_day.items()},
        "filled": audit.filled.in_hours(calendar),
        "score": float(audit.score),
        "cost": audit.cost / 100,
        "shifts_too_short": short,
        "tutors_with_too_many_shifts": many,
        "shortfall": [_shortfall(week, item) for item in audit.shortfall],
        "gaps": [_shortfall(week, item) for item in audit.gaps],
        "hours": [
            {
                "tutor": tutor.key,
                "hours": calendar.to_hours(len(worked)),
                "min": tutor.min_hours,
                "max": tutor.max_hours,
            }
            for tutor, worked in zip(week.tutors, audit.worked, strict=True)
        ],
        "people": [_person(tutor, figures) for tutor, figures in zip(week.tutors, people, strict=True)],
        "weeks_kept": kept._asdict() if kept else None,
        "spread": round(spread(people), 3),
        "shifts": [
            {"tutor": tutor.key, **dict(zip(("start", "end"), times_json(week, shift), strict=True))}
            for tutor, shifts in zip(week.tutors, audit.schedule, strict=True)
            for shift in shifts
        ],
    }


def _person(tutor: Tutor, figures: TutorWeek) -> Json:
    change = {"same": figures.same_as_last_week, "added": figures.added, "dropped": figures.dropped}
    return {
        "tutor": tutor.key,
        "hours": figures.hours,
        "least": figures.least,
        "most": figures.most,
        "place": None if figures.place is None else round(figures.place, 3),
        "nights": figures.nights,
        "weekends": figures.weekends,
        "preferences": {"met": figures.preferred, "total": figures.preferred_offered},
        "last_week": None if tutor.last_week is None else change,
    }


def _fairness_cost(week: Week, cost: Coverage | None) -> Json | None:
    if cost is None:
        return None
    return {"topic_hours": week.calendar.to_hours(cost.met), "points": round(100 * cost.share, 2) if cost.met else 0}


def _shortfall(week: Week, item: Shortfall) -> Json:
    return _floor(week, item.floor, wanted=item.wanted, got=item.got)


def lowered_json(week: Week, known: Limits) -> list[Json]:
    return [_floor(week, floor, wanted=known.asked[floor], possible=known.possible[floor]) for floor in known.lowered]


def _floor(week: Week, floor: Floor, **amounts: int) -> Json:
    """Describes a floor with some amounts of it: hours for a tutor's, and tutors for a slot's."""
    found: Json = {"rule": floor.rule}
    if floor.rule == "hours":
        hours = {name: week.calendar.to_hours(slots) for name, slots in amounts.items()}
        return found | {"tutor": week.tutors[floor.tutor].key} | hours
    topic = {"topic": floor.topic} if floor.topic else {}
    return found | {"start": week.calendar.time(floor.slot).isoformat()} | topic | amounts


def _advice(advice: Advice) -> Json:
    amount = {} if advice.amount is None else {"amount": advice.amount / 100}
    return {"kind": advice.kind, "message": advice.message, "tier": advice.tier, **amount}


def times_json(week: Week, span: Span) -> list[str]:
    return [week.calendar.time(slot).isoformat() for slot in span]


def amount_json(cents: int | None) -> float | None:
    return None if cents is None else cents / 100
