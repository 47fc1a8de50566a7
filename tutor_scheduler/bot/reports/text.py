"""The reports, as titled lists of sentences that the terminal and Slack each draw in their own way."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from ...sheets.cells.findings import Finding
from ...sheets.cells.text import tidy
from ...sheets.inputs.history.expected_demand import ExpectedDemand
from ...sheets.read_week import Reading
from ...sheets.record.cover_requests import CoverState
from ...sheets.record.runs import Kind, State
from ...solver.audit import Audit
from ...solver.audit_text import (
    MOST_TIMES,
    closed_lines,
    gap_lines,
    important_topics,
    lowered_lines,
    tier_label,
    tier_line,
    unstaffed_lines,
    weakest_topics,
)
from ...solver.calendar import DAYS, spans
from ...solver.english import count, listed, long_date, minutes, money
from ...solver.floors import limits
from ...solver.result import Attempt, BudgetPoint, Result
from ...solver.simulation.result import SimulationResult
from ...solver.week import Week
from ..workflow.far_worse import far_worse
from ..workflow.plan import Plan, Review, edited_by_hand
from .unread import unread_lines

Line = str | Finding
OUTCOMES = {"feasible": "works", "infeasible": "proved impossible", "undecided": "not decided in the time"}


class Section(NamedTuple):
    title: str
    lines: Sequence[Line]


@dataclass(frozen=True)
class Report:
    title: str
    lead: Sequence[str]
    sections: Sequence[Section] = ()

    def __str__(self) -> str:
        parts = ["\n".join([title, *map(_plain, lines)]) for title, lines in self.filled]
        return "\n\n".join([self.title, "\n".join(map(tidy, self.lead)), *parts]) + "\n"

    @property
    def filled(self) -> list[Section]:
        return [section for section in self.sections if section.lines]


def _plain(line: Line) -> str:
    link = line.place.url if isinstance(line, Finding) else None
    return tidy(f"- {line} {link or ''}")


def week_of(week: Week) -> str:
    return f"week of {long_date(week.calendar.monday)}"


def coverage_line(audit: Audit) -> str:
    met, total = audit.coverage
    if not total:
        return "There is no demand this week, so there is no coverage to measure."
    return f"Coverage {audit.coverage}: the target is met in {met:,} of {total:,} topic-hours (one topic for one hour)."


def wait_line(outcome: SimulationResult, expected_demand: ExpectedDemand, mark: str = "") -> str:
    """Students who give up shorten the average wait, so it is never given without them."""
    served = outcome.overall
    unanswered = f", and {served.gave_up.value:.0%} never are" if served.gave_up.value >= 0.01 else ""
    return (
        f"{mark}Expected wait {minutes(served.wait.value)}.{mark} In simulation, {served.in_time.value:.0%} of "
        f"students are answered within {minutes(expected_demand.service.wait)}{unanswered}."
    )


def attempt_lines(attempts: Sequence[Attempt]) -> list[str]:
    """Neighbouring tiers with one outcome share a line."""
    lines = []
    for outcome, same in groupby(attempts, key=lambda attempt: attempt.outcome):
        group = list(same)
        seconds = sum(attempt.seconds for attempt in group)
        lines.append(f"{_tiers([attempt.tier for attempt in group])}: {OUTCOMES[outcome]} ({seconds:.1f} s)")
    return lines


def plan_report(plan: Plan) -> Report:
    result, week = plan.result, plan.reading.week
    reasons = [f"{_tiers(reason.tiers)}: {reason.message}" for reason in result.reasons]
    ladder = f"The tiers run from 0, the strictest, to {len(week.ladder) - 1}."
    helps = [advice.message for advice in result.advice]
    if helps and plan.reading.limits.lowered:
        helps.append("Even in those tiers, a minimum that the tutors cannot work is lowered first.")
    solving = [
        Section("Why this tier" if result.best else "Why no tier works", reasons),
        Section("What would help", helps),
        Section(
            "Tiers tried",
            [*attempt_lines(result.attempts), *["No schedule in this tier scores better."] * result.optimal, ladder],
        ),
    ]
    if result.best:
        report, expected_demand = schedule_report(plan.reading, result.best, solving), plan.reading.expected_demand
        waits = [wait_line(plan.outcome, expected_demand), _trade(result)] if plan.outcome and expected_demand else []
        return with_warning(replace(report, lead=[*report.lead, *waits]), far_worse(plan.reading.record, result.best))
    lead = [_failure(result), *lowered_lines(len(plan.reading.limits.lowered))]
    if result.closest:
        missing = count(sum(gap.wanted - gap.got for gap in result.closest.gaps), "tutor-hour")
        lead += [f"The closest schedule is {missing} short of the minimums, but breaks no other rule."]
        lead += figures(result.closest)
    missed = Section("What the closest schedule misses", gap_lines(result.closest) if result.closest else [])
    report = Report(f"No schedule for the {week_of(week)}", lead, _with_findings(plan.reading, [*solving, missed]))
    return with_warning(report, far_worse(plan.reading.record, result.closest)) if result.closest else report


def with_warning(report: Report, warning: str | None) -> Report:
    """Opens the report with a warning, if there is one and the report does not yet give it."""
    return replace(report, lead=[warning, *report.lead]) if warning and warning not in report.lead else report


def schedule_report(reading: Reading, audit: Audit, solving: Sequence[Section] = ()) -> Report:
    sections = [Section("What was relaxed", gap_lines(audit)), *solving, _coverage(audit)]
    if len(sections[0].lines) > 6:  # a long list would push the reasons and the advice out of sight
        sections.insert(len(solving), sections.pop(0))
    lead = [tier_line(audit), *figures(audit)]
    return Report(f"Schedule for the {week_of(audit.week)}", lead, _with_findings(reading, sections))


def review_report(review: Review, title: str = "Audit of the") -> Report:
    audit, broken = review.audit, [breach.message for breach in review.breaches]
    tier = f"It meets the minimums of {tier_label(audit.tier, len(audit.limits.lowered))}."
    lead = [f"Broken rules: {len(broken)}." if broken else "No rule is broken.", tier, *figures(audit)]
    sections = [Section("Broken rules", broken), Section("Under a minimum", gap_lines(audit)), _coverage(audit)]
    return Report(f"{title} {week_of(audit.week)}", lead, _with_findings(review.reading, sections))


def paper_counts(audit: Audit) -> tuple[int, int]:
    """The paper's counts: shifts that are too short, and tutors with too many shifts."""
    rules = [breach.rule for breach in audit.breaches]
    return rules.count("shortest shift"), rules.count("max shifts")


