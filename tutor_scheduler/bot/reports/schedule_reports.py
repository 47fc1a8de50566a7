"""The reports on a schedule: one that was just solved, one that is recorded, and one that was audited."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from ...sheets.read_week import Reading
from ...solver.audit import Audit
from ...solver.audit_text import (
    MOST_TIMES,
    closed_lines,
    gap_lines,
    lowered_lines,
    tier_label,
    tier_line,
    topic_lists,
    unstaffed_lines,
)
from ...solver.calendar import DAYS, spans
from ...solver.english import count, listed, money
from ...solver.result import Attempt, Result
from ..workflow.audit_shifts import Review
from ..workflow.far_worse import far_worse
from ..workflow.plan import Plan
from .forecast_lines import forecast_lines, wait_figure, wait_line
from .people_lines import fairness_cost_lines, kept_week_lines
from .report import (
    ADVICE,
    BROKEN_RULES,
    Report,
    Section,
    Summary,
    WeekAdvice,
    finding_sections,
    week_of,
    with_figure,
    with_warning,
)
from .summary import summary_of, summary_of_closest

OUTCOMES = {"feasible": "works", "infeasible": "proved impossible", "undecided": "not decided in the time"}
LOWERED_EVEN_SO = "Even in those tiers, a minimum that the tutors cannot work is lowered first."


def plan_report(plan: Plan) -> Report:
    """Reports on a solve, whether or not it gave a schedule."""
    reading, result = plan.reading, plan.result
    if result.best:
        report = schedule_report(reading, result.best, _solving_sections(plan))
        if plan.simulation and reading.expected_demand:
            waits = [wait_line(plan.simulation, reading.expected_demand), _trade_line(result)]
            report = with_figure(replace(report, lead=[*report.lead, *waits]), wait_figure(plan.simulation))
    else:
        report = _no_schedule_report(plan)
    report = replace(report, lead=[*report.lead, *fairness_cost_lines(result)], summary=_with_advice(report, plan))
    return with_warning(report, far_worse(reading.record, plan.shown)) if plan.shown else report


def _with_advice(report: Report, plan: Plan) -> Summary:
    advice = [WeekAdvice(piece, plan.reading.week.calendar.first_day) for piece in plan.result.advice]
    return replace(report.summary or Summary(), advice=advice, caveat=_caveat(plan))


def _caveat(plan: Plan) -> str:
    promises_a_tier = any(piece.tier is not None for piece in plan.result.advice)
    return LOWERED_EVEN_SO if promises_a_tier and plan.reading.limits.lowered else ""


def _solving_sections(plan: Plan) -> list[Section]:
    result = plan.result
    reasons = [f"{_tiers(reason.tiers)}: {reason.message}" for reason in result.reasons]
    helps = [advice.message for advice in result.advice]
    if caveat := _caveat(plan):
        helps.append(caveat)
    tried = attempt_lines(result.attempts)
    if result.optimal:
        tried.append("No schedule in this tier scores better.")
    tried.append(f"The tiers run from 0, the strictest, to {len(plan.reading.week.ladder) - 1}.")
    return [
        Section("Why this tier" if result.best else "Why no tier works", reasons),
        Section(ADVICE, helps),
        Section("Tiers tried", tried),
    ]


def _no_schedule_report(plan: Plan) -> Report:
    reading, closest = plan.reading, plan.result.closest
    lead, sections = [_failure_line(plan.result), *lowered_lines(reading.limits.lowered_count)], _solving_sections(plan)
    summary = Summary(about=[*lead])
    if closest:
        missing = reading.week.calendar.duration(sum(gap.wanted - gap.got for gap in closest.gaps), "tutor-hour")
        lead += [f"The closest schedule is {missing} short of the minimums, but breaks no other rule."]
        lead += headline_lines(closest)
        sections.append(Section("What the closest schedule misses", gap_lines(closest)))
        summary = summary_of_closest(closest, lead[0])
    return Report(f"No schedule for the {week_of(reading.week)}", lead, _with_findings(reading, sections), summary)


def schedule_report(reading: Reading, audit: Audit, solving: Sequence[Section] = ()) -> Report:
    sections = [Section("What was relaxed", gap_lines(audit)), *solving, _coverage_section(audit)]
    if len(sections[0].lines) > 6:  # a long list would push the reasons and the advice out of sight
        sections.insert(len(solving), sections.pop(0))
    lead = [tier_line(audit), *headline_lines(audit), *kept_week_lines(audit)]
    return Report(f"Schedule for the {week_of(audit.week)}", lead, _with_findings(reading, sections), summary_of(audit))


def review_report(review: Review, title: str = "Audit of the") -> Report:
    audit, broken = review.audit, review.breach_messages
    tier = f"It meets the minimums of {tier_label(audit.tier, audit.limits.lowered_count)}."
    lead = [f"Broken rules: {len(broken)}." if broken else "No rule is broken.", tier, *headline_lines(audit)]
    lead += kept_week_lines(audit)
    sections = [Section(BROKEN_RULES, broken), Section("Under a minimum", gap_lines(audit)), _coverage_section(audit)]
    return Report(f"{title} {week_of(audit.week)}", lead, _with_findings(review.reading, sections), summary_of(audit))


def headline_lines(audit: Audit) -> list[str]:
    """Gives what every report on a schedule says near its top."""
    budget = audit.week.budget
    limit = "with no budget set" if budget is None else f"of a budget of {money(budget)}"
    hours, people = audit.week.calendar.duration(audit.staff.total()), sum(map(bool, audit.worked))
    work = f"{hours} from {count(people, 'tutor')}"
    size = f"Cost {money(audit.cost)} {limit}, for {work}." if audit.week.has_pay else f"In all, {work}."
    return [*unstaffed_lines(audit), coverage_line(audit), *closed_lines(audit), size]


def attempt_lines(attempts: Sequence[Attempt]) -> list[str]:
    """Says how each tier fared. Neighbouring tiers with one outcome share a line."""
    lines = []
    for outcome, same in groupby(attempts, key=lambda attempt: attempt.outcome):
        group = list(same)
        seconds = sum(attempt.seconds for attempt in group)
        lines.append(f"{_tiers([attempt.tier for attempt in group])}: {OUTCOMES[outcome]} ({seconds:.1f} s)")
    return lines


def paper_counts(audit: Audit) -> tuple[int, int]:
    """Gives the paper's two counts: shifts that are too short, and tutors with too many shifts."""
    rules = [breach.rule for breach in audit.breaches]
    return rules.count("shortest shift"), rules.count("max shifts")


