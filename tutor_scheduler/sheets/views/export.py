"""A week as a file of its own. It holds no money."""

from dataclasses import replace

from ...solver.audit import Audit
from ...solver.calendar import slots_of, spans
from ..cells.colours_and_fonts import HEADER, TITLE
from ..stores.changes import Cell, StyledTab
from ..stores.xlsx.drawing import xlsx_bytes
from .coverage import coverage_view
from .schedule import by_hour_view, by_tutor_view


def export_xlsx(audit: Audit, *, is_what_if: bool = False) -> bytes:
    week = audit.week
    views = [by_tutor_view(week, audit.schedule), by_hour_view(week, audit.schedule), coverage_view(audit)]
    if audit.tier is None:
        views = [_marked(view, after=": closest schedule, which misses some minimums") for view in views]
    if is_what_if:
        views = [_marked(view, before="What if (not the real schedule): ") for view in views]
    return xlsx_bytes([*views, _shifts(audit, "What if shifts" if is_what_if else "Shifts")])


def _marked(view: StyledTab, *, before: str = "", after: str = "") -> StyledTab:
    return replace(view, rows=[[Cell(f"{before}{view.rows[0][0].value}{after}", TITLE)], *view.rows[1:]])


def _shifts(audit: Audit, name: str) -> StyledTab:
    """Gives a Shifts tab that is ready to paste into a workbook that the bot cannot write to."""
    rows = [[Cell(title, HEADER) for title in ("Tutor", "Start", "End")]]
    for tutor, shifts in zip(audit.week.tutors, audit.schedule, strict=True):
        # Last week's row already holds its tail.
        added = spans(slots_of(shifts) - set(audit.week.last_weeks_tail(tutor)))
        rows += [[Cell(tutor.key), *(Cell(audit.week.calendar.time(at).isoformat()) for at in span)] for span in added]
    return StyledTab(name, rows, [32, 27, 27])
