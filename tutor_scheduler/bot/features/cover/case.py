"""Judges one request for cover against the shifts as they stand, and gives the changes that save it."""

from dataclasses import dataclass
from datetime import datetime

from ....errors import UserError
from ....sheets.read_week import Reading
from ....sheets.record.cover_requests import CoverRequest, CoverState
from ....sheets.record.proposed_change import ProposedChange
from ....sheets.stores.changes import Change
from ...workflow.change_shifts import review_change
from ...workflow.current_shifts import CurrentShifts
from ...workflow.services import SheetError

GONE = "That shift is no longer on offer."


class GoneError(UserError):
    """Raised when the request is settled for good."""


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
    def stands(self) -> bool:
        """Says whether the hours on offer have not begun, and are still their owner's, if they have one."""
        owner = self.cover.shift.tutor
        own = self.current.of(owner, self.cover.shift)
        return self.cover.stands(own if self.current.is_active(owner) else [], self.now)

    @property
    def is_pinned(self) -> bool:
        return review_change(self.current, ProposedChange(removed=(self.cover.shift,))).is_pinned

    @property
    def owner_is_available(self) -> bool:
        """Says whether the workbook lets the owner work the hours on offer. It does if there is no owner."""
        shift = self.cover.shift
        return all(
            tutor.available.issuperset(part.span(reading.week.calendar).slots)
            for reading in self.readings
            for tutor in reading.week.tutors
            if tutor.key == shift.tutor and (part := shift.within(reading.week.calendar))
        )

    def check_waiting(self) -> None:
        if self.cover.state == CoverState.TAKEN:
            raise GoneError("That shift has gone: it has already been taken.")
        if not (self.cover.waiting and self.stands):
            raise GoneError(GONE)

    def concerns(self, email: str) -> str:
        """Says what needs a manager if this tutor takes it. Raises if the rules do not let them."""
        review = review_change(self.current, self.cover.change(email))
        if broken := next((reading for reading in review.readings if reading.errors), None):
            raise SheetError(broken.findings)
        if self.is_pinned:
            raise GoneError(f"{GONE} A manager has fixed it.")
        if review.breaches:
            raise UserError(f"Taking that shift would now break a rule: {review.breaches[0].message}")
        review.check()
        return " ".join(concern.message for concern in review.concerns)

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
