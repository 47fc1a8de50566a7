"""A report: titled lists of sentences, which the terminal and Slack each draw in their own way."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from ...sheets.cells.findings import Finding
from ...sheets.cells.text import tidy
from ...sheets.read_week import Reading
from ...solver.english import count, long_date
from ...solver.result import Advice
from ...solver.week import Week

Line = str | Finding

ADVICE, BROKEN_RULES = "What would help", "Broken rules"  # the titles of two sections that a summary draws on


class Section(NamedTuple):
    title: str
    lines: Sequence[Line]


class Figure(NamedTuple):
    """A line of a summary, such as `Cost 950` and `of a budget of 1,000.`"""

    value: str
    remark: str


class WeekAdvice(NamedTuple):
    advice: Advice
    first_day: date
    opening: str = ""  # names its weeks, in a series


@dataclass(frozen=True)
class Summary:
    """What Slack shows of a report on a schedule. The rest goes in its thread."""

    figures: Sequence[Figure] = ()
    attention: Sequence[str] = ()  # beside the report's broken rules and findings, which are summed up from it
    about: Sequence[str] = ()  # what the schedule is, if not simply a new one
    advice: Sequence[WeekAdvice] = ()
    caveat: str = ""  # about all of the advice


@dataclass(frozen=True)
class Report:
    title: str
    lead: Sequence[str]
    sections: Sequence[Section] = ()
    summary: Summary | None = None

    def __str__(self) -> str:
        parts = ["\n".join([title, *map(_plain, lines)]) for title, lines in self.filled]
        return "\n\n".join([self.title, "\n".join(map(tidy, self.lead)), *parts]) + "\n"

    @property
    def filled(self) -> list[Section]:
        """Gives the sections that have any lines."""
        return [section for section in self.sections if section.lines]


def _plain(line: Line) -> str:
    link = line.place.url if isinstance(line, Finding) else None
    return tidy(f"- {line} {link or ''}")


def week_of(week: Week) -> str:
    return f"week of {long_date(week.calendar.first_day)}"


def with_warning(report: Report, warning: str | None) -> Report:
    """Opens the report with a warning, if there is one and the report does not yet give it."""
    if not warning or warning in report.lead:
        return report
    summary = report.summary and replace(report.summary, attention=[warning, *report.summary.attention])
    return replace(report, lead=[warning, *report.lead], summary=summary)


def with_figure(report: Report, figure: Figure) -> Report:
    """Adds a figure to the report's summary, unless that has it already."""
    if report.summary is None or figure in report.summary.figures:
        return report
    return replace(report, summary=replace(report.summary, figures=[*report.summary.figures, figure]))


def with_section(report: Report, added: Section) -> Report:
    """Ends the report with a section, less any lines that the report already has."""
    shown = {line for section in report.sections for line in section.lines}
    new_lines = [line for line in added.lines if line not in shown]
    return replace(report, sections=[*report.sections, Section(added.title, new_lines)])


class FindingSections(NamedTuple):
    errors: Section
    left_out: Section
    warnings: Section


def finding_sections(findings: Sequence[Finding]) -> FindingSections:
    return FindingSections(
        Section("Errors", [found for found in findings if found.level == "error"]),
        Section("Left out", [found for found in findings if found.ignored]),
        Section("Warnings", [found for found in findings if found.level == "warning" and not found.ignored]),
    )


def readiness_line(reading: Reading) -> str:
    errors = len(reading.errors)
    warnings = count(len(reading.findings) - errors, "warning")
    if errors:
        return f"{count(errors, 'error')} to fix first, and {warnings}."
    return f"Ready to generate, with {warnings}."
