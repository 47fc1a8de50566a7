"""Finds the weeks that Runs or Versions says are published, but whose rows cannot be found or read in Shifts."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from ...solver.calendar import WEEK, Calendar
from ...solver.english import long_date
from ..cells.findings import Finding, Place
from ..cells.text import folded, quoted
from ..inputs.tutors import Roster
from ..stores.workbook import Snapshot
from .runs import Run, Runs, State
from .shifts import Shifts
from .versions import Version, Versions


class LostWeek(NamedTuple):
    first_day: date
    last_version: Version | None  # what tutors are shown meanwhile; a week published in format 1 has none
    finding: Finding  # what is wrong, and how to mend it


def lost_weeks(
    snapshot: Snapshot, shifts: Shifts, runs: Runs, versions: Versions, roster: Roster, today: date
) -> Iterator[LostWeek]:
    """Looks only at weeks that are not over, since the others move to Archive."""
    first_days = {run.week for run in runs.all if run.state == State.PUBLISHED} | versions.rows.keys()
    for first_day in sorted(first_day for first_day in first_days if first_day + WEEK > today):
        if _is_lost(Calendar(first_day, shifts.zone), shifts, runs, roster):
            last_version = next(reversed(versions.of_week(first_day)), None)
            place, cause = _cause(snapshot, shifts)
            other_ways = "" if shifts.tab.fault else _other_ways(runs.published(first_day), last_version)
            message = f"The week of {long_date(first_day)} is published, but {cause} {other_ways}".strip()
            yield LostWeek(first_day, last_version, Finding("error", place, message))


def _is_lost(calendar: Calendar, shifts: Shifts, runs: Runs, roster: Roster) -> bool:
    run = runs.published(calendar.first_day)
    if shifts.has_week(calendar):
        return bool(
            run and shifts.unreadable and shifts.checksum(replace(calendar, step=run.step), roster) != run.checksum
        )
    if run is None:  # either the week was withdrawn, or Runs has gone the way of its rows
        return not runs.of_week(calendar.first_day, State.DISCARDED)
    is_only_a_tail = shifts.checksum(replace(calendar, step=run.step), roster) == run.checksum
    return not (run.is_empty or is_only_a_tail)


def _cause(snapshot: Snapshot, shifts: Shifts) -> tuple[Place, str]:
    tab = shifts.tab
    if tab.fault:
        return tab.fault.place, f"its shifts cannot be read. {tab.fault.message}"
    if shifts.unreadable:
        first = shifts.unreadable[0]
        return first.place, f"this row cannot be read. {first.reason} Mend the cell."
    if tab.exists:
        return Place(tab.name), "this tab has none of its rows. Undo the edit that removed them."
    likely = [name for name in snapshot.names if "shift" in folded(name)]
    which = f"If {quoted(likely[0])} is that tab" if likely else "If it was renamed"
    return Place("Shifts"), f"no tab called Shifts has the headers Tutor, Start and End. {which}, put that back."


def _other_ways(run: Run | None, last_version: Version | None) -> str:
    again = "restore the week" if last_version else "generate the week again and confirm replacing it"
    withdraw = (
        f" To withdraw the week, delete its rows and set the State of run {run.id} to discarded in Runs." if run else ""
    )
    return f"Or {again}.{withdraw}"
