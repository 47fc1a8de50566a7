"""A week as a file of its own. It holds no money."""

from dataclasses import replace

from ...solver.audit import Audit
from ..cells.styles import HEADER, TITLE
from ..stores.changes import Cell, Sheet
from ..stores.xlsx.store import xlsx_bytes
from .coverage import coverage_sheet
from .schedule import by_hour, by_tutor


def export(audit: Audit) -> bytes:
    week = audit.week
    views = [by_tutor(week, audit.schedule), by_hour(week, audit.schedule), coverage_sheet(audit)]
    if audit.tier is None:
        views = [_marked(view, "closest schedule, which misses some minimums") for view in views]
    return xlsx_bytes([*views, _shifts(audit)])


def _marked(view: Sheet, remark: str) -> Sheet:
    return replace(view, rows=[[Cell(f"{view.rows[0][0].value}: {remark}", TITLE)], *view.rows[1:]])


def _shifts(audit: Audit) -> Sheet:
    """Ready to paste into a workbook that the bot cannot write to."""
    rows = [[Cell(title, HEADER) for title in ("Tutor", "Start", "End")]]
    for tutor, shifts in zip(audit.week.tutors, audit.schedule, strict=True):
        rows += [
            [Cell(tutor.email), *(Cell(audit.week.calendar.time(at).isoformat()) for at in span)] for span in shifts
        ]
    return Sheet("Shifts", rows, [32, 27, 27])
