"""The report on an earlier version of a week, with the others that could be restored."""

from dataclasses import replace

from ...reports.report import Report, Section
from ...reports.schedule_reports import review_report
from .actions import Restoration

MOST_LISTED = 12


def restore_report(found: Restoration, how_to_choose: str) -> Report:
    zone, lines = found.review.audit.week.calendar.zone, []
    for version in reversed(found.history[-MOST_LISTED:]):
        when = f"{version.saved.astimezone(zone):%A %H:%M}" if version.saved else "not yet saved"
        mark = " This one." if version.number == found.version.number else ""
        lines.append(f"Version {version.number}: {version.what} ({when}).{mark}")
    if len(found.history) > MOST_LISTED:
        lines.append("Older ones are in the Versions tab.")
    report = review_report(found.review, f"Version {found.version.number} of the")
    versions = Section(f"Versions: for another, {how_to_choose}", lines)
    about = [f"{found.version.what}. The thread lists the other versions."]
    summary = report.summary and replace(report.summary, about=about)
    return replace(report, sections=[versions, *report.sections], summary=summary)
