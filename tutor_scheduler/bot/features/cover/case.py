"""Judges one request for cover against the shifts as they stand, and gives the changes that save it."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from zoneinfo import ZoneInfo

from ....errors import UserError
from ....sheets.inputs.tutors import Person
from ....sheets.read_week import Reading
from ....sheets.record.cover_requests import CoverRequest, CoverState
from ....sheets.record.proposed_change import ProposedChange, same_tutor
from ....sheets.record.shifts import Shift
from ....sheets.stores.changes import Change
from ....solver.shift_change import BUDGET
from ...workflow.change_shifts import ChangeReview, review_change
from ...workflow.current_shifts import CurrentShifts
from ...workflow.services import SheetError
from .open_shifts.gaps import is_needed

GONE = "That shift is no longer on offer."
NOT_NEEDED = "Those hours are no longer needed."
SWAP_IS_OFF = "That swap is no longer on offer, because one of its shifts has changed."

# Gives a tutor's own time zone, or None if no message can reach them.
Reachable = Callable[[Person], ZoneInfo | None]


class GoneError(UserError):
    """Raised when the request is settled for good."""


def for_a_manager(review: ChangeReview, cost_agreed: int = 0) -> str:
    """Says what a manager has to approve, which may hold pay. Tutors may fall under their own Min hours by choice.

    `cost_agreed` is what she has already let the week cost, in cents.
    """
    waived = {"hours"}
    if cost_agreed and len(review.planned) == 1 and review.planned[0][1].after.cost <= cost_agreed:
        waived.add(BUDGET)
    return " ".join(concern.message for concern in review.concerns if concern.rule not in waived)


@dataclass(frozen=True)
class CoverCase:
    """A request, beside a fresh read of the shifts."""

    cover: CoverRequest
    current: CurrentShifts

    @property
    def now(self) -> datetime:
        return self.current.now

    @property
    def readings(self) -> list[Reading]:
        """Gives the week of the shift: or both weeks, if it runs on into the next."""
        return self.current.readings(self.cover.shift)

    @property
    def has_errors(self) -> bool:
        return any(reading.errors for reading in self.readings)

    @property
    def owners_shifts(self) -> list[Shift]:
        owner = self.cover.shift.tutor
        own = self.current.of(owner, self.cover.shift)
        return own if self.current.is_active(owner) else []

    @property
    def stands(self) -> bool:
        """Says whether the hours on offer have not begun, and are still their owner's, if they have one."""
        return self.cover.stands(self.owners_shifts, self.now) and not self.current.weeks.is_off_no_more(self.cover)

    def is_still_theirs(self, returned: Shift) -> bool:
        """Says whether a shift that would come in return has not begun, and is its tutor's exactly as written."""
        own = self.current.of(returned.tutor, returned)
        is_ahead = self.now < returned.start and self.current.is_active(returned.tutor)
        return is_ahead and any(shift[1:] == returned[1:] for shift in own)

    def can_be_returned(self, returned: Shift) -> bool:
        """Says whether a shift is free to come in return. It may be on offer itself, until someone accepts it."""
        return self.is_still_theirs(returned) and not any(
            other.state == CoverState.ACCEPTED
            and other.shift.overlaps(returned)
            and same_tutor(other.shift, returned, self.current.roster)
            for other in self.current.record.covers.all
        )

    @property
    def is_for_a_gap(self) -> bool:
        return not (self.cover.shift.tutor or self.cover.only_for)

    @property
    def is_pinned(self) -> bool:
        if not self.cover.shift.tutor:
            return False
        return review_change(self.current, ProposedChange(removed=(self.cover.shift,))).is_pinned

    @property
    def owner_is_available(self) -> bool:
        """Says whether the workbook lets the owner work the hours on offer. It does if there is no owner."""
        return self.is_available(self.cover.shift.tutor)

    def is_available(self, key: str) -> bool:
        shift = self.cover.shift
        return all(
            tutor.available.issuperset(part.span(reading.week.calendar).slots)
            for reading in self.readings
            for tutor in reading.week.tutors
            if tutor.key == key and (part := shift.within(reading.week.calendar))
        )

    def check_waiting(self) -> None:
        if self.cover.state == CoverState.TAKEN:
            raise GoneError("That shift has gone: it has already been taken.")
        if not (self.cover.waiting and self.stands):
            raise GoneError(GONE)

    def concerns(self, email: str) -> str:
        """Says what needs a manager if this tutor takes it. Raises if the rules do not let them."""
        returned = self.cover.return_from(email)
        if returned and not self.is_still_theirs(returned):
            raise UserError(SWAP_IS_OFF)
        if returned and not self.can_be_returned(returned):
            raise UserError("Someone has accepted the shift that comes in return, and a manager has yet to answer.")
        review = review_change(self.current, self.cover.change(email))
        if broken := next((reading for reading in review.readings if reading.errors), None):
            raise SheetError(broken.findings)
        if self.is_pinned:
            raise GoneError(f"{GONE} A manager has fixed it.")
        if self.is_for_a_gap and not is_needed(self.current.baseline(self.readings[0]).audit, self.cover):
            raise GoneError(NOT_NEEDED)
        if review.breaches:
            raise UserError(self._broken_rule(review, email))
        review.check()
        return for_a_manager(review, self.cover.cost_agreed)

    def _broken_rule(self, review: ChangeReview, taker: str) -> str:
        """Says which rule stops a taker. The owner's rules and time off are not the taker's business."""
        roster = self.current.roster
        for breach in review.breaches:
            if breach.tutor is None or roster.active[breach.tutor] is roster.one(taker):
                return f"Taking that shift would now break a rule: {breach.message}"
        return "That would now break one of the other tutor's rules, so nothing has changed."

    def changes(self, cover: CoverRequest) -> list[Change]:
        """Gives the changes that save the request, and that move the shift if it is taken."""
        changes = self.current.record.covers.save(self.now, cover)
        if cover.state == CoverState.TAKEN:
            changes += review_change(self.current, cover.change(cover.taker)).changes(self._description(cover))
        return changes

    def _description(self, cover: CoverRequest) -> str:
        roster = self.current.roster
        owner, taker = (person.name if (person := roster.one(who)) else who for who in (cover.shift.tutor, cover.taker))
        if not owner:
            return f"Open shift taken by {taker}"
        if cover.return_from(cover.taker):
            return f"Swap between {owner} and {taker}"
        return f"Hand-over from {owner} to {taker}"
