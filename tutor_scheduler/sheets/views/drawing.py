"""Puts the drawn tabs into a workbook, beside whatever else it holds."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from ...solver.calendar import WEEK
from ..cells.drawn_tab_signature import is_drawn
from ..cells.text import label
from ..record.tabs import own_name
from ..stores.changes import Cell, StyledTab
from ..stores.workbook import Workbook

WEEKS_KEPT = 4
WEEK_VIEW = re.compile(r"(\d{4}-\d\d-\d\d) by (?:tutor|hour)(?: \(scheduler(?: \d+)?\))?$")  # a renamed one is kept


def place_views(workbook: Workbook, views: Sequence[StyledTab], this_week: date = date.min) -> str | None:
    """Draws views, and gives any link to the first. Drops those of past weeks that are not among the newest."""
    titles = {label(view.name) for view in views}
    snapshot = workbook.read(lambda name: label(name) in titles or bool(WEEK_VIEW.match(name)), top=3)
    old_weeks = {
        name: week[1] for name, tab in snapshot.tabs.items() if (week := WEEK_VIEW.match(name)) and is_drawn(tab)
    }
    new_weeks = [week[1] for view in views if (week := WEEK_VIEW.match(view.name))]
    kept = {*sorted({*old_weeks.values(), *new_weeks})[-WEEKS_KEPT:], *new_weeks}
    newer = sum(week > max(new_weeks, default="") for week in old_weeks.values())
    placed = [
        replace(
            view,
            name=own_name(view.name, snapshot, is_drawn),
            position=None if view.position is None else view.position + newer,
        )
        for view in views
    ]
    outdated = [name for name, week in old_weeks.items() if week not in kept and week < this_week.isoformat()]
    outdated += [name for name, week in old_weeks.items() if _is_recut(week, new_weeks, this_week)]
    return workbook.draw(placed, drop=[*dict.fromkeys(outdated)]).get(placed[0].name)


def _is_recut(week: str, new_weeks: Sequence[str], this_week: date) -> bool:
    """Says whether a week that is not over starts on another day than those being drawn, which have its shifts now."""
    try:
        first_day = date.fromisoformat(week)
    except ValueError:  # a person renamed the tab
        return False
    weekdays = {date.fromisoformat(new).weekday() for new in new_weeks}
    return bool(weekdays) and first_day.weekday() not in weekdays and this_week - first_day < WEEK


def remove_views(workbook: Workbook, first_day: date) -> None:
    """Removes the tutors' views of a week, if they are there."""
    snapshot = workbook.read(lambda name: bool(WEEK_VIEW.match(name)) and name.startswith(str(first_day)), top=3)
    if views := [name for name, tab in snapshot.tabs.items() if is_drawn(tab)]:
        would_be_empty = len(views) == len(snapshot.names)  # which no spreadsheet may be
        workbook.draw([StyledTab("Sheet1", [[Cell("")]], [20])] if would_be_empty else [], drop=views)
