"""Audits a hand-made timetable. It is only scored, and never becomes the published week."""

from dataclasses import replace

from ....errors import UserError
from ....sheets.cells.text import folded, quoted, suggestion
from ....sheets.read_week import Reading
from ....sheets.stores.workbook import Snapshot, Tab
from ....sheets.timetable import read_timetable
from ...workflow.audit_shifts import Review, review_shifts
from ...workflow.services import Services, SheetError


def tab_named(services: Services, name: str) -> list[Tab]:
    """Reads one tab of the workbook."""
    return chosen_tabs(services.workbook.read(lambda other: folded(other) == folded(name)), name)


def chosen_tabs(snapshot: Snapshot, name: str) -> list[Tab]:
    """Gives the tab with this name, or with no name all the tabs."""
    tabs = [tab for tab in snapshot.tabs.values() if not name or folded(tab.name) == folded(name)]
    if not tabs:
        raise UserError(f"There is no tab {quoted(name)} to audit.{suggestion(name, snapshot.names, 0.6)}")
    return tabs


def review_timetable(reading: Reading, tabs: list[Tab]) -> tuple[Review, list[str]]:
    """Audits the timetable among the tabs. Also gives sentences on how it was read, to open the report."""
    timetable = read_timetable(tabs, reading)
    if any(finding.level == "error" for finding in timetable.findings):
        raise SheetError(timetable.findings)
    lead = [f"These are the shifts in {quoted(timetable.tab)}, which has {timetable.layout}. Nothing was changed."]
    if any(finding.ignored for finding in timetable.findings):
        lead.append("Some of it was left out, as listed below, so these figures are not the whole story.")
    others = [finding for finding in reading.findings if finding.place.tab != timetable.tab]
    return review_shifts(replace(reading, findings=(*timetable.findings, *others)), timetable.shifts), lead
