"""Puts the drawn tabs into a workbook, beside whatever else it holds."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from ..cells.styles import is_drawn
from ..cells.text import label
from ..record.tabs import own_name
from ..stores.changes import StyledTab
from ..stores.workbook import Workbook

WEEKS_KEPT = 4
VIEW = re.compile(r"(\d{4}-\d\d-\d\d) by (?:tutor|hour)(?: \(scheduler(?: \d+)?\))?$")  # one that was renamed is kept


def place_views(workbook: Workbook, sheets: Sequence[StyledTab], this_week: date = date.min) -> str | None:
    """Keeps the views of the newest weeks, and of all that are not over. Gives any link to the first sheet."""
    titles = {label(sheet.name) for sheet in sheets}
    snapshot = workbook.read(lambda name: label(name) in titles or bool(VIEW.match(name)), top=3)
    views = {name: week[1] for name, tab in snapshot.tabs.items() if (week := VIEW.match(name)) and is_drawn(tab)}
    drawn = [week[1] for sheet in sheets if (week := VIEW.match(sheet.name))]
    kept = {*sorted({*views.values(), *drawn})[-WEEKS_KEPT:], *drawn}
    newer = sum(week > max(drawn, default="") for week in views.values())
    placed = [
        replace(
            sheet,
            name=own_name(sheet.name, snapshot, is_drawn),
            position=None if sheet.position is None else sheet.position + newer,
        )
        for sheet in sheets
    ]
    return workbook.draw(
        placed, [name for name, week in views.items() if week not in kept and week < this_week.isoformat()]
    ).get(placed[0].name)