def check_report(reading: Reading) -> Report:
    week, errors = reading.week, len(reading.errors)
    warnings = count(len(reading.findings) - errors, "warning")
    verdict = (
        f"{count(errors, 'error')} to fix first, and {warnings}." if errors else f"Ready to generate, with {warnings}."
    )
    offering = sum(bool(tutor.available) for tutor in week.tutors)
    hours = count(sum(len(tutor.available) for tutor in week.tutors), "hour")
    topics, important = ({topic for topic, _ in table} for table in (week.targets, week.minimums))
    rules = week.rules
    understood = [
        f"{count(len(week.tutors), 'tutor')}, with {hours} offered by {offering:,} of them.",
        reading.availability.layout and f"The {reading.availability.tab} tab has {reading.availability.layout}.",
        reading.availability.marks,
        topics and f"{count(len(topics), 'topic')} wanted: {listed(sorted(topics))}.",
        important and f"Important topics: {listed(sorted(important), 10)}.",
        f"Shifts last {rules.shortest} to {rules.longest} hours, start at least {rules.gap} hours apart, "
        f"and number at most {rules.max_shifts} a week.",
        "There is no budget." if week.budget is None else f"The budget is {money(week.budget)}.",
        reading.settings.zone and f"Times are in {week.calendar.zone.key}.",
    ]
    sections = [
        *finding_sections(reading.findings),
        Section("What was understood", [line for line in understood if line]),
        Section("Not read", unread_lines(reading.unread)),
        Section("The forecast", _forecast(reading)),
    ]
    return Report(f"Check of the {week_of(week)}", [verdict], sections)


def finding_sections(findings: Sequence[Finding]) -> list[Section]:
    return [
        Section("Errors", [found for found in findings if found.level == "error"]),
        Section("Left out", [found for found in findings if found.ignored]),
        Section("Warnings", [found for found in findings if found.level == "warning" and not found.ignored]),
    ]


def budget_report(week: Week, points: Sequence[BudgetPoint], bars: int = 0) -> Report:
    """Says what each budget buys. With `bars`, each line starts with its coverage as a bar of that many characters."""

    def line(point: BudgetPoint) -> str:
        tier = "no tier works" if point.tier is None else f"tier {point.tier}"
        now = " (today's budget)" * (point.budget == week.budget)
        bar = f"{'█' * round(bars * point.coverage.share):░<{bars}} " if bars else ""
        return f"{bar}{money(point.budget)}{now}: coverage {point.coverage}, {tier}, spending {money(point.cost)}"

    lead = ["Each figure is from a short solve, so a full run may do a little better. Nothing was published."]
    lead += [f"At every budget, {line}" for line in lowered_lines(len(limits(week).lowered))]
    return Report(f"Budgets for the {week_of(week)}", lead, [Section("What each budget buys", [*map(line, points)])])


