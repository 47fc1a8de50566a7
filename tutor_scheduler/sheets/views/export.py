"""A week as a file of its own. It holds no money."""

from dataclasses import replace

from ...solver.audit import Audit
from ...solver.calendar import slots_of, spans
from ..cells.colours_and_fonts import HEADER, TITLE
from ..stores.changes import Cell, StyledTab
from ..stores.xlsx.drawing import xlsx_bytes
from .coverage import coverage_view
from .schedule import by_hour_view, by_tutor_view


def export_xlsx(audit: Audit) -> bytes:
    week = audit.week
    views = [by_tutor_view(week, audit.schedule), by_hour_view(week, audit.schedule), coverage_view(audit)]
    if audit.tier is None:
        views = [_marked(view, "closest schedule, which misses some minimums") for view in views]
    return xlsx_bytes([*views, _shifts(audit)])


def _marked(view: StyledTab, remark: str) -> StyledTab:
    return replace(view, rows=[[Cell(f"{view.rows[0][0].value}: {remark}", TITLE)], *view.rows[1:]])


def _shifts(audit: Audit) -> StyledTab:
    """Gives a Shifts tab that is ready to paste into a workbook that the bot cannot write to."""
    rows = [[Cell(title, HEADER) for title in ("Tutor", "Start", "End")]]
    for tutor, shifts in zip(audit.week.tutors, audit.schedule, strict=True):
        # Last week's row already holds its tail.
        added = spans(slots_of(shifts) - set(audit.week.last_weeks_tail(tutor)))
        rows += [[Cell(tutor.key), *(Cell(audit.week.calendar.time(at).isoformat()) for at in span)] for span in added]
    return StyledTab("Shifts", rows, [32, 27, 27])
