"""Finds the hours of a shift that can still be offered, and keeps them on offer if its tutor is off."""

from dataclasses import replace
from datetime import datetime

from ....sheets.record.cover_requests import CoverRequest, CoverState
from ....sheets.record.proposed_change import ProposedChange
from ....sheets.record.shifts import Shift
from ...workflow.change_shifts import review_change
from ...workflow.current_shifts import CurrentShifts
from ...workflow.published_weeks import PublishedWeeks
from .case import CoverCase


def parts_of(current: CurrentShifts, shift: Shift) -> list[Shift]:
    """Lists the starts and then the ends of a shift that are still ahead, and leave the rest within the rules."""
    cuts: set[datetime] = set()
    for reading in current.readings(shift):
        calendar = reading.week.calendar
        cuts.update(calendar.time(slot) for slot in shift.span(calendar).slots if 0 <= slot < calendar.size)
    inside = sorted(cut for cut in cuts if shift.start < cut < shift.end)
    parts = [*(shift._replace(end=cut) for cut in inside), *(shift._replace(start=cut) for cut in reversed(inside))]
    return [
        part
        for part in parts
        if part.start > current.now and review_change(current, ProposedChange(removed=(part,))).is_legal
    ]


def hours_to_offer(current: CurrentShifts, shift: Shift, among: Shift) -> Shift | None:
    """Gives the whole shift, or else its longest start or end, that is ahead, `among` some hours and in time off."""
    weeks = current.weeks
    missed = weeks.away.missed(weeks.roster.one(shift.tutor), among)
    if missed == [shift] and current.now < shift.start:
        return shift
    if not missed:
        return None
    parts = [
        part
        for part in parts_of(current, shift)
        if any(off.start <= part.start and part.end <= off.end for off in missed)
    ]
    return max(parts, key=lambda part: part.end - part.start, default=None)


def for_the_hours_left(case: CoverCase) -> CoverRequest | None:
    """Gives a request whose hours have begun with only those that are left, so that its buttons go on working.

    A swap was agreed for all the hours, so it is off.
    """
    cover, whole = case.cover, case.cover.part_of or case.cover.shift
    if not cover.waiting or case.now < cover.shift.start or not whole.tutor or whole not in case.owners_shifts:
        return None
    if (left := hours_to_offer(case.current, whole, cover.shift)) is None:
        return None
    if cover.return_from(cover.taker):
        cover = replace(cover, state=CoverState.OPEN, taker="", note="")
    asked = tuple(key for key in cover.asked if not cover.return_from(key))
    return replace(cover, shift=left, part_of=whole, asked=asked, in_return=(), offered=())


def missed_so_far(weeks: PublishedWeeks, cover: CoverRequest, now: datetime) -> Shift | None:
    """Gives all the hours off that a request is the rest of, if they have begun."""
    missed = weeks.away.missed(weeks.roster.one(cover.shift.tutor), cover.part_of) if cover.part_of else []
    return next((off for off in missed if off.start <= now and off.start < cover.shift.start < off.end), None)
