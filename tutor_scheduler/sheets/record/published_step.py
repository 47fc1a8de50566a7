"""Lets a published week keep its Time step when the setting becomes coarser, so that no shift is rounded."""

from collections.abc import Iterable
from dataclasses import replace

from ...solver.calendar import Calendar
from ..cells.findings import Findings, Place
from ..cells.time_step import coarsest_step, step_text
from ..stores.workbook import Snapshot
from .runs import Runs
from .shifts import Shift, read_shifts


def keep_published_step(
    calendar: Calendar, snapshot: Snapshot, runs: Runs, setting: Place, findings: Findings
) -> Calendar:
    """Gives the calendar in which to read a week, and says so if that is finer than the setting."""
    run = runs.published(calendar.first_day)
    if run is None or run.step >= calendar.step:
        return calendar
    kept = with_published_step(calendar, runs, read_shifts(snapshot, calendar.zone, Findings()).all)
    if kept != calendar:
        findings.warn(
            setting,
            f"This week is published in steps of {step_text(kept.step)}, and keeps them, so that no shift is rounded. "
            f"Weeks that are not yet published use {step_text(calendar.step)}.",
        )
    return kept


def with_published_step(calendar: Calendar, runs: Runs, rows: Iterable[Shift]) -> Calendar:
    """Gives the calendar in the steps that the week's rows need, down to those in which it was published."""
    run = runs.published(calendar.first_day)
    if run is None or run.step >= calendar.step:
        return calendar
    parts = [part for shift in rows if (part := shift.within(calendar))]
    needed = step_needed(parts, calendar) if parts else None  # rows that are lost may yet be restored
    return replace(calendar, step=min(calendar.step, max(run.step, needed or run.step)))


def step_needed(shifts: Iterable[Shift], calendar: Calendar) -> int | None:
    """Gives the coarsest step on which these shifts all start and end, or None if there is none."""
    return coarsest_step(calendar.minutes_to(edge) for shift in shifts for edge in (shift.start, shift.end))
