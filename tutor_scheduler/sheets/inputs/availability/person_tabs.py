"""Finds a tab of availability for each person, and stacks them so that they can be read as one."""

from collections.abc import Callable, Sequence

from ....errors import UserError
from ...cells.drawn_tab_signature import is_drawn
from ...cells.headings import DAY_NAMES
from ...cells.table import top_rows
from ...cells.text import folded
from ...cells.unread_cells import cells_of
from ...stores.workbook import Tab, Workbook
from ..tutors import TUTOR
from .who_and_when_columns import TIMESTAMP


def tabs_with_days(workbook: Workbook, is_spare: Callable[[str], bool]) -> list[Tab]:
    """Finds the spare tabs that are headed with days."""
    try:
        return [tab for tab in workbook.read(is_spare).tabs.values() if _day_rows(tab) and not is_drawn(tab)]
    except UserError:  # the missing Availability tab is the better thing to report
        return []


def lists_people(tab: Tab) -> bool:
    """Says whether a tab has a row for each person, as a form's answers have, and so is not one person's grid."""
    header = _day_rows(tab)[0]
    rows = range(header + 1, len(tab.rows))
    who = [cell for at in TUTOR.among(tab.rows[header]) for cell in cells_of(tab, rows, at)]
    has_names = any(who) and not any(cell[0].isdecimal() for cell in who)
    return has_names or bool(TIMESTAMP.among(tab.rows[header]))


def stacked_person_tabs(with_days: Sequence[Tab]) -> Tab | None:
    """Puts people's grids one below another, each under its tab's name. It takes two or more."""
    tabs = [tab for tab in with_days if not lists_people(tab)]
    rows: list[Sequence[str]] = []
    parts = []
    for tab in tabs:
        rows.append([tab.name])
        parts.append((len(rows), tab))
        rows += tab.rows
    return Tab("Availability", rows, parts=parts) if len(tabs) > 1 else None


def _day_rows(tab: Tab) -> list[int]:
    return [row for row in top_rows(tab) if sum(1 for cell in tab.rows[row] if DAY_NAMES.match(folded(cell))) > 1]
