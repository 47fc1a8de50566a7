"""Makes a workbook around an export, and reports on it as it then stands."""

import shlex
from collections.abc import Sequence

from ....sheets.around_export import build_around
from ....sheets.inputs.availability.form_questions import UNREAD_HOURS
from ....sheets.lone_export import Export
from ....sheets.read_week import Reading, read_week
from ....sheets.stores.opener import Opener
from ....sheets.stores.workbook import Snapshot, Workbook
from ....solver.english import count
from ...reports.report import Report, Section, finding_sections, readiness_line, week_of
from ...reports.unread_lines import unread_lines
from ...workflow.services import utc_now
from ...workflow.week_names import fixed_week


def make_workbook(book: Workbook, basis: Snapshot, export: Export, opener: Opener) -> tuple[Reading, list[str]]:
    """Writes the workbook, and reads it back. Also gives sentences on what was done."""
    done = build_around(book, basis, export)
    return read_week(book, opener, fixed_week(export.reading.week.calendar.first_day), utc_now()), done


def made_report(workbook: str, export: Export, reading: Reading, done: Sequence[str]) -> Report:
    week, rules = reading.week, reading.week.rules
    lead = [readiness_line(reading)]
    if reading.availability.layout:
        hours = count(week.hours_offered, "hour")
        offer = f"{count(len(week.tutors), 'tutor')}, with {hours} offered in the {week_of(week)}."
        lead.insert(0, f"The answers have {reading.availability.layout}: {offer}")
    limits = (
        f"Shifts last {rules.shortest} to {rules.longest} hours, start at least {rules.gap} hours apart, "
        f"and number at most {rules.max_shifts} a week. Settings has these, and the time zone."
    )
    assumed = [line for line in (*export.assumptions, reading.availability.marks, limits) if line]
    # Only the export knew how its file was encoded.
    assumed += [tab.doubt for tab in export.book.tabs if tab.doubt]
    # The workbook takes hours from Tutors, so only the export knew which answers about them could not be read.
    unread_hours = [found for found in export.reading.findings if found.cause and found.cause.kind == UNREAD_HOURS]
    findings = list(dict.fromkeys([*reading.findings, *export.left_out, *unread_hours]))
    sections = [
        Section("What was assumed", assumed),
        Section("What was done", done),
        *finding_sections(findings),
        Section("Not read", _not_read(export)),
        Section("Next", _next_steps(workbook, export, reading)),
    ]
    return Report(f"Made {workbook} from {export.book.name}", lead, sections)


def _not_read(export: Export) -> list[str]:
    lines = unread_lines(export.reading.unread)
    if any(each.kind == "column" for each in export.reading.unread):
        lines.append(
            "If one of these columns gives topics, weekly hours or pay, copy its answers into the Tutors tab, under "
            "Topics, Min hours, Max hours or Hourly rate."
        )
    return lines


def _next_steps(workbook: str, export: Export, reading: Reading) -> list[str]:
    arguments = shlex.quote(workbook)
    if export.is_for_another_week:
        arguments += f" --week {reading.week.calendar.first_day}"
    check = f"tutor-scheduler check {arguments} --out out"
    if reading.errors:
        return [f"Mend the errors in the workbook, and then: {check}"]
    return [f"Make a schedule: tutor-scheduler generate {arguments} --out out", f"See who offers which hours: {check}"]