def coverage_line(audit: Audit) -> str:
    if not audit.coverage.total:
        return "There is no demand this week, so there is no coverage to measure."
    met, total = map(audit.week.calendar.hours_figure, audit.coverage)
    return f"Coverage {audit.coverage}: the target is met in {met} of {total} topic-hours (one topic for one hour)."


def _tiers(numbers: Sequence[int]) -> str:
    runs = [f"{run.start}–{run.end - 1}" if run.length > 1 else str(run.start) for run in spans(numbers)]
    return f"{'Tiers' if len(numbers) > 1 else 'Tier'} {listed(runs)}"


def _trade_line(result: Result) -> str:
    if (before := result.for_coverage) is None:
        return "It is optimised for students served, but moving hours would answer no more of them in time."
    return (
        f"It is optimised for students served. Before hours were moved, coverage was {before.coverage} "
        f"and {before.in_time:.0%} were answered in time."
    )


def _failure_line(result: Result) -> str:
    if any(attempt.outcome == "undecided" for attempt in result.attempts):
        return "No tier gave a schedule in the time allowed. A longer Time limit may find one."
    return "No tier can hold this week."


def _coverage_section(audit: Audit) -> Section:
    days = [f"{DAYS[day][:3]} {found}" for day, found in audit.by_day.items()]
    lists = topic_lists(audit) | {"By day": days}
    lines = [f"{title}: {', '.join(entries)}" for title, entries in lists.items() if entries]
    lines += [f"Wanted tutor-hours filled: {audit.filled}"]
    if len(spans(audit.unstaffed)) > MOST_TIMES:  # the top of the report had room for only some
        lines += unstaffed_lines(audit, most=audit.week.size)
    return Section(
        "In figures", [*lines, "Shifts too short: {}. Tutors with too many shifts: {}.".format(*paper_counts(audit))]
    )


def _with_findings(reading: Reading, sections: Sequence[Section]) -> list[Section]:
    """Puts the workbook's problems around the sections. What was left out is first, as it may explain the rest."""
    errors, left_out, warnings = finding_sections(reading.findings)
    return [errors, left_out, *sections, Section("The forecast", forecast_lines(reading)), warnings]
