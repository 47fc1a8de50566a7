"""One report on a series of weeks, made from the report on each."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from ...sheets.cells.findings import Finding
from ...solver.audit import Audit, Coverage
from ...solver.audit_text import tier_label, unstaffed_summary
from ...solver.english import count, long_date, money
from ...solver.result import Advice
from ..workflow.far_worse import SECOND_LOOK, far_worse
from ..workflow.plan import Plan
from ..workflow.week_names import name_weeks
from .report import Line, Report, Section, Summary, WeekAdvice
from .schedule_reports import plan_report
from .summary import figures_of


def plans_report(plans: Sequence[Plan], asked: Sequence[date]) -> Report:
    """Reports on a series that was just solved, or else on the week at which it stopped."""
    if plans[-1].shown is None:
        report, together = plan_report(plans[-1]), f"The {name_weeks(asked)} stand or fall together."
        summary = report.summary and replace(report.summary, about=[*report.summary.about, together])
        return replace(report, lead=[*report.lead, together], summary=summary)
    audits = [plan.shown for plan in plans if plan.shown]
    warnings = [far_worse(plan.reading.record, audit) or "" for plan, audit in zip(plans, audits, strict=True)]
    return series_report(audits, [*map(plan_report, plans)], warnings)


def series_report(audits: Sequence[Audit], reports: Sequence[Report], warnings: Sequence[str]) -> Report:
    """Gives a line for each week, and then the weeks' own reports with whatever they share said once."""
    first_days = [audit.week.calendar.first_day for audit in audits]
    lead = []
    if doubtful := [day for day, warning in zip(first_days, warnings, strict=True) if warning]:
        lead.append(f"Take a second look at the {name_weeks(doubtful)}.")
    if failed := [audit.week.calendar.first_day for audit in audits if audit.tier is None]:
        lead.append(f"No tier works in the {name_weeks(failed)}, so the closest schedule is shown.")
    summary = _summary(audits, reports, warnings, lead)
    lead += [_totals_line(audits), *map(_week_line, audits)]
    own_sections = [
        [
            Section("Worth a second look", [warning] if warning else []),
            *report.sections,
            Section("In brief", [line for line in report.lead if line != warning]),
        ]
        for report, warning in zip(reports, warnings, strict=True)
    ]
    return Report(f"Schedule for the {name_weeks(first_days)}", lead, _merged(first_days, own_sections), summary)


def _summary(
    audits: Sequence[Audit], reports: Sequence[Report], warnings: Sequence[str], doubts: Sequence[str]
) -> Summary:
    """Gives the figures of all the weeks together, and says in which of them there is trouble."""
    attention = [*doubts]
    if doubtful := [(audit, warning) for audit, warning in zip(audits, warnings, strict=True) if warning]:
        audit, warning = doubtful[0]
        attention[0] += f" {_opening([audit.week.calendar.first_day]) if doubtful[1:] else ''}"
        attention[0] += warning.removeprefix(SECOND_LOOK).strip()
    if empty := [audit for audit in audits if audit.unstaffed]:
        hours = sum(audit.week.calendar.to_hours(len(audit.unstaffed)) for audit in empty)
        attention.append(f"Nobody at all is on shift in {count(hours, 'hour')} with demand, {_where(empty, audits)}.")
    if short := [audit for audit in audits if audit.gaps]:
        hours = sum(audit.week.calendar.to_hours(gap.wanted - gap.got) for audit in short for gap in audit.gaps)
        attention.append(f"{count(hours, 'tutor-hour')} short of the minimums, {_where(short, audits)}.")

    summaries = [report.summary for report in reports if report.summary]
    weeks_of: dict[Advice, list[date]] = {}
    for piece in (piece for summary in summaries for piece in summary.advice):
        weeks_of.setdefault(piece.advice, []).append(piece.first_day)
    advice = [WeekAdvice(piece, days[0], _opening(days)) for piece, days in weeks_of.items()]
    caveat = max((summary.caveat for summary in summaries), default="")
    return Summary(figures_of(audits), attention, advice=advice, caveat=caveat)


def _where(some: Sequence[Audit], every: Sequence[Audit]) -> str:
    if len(some) == 1:
        return f"in the week of {long_date(some[0].week.calendar.first_day)}"
    return f"over {'all' if len(some) == len(every) else f'{len(some)} of the'} {len(every)} weeks"


def _totals_line(audits: Sequence[Audit]) -> str:
    coverage = Coverage(sum(audit.coverage.met for audit in audits), sum(audit.coverage.total for audit in audits))
    cost = f", at a cost of {money(sum(audit.cost for audit in audits))}" if audits[0].week.has_pay else ""
    return f"In all, coverage is {coverage}{cost}."


def _week_line(audit: Audit) -> str:
    figures = [tier_label(audit.tier, audit.limits.lowered_count), f"coverage {audit.coverage}"]
    if audit.week.has_pay:
        figures.append(f"cost {money(audit.cost)}")
    pairs = zip(audit.week.tutors, audit.worked, strict=True)
    if kept := [worked == tutor.usual for tutor, worked in pairs if tutor.usual]:
        figures.append(f"usual shifts for {sum(kept):,} of {count(len(kept), 'tutor')}")
    gap = f" {unstaffed_summary(audit)}." if audit.unstaffed else ""
    return f"• {long_date(audit.week.calendar.first_day)}: {', '.join(figures)}.{gap}"


def _merged(first_days: Sequence[date], own_sections: Sequence[Sequence[Section]]) -> list[Section]:
    """Joins the sections that have one title. A line names its weeks, unless it holds in all of them."""
    weeks_of: dict[str, dict[Line, list[date]]] = {}
    for first_day, sections in zip(first_days, own_sections, strict=True):
        for title, lines in sections:
            known = weeks_of.setdefault(title, {})
            for line in dict.fromkeys(lines):
                known.setdefault(line, []).append(first_day)
    return [
        Section(title, [line if weeks == first_days else _naming(weeks, line) for line, weeks in lines.items()])
        for title, lines in weeks_of.items()
    ]


def _naming(weeks: Sequence[date], line: Line) -> Line:
    opening = _opening(weeks)
    return replace(line, message=opening + line.message) if isinstance(line, Finding) else opening + line


def _opening(weeks: Sequence[date]) -> str:
    return f"In the {name_weeks(weeks)}: "
