"""A change to some shifts in real times, which may touch any number of weeks."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from ...solver.calendar import Calendar
from ..inputs.tutors import Roster
from .shifts import Shift, Shifts


@dataclass(frozen=True)
class ProposedChange:
    """Shifts, or parts of shifts, that are removed and added. To move or shorten one, remove it and add the new."""

    removed: tuple[Shift, ...] = ()
    added: tuple[Shift, ...] = ()
    # Later readings know of these two only from a taken row of Requests, so `CoverRequest.change` sets them.
    by_choice: bool = False  # the tutors chose to give up their hours, which then cost no tier
    outside_availability: tuple[str, ...] = ()  # the tutors who agree to that; their time off still holds

    @classmethod
    def giving(cls, shift: Shift, taker: str) -> "ProposedChange":
        """Gives a shift to a tutor. If it has no tutor, as an open shift has none, it is only added."""
        return cls((shift,) if shift.tutor else (), (shift._replace(tutor=taker),))

    def left_of(self, shift: Shift, roster: Roster) -> list[Shift]:
        """Gives what is left of a shift once the removed hours are taken out."""
        return without(shift, self.removed, roster)

    def applied_to(self, shifts: Iterable[Shift], roster: Roster) -> list[Shift]:
        return [*(part for shift in shifts for part in self.left_of(shift, roster)), *self.added]

    def differences(self, roster: Roster) -> list[Shift]:
        """Gives the hours that a tutor loses or gains, which leaves out any that are both removed and added."""
        lost = [part for shift in self.removed for part in without(shift, self.added, roster)]
        return lost + [part for shift in self.added for part in self.left_of(shift, roster)]


def same_tutor(one: Shift, other: Shift, roster: Roster) -> bool:
    """Says whether two shifts are one person's, whether they give an email or a name."""
    return (roster.one(one.tutor) or one.tutor) == (roster.one(other.tutor) or other.tutor)


def without(shift: Shift, others: Iterable[Shift], roster: Roster) -> list[Shift]:
    """Gives the parts of a shift that its tutor's shifts among `others` do not cover."""
    parts = [shift]
    for other in others:
        if other.overlaps(shift) and same_tutor(shift, other, roster):
            parts = [part for whole in parts for part in outside(whole, other.start, other.end)]
    return parts


def outside(shift: Shift, start: datetime, end: datetime) -> list[Shift]:
    """Gives the parts of a shift before and after a period."""
    ends = shift._replace(end=min(shift.end, start)), shift._replace(start=max(shift.start, end))
    return [part for part in ends if part.start < part.end]


def as_if_recorded(listed: Sequence[Shift], shifts: Shifts, calendar: Calendar) -> Shifts:
    """Gives the Shifts tab with other shifts standing in for all its rows, for questions about one week."""
    return replace(shifts, rows=(), stand_ins={calendar: listed})