def changes_line(reading: Reading, audit: Audit) -> str:
    calendar = reading.week.calendar
    before, _ = reading.record.shifts.schedule(calendar, reading.roster)
    published = reading.record.runs.of_week(calendar.monday, State.PUBLISHED)
    changed = sum(old != new for old, new in zip(before, audit.schedule, strict=True))
    edits = " The edits made to it by hand would be undone." * (
        edited_by_hand(reading) or any(run.kind == Kind.EDIT for run in published)
    )
    taken = [cover.shift for cover in reading.record.covers.all if cover.state == CoverState.TAKEN]
    if handed := sum(reading.week.now <= calendar.slot(shift.start) < calendar.size for shift in taken):
        edits += f" Those who took over {count(handed, 'shift')} from others may lose them. Replan is gentler."
    return f"This week is already published. Replacing it changes the shifts of {count(changed, 'tutor')}.{edits}"


def _tiers(numbers: Sequence[int]) -> str:
    runs = [f"{run.start}–{run.end - 1}" if run.length > 1 else str(run.start) for run in spans(numbers)]
    return f"Tier{'s' * (len(numbers) > 1)} {listed(runs)}"


def _trade(result: Result) -> str:
    if (before := result.for_coverage) is None:
        return "It is optimised for students served, but moving hours would answer no more of them in time."
    return (
        f"It is optimised for students served. Before hours were moved, coverage was {before.coverage} "
        f"and {before.in_time:.0%} were answered in time."
    )


def _failure(result: Result) -> str:
    if any(attempt.outcome == "undecided" for attempt in result.attempts):
        return "No tier gave a schedule in the time allowed. A longer Time limit may find one."
    return "No tier can hold this week."


def figures(audit: Audit) -> list[str]:
    """Gives what every report on a schedule says near its top."""
    budget = audit.week.budget
    limit = "with no budget set" if budget is None else f"of a budget of {money(budget)}"
    hours, people = sum(map(len, audit.worked)), sum(map(bool, audit.worked))
    return [
        *unstaffed_lines(audit),
        coverage_line(audit),
        *closed_lines(audit),
        f"Cost {money(audit.cost)} {limit}, for {count(hours, 'hour')} from {count(people, 'tutor')}.",
    ]


def _coverage(audit: Audit) -> Section:
    days = [f"{DAYS[day][:3]} {found}" for day, found in sorted(audit.by_day.items())]
    lists = {"Important topics": important_topics(audit), "Weakest topics": weakest_topics(audit), "By day": days}
    lines = [f"{title}: {', '.join(entries)}" for title, entries in lists.items() if entries]
    lines += [f"Wanted tutor-hours filled: {audit.filled}"]
    if len(spans(audit.unstaffed)) > MOST_TIMES:  # the top of the report had room for only some
        lines += unstaffed_lines(audit, most=audit.week.size)
    return Section(
        "In figures", [*lines, "Shifts too short: {}. Tutors with too many shifts: {}.".format(*paper_counts(audit))]
    )


def _with_findings(reading: Reading, sections: Sequence[Section]) -> list[Section]:
    """What was left out comes first, since it may be why someone has no shifts."""
    errors, left_out, warnings = finding_sections(reading.findings)
    return [errors, left_out, *sections, Section("The forecast", _forecast(reading)), warnings]


def _forecast(reading: Reading) -> list[str]:
    if (expected_demand := reading.expected_demand) is None:
        return []
    forecast = expected_demand.forecast
    expects = f"{count(forecast.weeks, 'week')} of history lead it to expect {forecast.total:,.0f} students."
    return [f"{expects} {forecast_use(reading, expected_demand)}", *forecast.notes]


def forecast_use(reading: Reading, expected_demand: ExpectedDemand) -> str:
    if not reading.settings.forecast_demand:
        return "Targets still come from the Demand tab. To use the forecast's, set Demand to forecast in Settings."
    changed = sum(reading.week.targets.get(key) != target for key, target in expected_demand.targets.items())
    typed = f", but rows in Demand change them in {changed:,} of its {len(expected_demand.targets):,} topic-hours"
    return f"Targets come from the forecast{typed * bool(changed)}."
