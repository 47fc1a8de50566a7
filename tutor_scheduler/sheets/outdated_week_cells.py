"""Warns of Week cells that were probably typed before Week starts on was changed, and now mean other days."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date

from ..solver.calendar import DAY, DAYS, WEEK, Calendar
from ..solver.english import long_date
from .cells.findings import Cause, Findings, Place
from .cells.table import WEEK as WEEK_COLUMN
from .cells.table import Name, TabSpec, match_header
from .cells.text import UnreadableError
from .record.runs import Runs
from .stores.workbook import Tab

TYPED_AHEAD = 26 * WEEK  # how long before its week a row may well have been typed


def warn_of_outdated_week_cells(tabs: Iterable[Tab], runs: Runs, calendar: Calendar, findings: Findings) -> None:
    """Reports each Week cell that names a week with a former first day, if that overlaps this one."""
    recent = (run.week for run in runs.all if run.week > calendar.first_day - TYPED_AHEAD)
    former = {week.weekday() for week in recent} - {calendar.first_day.weekday()}
    for where, day in _week_cells(tabs) if former else ():
        if day.weekday() in former and abs(day - calendar.first_day) < WEEK:
            first = calendar.first_day_of(day)
            message = (
                f"Weeks no longer start on {DAYS[day.weekday()]}, so this row counts from {long_date(first)} to "
                f"{long_date(first + WEEK - DAY)}. Check that it suits those days, and type {first} here."
            )
            findings.warn(where, message, cause=Cause("former first day", where.cell))


def _week_cells(tabs: Iterable[Tab]) -> Iterator[tuple[Place, date]]:
    for tab in tabs:
        for row in match_header(tab, TabSpec(Name(tab.name), (WEEK_COLUMN,)), Findings()):
            with suppress(UnreadableError):  # its own reader reports that
                yield row.place(WEEK_COLUMN), row.parse(WEEK_COLUMN, row.day)
