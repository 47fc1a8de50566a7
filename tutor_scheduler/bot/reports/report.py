"""A report: titled lists of sentences, which the terminal and Slack each draw in their own way."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...sheets.cells.findings import Finding
from ...sheets.cells.text import tidy
from ...sheets.read_week import Reading
from ...solver.english import count, long_date
from ...solver.week import Week

Line = str | Finding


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
        """Gives the sections that have any lines."""
        return [section for section in self.sections if section.lines]


def _plain(line: Line) -> str:
    link = line.place.url if isinstance(line, Finding) else None
    return tidy(f"- {line} {link or ''}")


def week_of(week: Week) -> str:
    return f"week of {long_date(week.calendar.first_day)}"


def with_warning(report: Report, warning: str | None) -> Report:
    """Opens the report with a warning, if there is one and the report does not yet give it."""
    return replace(report, lead=[warning, *report.lead]) if warning and warning not in report.lead else report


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
