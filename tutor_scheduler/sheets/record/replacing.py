"""The changes that put a new schedule in the place of a week's rows in Shifts, and lose nothing typed beside them."""

from collections.abc import Sequence
from datetime import datetime

from ...solver.calendar import Calendar
from ..cells.findings import Findings
from ..cells.table import Name, Row, TabSpec
from ..cells.text import folded
from ..inputs.dated_rows import END, START
from ..inputs.tutors import TUTOR, Roster
from ..stores.changes import Change
from ..stores.workbook import Snapshot
from .archive import OTHER, other_cells
from .shifts import Shift, Shifts, as_schedule
from .tabs import record_tab, stamp

REMOVED = Name("Removed")
REMOVED_SHIFTS = TabSpec(Name("Removed shifts"), (TUTOR, START, END, REMOVED, OTHER))
# A row that is changed in place also keeps its colours and comments, but costs a request of its own.
MOST_CHANGED_IN_PLACE = 200


def replace_week(
    snapshot: Snapshot,
    shifts: Shifts,
    calendar: Calendar,
    new: Sequence[Shift],
    roster: Roster,
    now: datetime,
    *,
    is_lost: bool,
) -> list[Change]:
    """Leaves the rows that stay, changes those whose shift moves, and keeps the notes of those that go."""
    staying, going, coming = _compare(shifts, calendar, new, roster, now)
    changes, removed, outside = shifts.relabel(staying, roster), [], []
    for shift, row in going:
        worth_keeping = len(going) <= MOST_CHANGED_IN_PLACE or other_cells(row)
        if worth_keeping and (successor := _successor(shift, coming, roster)):
            coming.remove(successor)
            changes.append(shifts.tab.set(row, shifts.values(successor, roster)))
        else:
            removed.append(row)
        outside += [shift._replace(end=calendar.start), shift._replace(start=calendar.end)]
    added = [*(shift for shift in outside if shift.start < shift.end), *coming]
    # Once a lost week is put back, mending a row that could not be read would give its shift twice.
    unreadable = [each.row for each in shifts.unreadable] if is_lost else []
    changes += shifts.tab.edit([shifts.values(shift, roster) for shift in added], removed + unreadable)
    return changes + _keep_removed(snapshot, [*filter(other_cells, removed), *unreadable], stamp(now, shifts.zone))


def _compare(
    shifts: Shifts, calendar: Calendar, new: Sequence[Shift], roster: Roster, now: datetime
) -> tuple[list[tuple[Shift, Row]], list[tuple[Shift, Row]], list[Shift]]:
    """Gives the week's rows that stay, those that go, and the new shifts that have no row.

    The rows that have begun of anyone who has since left also stay, since a new schedule cannot speak for them.
    """

    def key(shift: Shift) -> tuple[str, object]:
        """Matches a row that has begun by whole slots, so that minutes typed by hand are not rounded."""
        person, span = roster.one(shift.tutor), shift.span(calendar)
        who = folded(person.key if person else shift.tutor)
        return who, span if span.start < calendar.next_slot(now) else shift[1:]

    _, of_leavers = as_schedule(shifts.of_week(calendar), calendar, roster)
    coming = {key(shift): shift for shift in [*new, *(shift for shift in of_leavers if shift.start < now)]}
    staying: list[tuple[Shift, Row]] = []
    going: list[tuple[Shift, Row]] = []
    for shift, row in shifts.rows:
        if part := shift.within(calendar):
            (staying if coming.pop(key(part), None) else going).append((shift, row))
    return staying, going, list(coming.values())


def _successor(old: Shift, coming: Sequence[Shift], roster: Roster) -> Shift | None:
    """Finds the same tutor's shift at much the same time, or else the same hours in other hands."""
    owner, overlapping = roster.one(old.tutor), [shift for shift in coming if shift.overlaps(old)]
    own = [shift for shift in overlapping if roster.one(shift.tutor) is owner]
    same_hours = [shift for shift in overlapping if (shift.start, shift.end) == (old.start, old.end)]
    return next(iter(own or same_hours), None)


def _keep_removed(snapshot: Snapshot, rows: Sequence[Row], when: str) -> list[Change]:
    copies = [
        {**{name: row.text(name) for name in (TUTOR, START, END)}, REMOVED: when, OTHER: other_cells(row)}
        for row in rows
    ]
    return record_tab(snapshot, REMOVED_SHIFTS, Findings()).edit(copies) if copies else []
