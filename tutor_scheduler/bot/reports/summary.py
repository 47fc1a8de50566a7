"""What of a report on a schedule fits a phone's screen: a few figures, and what needs a manager's attention."""

from collections.abc import Sequence
from dataclasses import replace
from textwrap import shorten

from ...sheets.cells.findings import Finding
from ...solver.audit import Audit, Coverage, Shortfall
from ...solver.audit_text import gap_lines, unstaffed_lines
from ...solver.english import count, listed, money
from .report import BROKEN_RULES, Figure, Line, Report, Summary

MOST_NAMED = 3  # times, topics or cells in one line
LONGEST_GAP_LINE = 130  # characters, beyond which even a single gap is only counted
LONGEST_QUOTE = 170  # of a broken rule or a finding, which the thread has in full


def summary_of(audit: Audit) -> Summary:
    attention = [*unstaffed_lines(audit, MOST_NAMED), *brief_gap_lines(audit, audit.gaps)]
    return Summary(figures_of([audit]), attention)


def summary_of_closest(audit: Audit, failure: str) -> Summary:
    """Sums up the closest schedule of a week that has none. It misses so much that its gaps are only counted."""
    duration, lowered = audit.week.calendar.duration, audit.limits.lowered_count
    missing = sum(gap.wanted - gap.got for gap in audit.gaps if gap.floor.rule != "hours")
    gaps = []
    if audit.unstaffed:
        gaps.append(f"nobody on shift in {duration(len(audit.unstaffed))} with demand")
    if missing:
        gaps.append(f"{duration(missing, 'tutor-hour')} short of the minimums")
    if tutors := sum(gap.floor.rule == "hours" for gap in audit.gaps):
        gaps.append(f"{count(tutors, 'tutor')} under their minimum hours")
    even_so = f" {count(lowered, 'minimum')} {'was' if lowered == 1 else 'were'} lowered first." if lowered else ""
    attention = [f"It leaves {listed(gaps)}."] if gaps else []
    return Summary([_coverage([audit]), _cost([audit])], attention, [f"{failure}{even_so} The closest schedule:"])


def figures_of(audits: Sequence[Audit]) -> list[Figure]:
    """Gives the tier, the coverage and the cost of a week, or of several together."""
    return [_tier(audits), _coverage(audits), _cost(audits)]


def _tier(audits: Sequence[Audit]) -> Figure:
    tiers = sorted({audit.tier for audit in audits if audit.tier is not None})
    said = []
    if any(audit.tier is None for audit in audits):
        name = "No tier" if not tiers else "No tier in some weeks"
        said.append("too many minimums are missed")
    else:
        name = f"Tier {tiers[0]}" if len(tiers) == 1 else f"Tiers {tiers[0]} to {tiers[-1]}"
        if tiers[-1]:
            said.append("some minimums were relaxed")
    if lowered := sum(audit.limits.lowered_count for audit in audits):
        said.append(f"{count(lowered, 'minimum')} {'was' if lowered == 1 else 'were'} lowered first")
    return Figure(f"{name}:", f"{', and '.join(said) or 'no rule was relaxed'}.")


def _coverage(audits: Sequence[Audit]) -> Figure:
    coverage = Coverage(sum(audit.coverage.met for audit in audits), sum(audit.coverage.total for audit in audits))
    if not coverage.total:
        return Figure("No demand,", "so there is no coverage to measure.")
    if closed := sum(audit.missed_while_closed for audit in audits):
        return Figure(f"Coverage {coverage},", f"or {Coverage(coverage.met, coverage.total - closed)} in open hours.")
    if len(audits) > 1:
        lowest = min((audit.coverage for audit in audits), key=lambda each: each.share)
        return Figure(f"Coverage {coverage}", f"in all, and {lowest} in the weakest week.")
    return Figure(f"Coverage {coverage}", "of the targets.")


def _cost(audits: Sequence[Audit]) -> Figure:
    if not audits[0].week.has_pay:
        hours = sum(audit.week.calendar.to_hours(audit.staff.total()) for audit in audits)
        return Figure(count(hours, "hour"), "of shifts.")
    budgets = [audit.week.budget for audit in audits if audit.week.budget is not None]
    limit = f"of a budget of {money(sum(budgets))}." if len(budgets) == len(audits) else "with no budget set."
    return Figure(f"Cost {money(sum(audit.cost for audit in audits))}", limit)


def brief_gap_lines(audit: Audit, gaps: Sequence[Shortfall]) -> list[str]:
    """Gives one line for the hours that are under a minimum, and one for the tutors who are."""
    of_hours = [gap for gap in gaps if gap.floor.rule != "hours"]
    of_tutors = [gap for gap in gaps if gap.floor.rule == "hours"]
    lines = []
    if of_hours:
        missing = audit.week.calendar.duration(sum(gap.wanted - gap.got for gap in of_hours), "tutor-hour")
        topics = listed(sorted({gap.floor.topic or "overall staffing" for gap in of_hours}), MOST_NAMED)
        lines.append(_one_line(gap_lines(audit, of_hours)) or f"{missing} short of the minimums, in {topics}.")
    if of_tutors:
        counted = f"{count(len(of_tutors), 'tutor')} under their minimum hours."
        lines.append(_one_line(gap_lines(audit, of_tutors)) or counted)
    return lines


def _one_line(lines: Sequence[str]) -> str | None:
    return lines[0] if len(lines) == 1 and len(lines[0]) <= LONGEST_GAP_LINE else None


def workbook_lines(report: Report) -> list[Line]:
    """Sums up the broken rules in a report, and whatever was typed and could not be followed."""
    broken = [line for title, lines in report.sections if title.startswith(BROKEN_RULES) for line in lines]
    lines: list[Line] = []
    if broken:
        others = f"{len(broken)} rules are broken. The first:" if broken[1:] else "A rule is broken:"
        lines.append(f"{others} {_quote(str(broken[0]))}")
    findings = findings_in(report)
    errors = [found for found in findings if found.level == "error"]
    left_out = [found for found in findings if found.ignored and found.level != "error"]
    for some, are in ((errors, "errors in the workbook"), (left_out, "things in the workbook were left out")):
        places = listed([*dict.fromkeys(str(found.place) for found in some)], MOST_NAMED + 1)
        if len(some) > 1:
            lines.append(f"{len(some)} {are}: {places}.")
        elif some:
            lines.append(replace(some[0], message=_quote(some[0].message)))
    return lines


def _quote(text: str) -> str:
    return shorten(text, LONGEST_QUOTE, placeholder=" …")


def findings_in(report: Report) -> list[Finding]:
    return [*dict.fromkeys(line for _, lines in report.sections for line in lines if isinstance(line, Finding))]
