"""The changes that put new shifts in the place of rows in Shifts, and lose nothing typed beside them."""

from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise

from ...solver.calendar import Calendar
from ..cells.findings import Findings
from ..cells.table import Name, Row, TabSpec
from ..cells.text import folded
from ..inputs.tutor_period_rows import END, START
from ..inputs.tutors import TUTOR, Roster
from ..stores.changes import Change
from ..stores.workbook import Snapshot
from .archive import OTHER, other_cells
from .proposed_change import ProposedChange, same_tutor
from .shifts import Shift, Shifts, as_schedule
from .tabs import Values, record_tab, stamp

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
    crosses: bool = False,
) -> list[Change]:
    """Leaves the rows that stay, changes those whose shift moves, and keeps the notes of those that go.

    If shifts cross weeks, each is one row whichever week is written. If not, a row's hours in another week stay.
    """
    staying, going, coming = _compare(shifts, calendar, new, roster, now, crosses=crosses)
    changes, removed, outside = shifts.relabel(staying, roster), [], []
    for shift, row in going:
        worth_keeping = len(going) <= MOST_CHANGED_IN_PLACE or other_cells(row)
        if worth_keeping and (successor := _successor(shift, coming, roster)):
            coming.remove(successor)
            changes.append(shifts.tab.set(row, shifts.values(successor, roster)))
        else:
            removed.append(row)
        if not crosses:
            outside += [shift._replace(end=calendar.start), shift._replace(start=calendar.end)]
    added = [*(shift for shift in outside if shift.start < shift.end), *coming]
    # Once a lost week is put back, mending a row that could not be read would give its shift twice.
    unreadable = [each.row for each in shifts.unreadable] if is_lost else []
    changes += shifts.tab.edit([shifts.values(shift, roster) for shift in added], removed + unreadable)
    return changes + _keep_removed(snapshot, [*filter(other_cells, removed), *unreadable], stamp(now, shifts.zone))


def change_rows(
    snapshot: Snapshot,
    shifts: Shifts,
    change: ProposedChange,
    row_ends: Sequence[datetime],
    roster: Roster,
    now: datetime,
) -> list[Change]:
    """Changes the rows that lose hours, and adds any that are needed. No new row runs past one of `row_ends`.

    A shift that was typed as several rows stays so, and each keeps its notes.
    """
    going = [(shift, row) for shift, row in shifts.rows if change.left_of(shift, roster) != [shift]]
    joins = {a.end for a, _ in going for b, _ in going if a.end == b.start and same_tutor(a, b, roster)}
    coming = [part for shift, _ in going for part in change.left_of(shift, roster)]
    for shift in change.added:
        for part in _cut(shift, joins.union(row_ends)):
            # What is left of a row runs on into hours that its tutor is given, as when a shift under way is shortened.
            left = next((s for s in coming if s.end == part.start == shift.start and same_tutor(s, part, roster)), None)
            if left and left.end not in joins.union(row_ends):
                coming[coming.index(left)] = left._replace(end=part.end)
            else:
                coming.append(part)

    def same_hours(old: Shift) -> Shift | None:
        return next((shift for shift in coming if shift[1:] == old[1:]), None)

    def same_tutors(old: Shift) -> Shift | None:
        return next((shift for shift in coming if same_tutor(shift, old, roster)), None)

    changes = []
    for find in (same_hours, lambda old: _successor(old, coming, roster), same_tutors):
        for shift, row in list(going):
            if successor := find(shift):
                going.remove((shift, row))
                coming.remove(successor)
                changes.append(shifts.tab.set(row, _changed_values(shifts, shift, successor, roster)))
    removed = [row for _, row in going]
    changes += shifts.tab.edit([shifts.values(shift, roster) for shift in coming], removed)
    return changes + _keep_removed(snapshot, [*filter(other_cells, removed)], stamp(now, shifts.zone))


def _cut(shift: Shift, moments: set[datetime]) -> list[Shift]:
    edges = [shift.start, *sorted(moment for moment in moments if shift.start < moment < shift.end), shift.end]
    return [Shift(shift.tutor, start, end) for start, end in pairwise(edges)]


def _changed_values(shifts: Shifts, old: Shift, new: Shift, roster: Roster) -> Values:
    """Gives a row's new cells. A time that does not change stays as it was typed."""
    same = {name for name, is_same in ((START, old.start == new.start), (END, old.end == new.end)) if is_same}
    return {name: value for name, value in shifts.values(new, roster).items() if name not in same}


def _compare(
    shifts: Shifts, calendar: Calendar, new: Sequence[Shift], roster: Roster, now: datetime, *, crosses: bool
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
    if crosses:
        of_leavers = shifts.with_tails(of_leavers, calendar, roster)
    wanted = [*new, *(shift for shift in of_leavers if shift.start < now)]
    old = [(part, shift, row) for shift, row in shifts.rows if (part := shift.within(calendar))]
    if crosses:
        wanted, rows = _as_whole_rows(shifts, calendar, wanted, roster)
        old = [(shift, shift, row) for shift, row in rows]
    coming = {key(shift): shift for shift in wanted}
    staying: list[tuple[Shift, Row]] = []
    going: list[tuple[Shift, Row]] = []
    for compared, shift, row in old:
        (staying if coming.pop(key(compared), None) else going).append((shift, row))
    return staying, going, list(coming.values())


def _as_whole_rows(
    shifts: Shifts, calendar: Calendar, new: Sequence[Shift], roster: Roster
) -> tuple[list[Shift], list[tuple[Shift, Row]]]:
    """Joins the new shifts to the parts that last week has of them. Also gives the rows that they replace."""

    def who(shift: Shift) -> str:
        return folded(person.key if (person := roster.one(shift.tutor)) else shift.tutor)

    firsts = {who(shift): shift for shift in new if shift.start == calendar.start}
    ending_with_week = (shift for shift, _ in shifts.rows if shift.end == calendar.end)
    with_tails = {who(shift) for shift in (*ending_with_week, *(each for each in new if each.end > calendar.end))}
    wanted, rows = list(new), []
    for shift, row in shifts.rows:
        runs_on = shift.end == calendar.start and who(shift) in firsts
        if shift.within(calendar) or runs_on or (shift.start == calendar.end and who(shift) in with_tails):
            rows.append((shift, row))
            if shift.start < calendar.start:
                if first := firsts.pop(who(shift), None):
                    wanted.remove(first)
                wanted.append(shift._replace(end=first.end if first else calendar.start))
    return wanted, rows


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
