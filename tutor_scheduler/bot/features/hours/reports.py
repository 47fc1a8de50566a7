"""A timesheet in words, for a manager."""

from ....solver.english import count, listed, money
from ...reports.report import Report, Section, finding_sections
from .timesheet import Timesheet, TutorHours


def hours_report(sheet: Timesheet, *, with_method: bool = True) -> Report:
    found = finding_sections(sheet.findings)
    tutors = Section("Tutors", [_tutor_line(tutor) for tutor in sheet.tutors if tutor.shifts])
    lead = [_total_line(sheet), *caveats(sheet), *(method(sheet) if with_method else ())]
    return Report(f"Hours for {sheet.period}", lead, [found.left_out, found.warnings, tutors])


def caveats(sheet: Timesheet) -> list[str]:
    """Says why the figures are not final, if they are not."""
    lines = []
    if any(finding.ignored for finding in sheet.findings):
        lines.append("Something is left out of these figures. Mend it before you pay from them.")
    if away := [tutor.name for tutor in sheet.tutors if tutor.in_time_off]:
        lines.append(
            f"This counts {count(float(sheet.hours_in_time_off), 'hour')} in the time off of {listed(away, 5)}. "
            "To leave out hours that were not worked, change or delete their rows in the Shifts or Archive tab."
        )
    if sheet.unpublished:
        lines.append(f"Nothing is published for {listed([*map(str, sheet.unpublished)], 4)}.")
    if sheet.hours_ahead:
        lines.append(f"Still to be worked: {count(round(float(sheet.hours_ahead), 1), 'hour')}.")
    return lines


def method(sheet: Timesheet) -> list[str]:
    """Says how the figures were worked out."""
    lines = [f"These are scheduled hours, from midnight to midnight in {sheet.period.zone.key}."]
    if sheet.is_paid:
        lines.append("Pay is at each tutor's rate as it is today, even if it was different then.")
    return lines


def _total_line(sheet: Timesheet) -> str:
    working = [tutor for tutor in sheet.tutors if tutor.shifts]
    if not working:
        return "Nobody has shifts in this period."
    line = f"{count(float(sheet.hours), 'hour')} for {count(len(working), 'tutor')}."
    if sheet.without_rate:
        return f"{line} Pay: {money(sheet.known_pay)}, without {listed([each.name for each in sheet.without_rate], 3)}."
    return f"{line} Pay: {money(sheet.known_pay)}." if sheet.is_paid else line


def _tutor_line(tutor: TutorHours) -> str:
    line = f"{tutor.name}: {count(float(tutor.hours), 'hour')}"
    if tutor.rate is not None and tutor.pay is not None:
        line += f" × {money(tutor.rate)} = {money(tutor.pay)}"
    return ". ".join([line, *tutor.notes])
