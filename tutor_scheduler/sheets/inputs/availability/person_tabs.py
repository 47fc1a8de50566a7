"""Finds a tab of availability for each person, and stacks them so that they can be read as one."""

from collections.abc import Callable, Sequence

from ....errors import UserError
from ...cells.headings import DAY_NAMES
from ...cells.styles import is_drawn
from ...cells.table import top_rows
from ...cells.text import folded
from ...stores.workbook import Tab, Workbook


def stacked_person_tabs(workbook: Workbook, is_spare: Callable[[str], bool]) -> Tab | None:
    """Puts the tabs that are headed with days one below another, each under its name. It takes two or more."""
    try:
        tabs = [tab for tab in workbook.read(is_spare).tabs.values() if _has_days(tab) and not is_drawn(tab)]
    except UserError:  # the missing Availability tab is the better thing to report
        return None
    rows: list[Sequence[str]] = []
    parts = []
    for tab in tabs:
        rows.append([tab.name])
        parts.append((len(rows), tab))
        rows += tab.rows
    return Tab("Availability", rows, parts=parts) if len(tabs) > 1 else None


def _has_days(tab: Tab) -> bool:
    return any(sum(1 for cell in tab.rows[row] if DAY_NAMES.match(folded(cell))) > 1 for row in top_rows(tab))
