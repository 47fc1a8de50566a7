"""Finds what people have changed in a published week, and what of that another schedule would undo."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from enum import StrEnum
from itertools import pairwise
from typing import NamedTuple

from ...sheets.inputs.tutors import Person
from ...sheets.read_week import Reading
from ...sheets.record.cover_requests import CoverState
from ...sheets.record.record import EDITED_BY_HAND
from ...sheets.record.runs import Kind
from ...sheets.record.shifts import Shift, stored
from ...sheets.record.versions import EDITED_BY
from .audit_shifts import Review

Hours = set[tuple[Person | None, int]]  # who works in which slot


class ChangeKind(StrEnum):
    BY_HAND = "edit by hand"
    EDIT = "edit"
    HAND_OVER = "hand-over"
    SWAP = "swap"
    OPEN_SHIFT = "taken open shift"


class _MadeChange(NamedTuple):
    kind: ChangeKind
    lost: Hours
    gained: Hours


def undone_changes(review: Review) -> Counter[ChangeKind]:
    """Counts the changes that still stand in the coming hours, and that the reviewed schedule does not keep."""
    reading = review.reading
    now = _coming_hours(reading, reading.recorded_shifts)
    after = _coming_hours(reading, stored(review.audit.week, review.audit.schedule))
    taken_away, given = now - after, after - now
    made = (*_edits(reading), *_taken_requests(reading))
    return Counter(each.kind for each in made if each.gained & taken_away or each.lost & given)


def _edits(reading: Reading) -> Iterator[_MadeChange]:
    """Gives the managers' edits since the week was last generated. One that was later undone is harmless here."""
    history = reading.record.history(reading.week.calendar)
    for before, version in reversed([*pairwise(history)]):
        if version.what.startswith(Kind.SCHEDULE.capitalize()):
            return
        if version.what.startswith(EDITED_BY):
            changed = {tutor for tutor, _ in before.cells.items() ^ version.cells.items()}
            parts = (replace(it, cells={who: it.cells.get(who, "") for who in changed}) for it in (before, version))
            old, new = (_coming_hours(reading, reading.record.published.shifts_of(part)) for part in parts)
            kind = ChangeKind.BY_HAND if version.what == EDITED_BY_HAND else ChangeKind.EDIT
            yield _MadeChange(kind, old - new, new - old)


def _taken_requests(reading: Reading) -> Iterator[_MadeChange]:
    for request in reading.record.covers.all:
        if request.state == CoverState.TAKEN:
            change = request.change(request.taker)
            kind = ChangeKind.SWAP if request.return_from(request.taker) else ChangeKind.HAND_OVER
            lost, gained = (_coming_hours(reading, shifts) for shifts in (change.removed, change.added))
            yield _MadeChange(kind if request.shift.tutor else ChangeKind.OPEN_SHIFT, lost, gained)


def _coming_hours(reading: Reading, shifts: Iterable[Shift]) -> Hours:
    week = reading.week
    return {
        (reading.roster.one(shift.tutor), slot)
        for shift in shifts
        for slot in shift.span(week.calendar).slots
        if max(week.now, 0) <= slot < week.size
    }
