"""Judges one request for cover against its week: who could take the shift, and what a hand-over would change."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from ....errors import UserError
from ....sheets.inputs.tutors import Person
from ....sheets.read_week import Reading
from ....sheets.record.cover_requests import CoverRequest, CoverState
from ....sheets.record.runs import Run
from ....sheets.stores.changes import Change
from ....solver.audit import Audit
from ....solver.hand_over import HandOver, Harm
from ...workflow.audit_shifts import edited_by_hand
from ...workflow.plan import with_figures
from ...workflow.publishing import steps_with_views
from ...workflow.services import SheetError

FIRST_ASKED = 3  # and each later round doubles the number asked
GONE = "That shift is no longer on offer."

Reachable = Callable[[Person], bool]


class GoneError(UserError):
    """Raised when the request is settled for good."""


@dataclass(frozen=True)
class CoverCase:
    """A request, beside the week of its shift: or both weeks, if the shift runs on into Monday."""

    cover: CoverRequest
    readings: Sequence[Reading]
    now: datetime

    @cached_property
    def people(self) -> list[Person]:
        return self.readings[0].roster.active

    def index(self, email: str) -> int | None:
        """Gives a tutor's place among the week's tutors, or None if they are not active."""
        person = self.readings[0].roster.one(email)
        return self.people.index(person) if person and person.active else None

    @property
    def stands(self) -> bool:
        """Says whether the shift is still its owner's, and has not begun."""
        reading, shift = self.readings[0], self.cover.shift
        owner = self.index(shift.tutor)
        own = [] if owner is None else reading.record.shifts.by_person(reading.roster).get(self.people[owner], [])
        return self.now < shift.start and shift in own

    @cached_property
    def hand_overs(self) -> list[HandOver]:
        owner, found = self.index(self.cover.shift.tutor), []
        assert owner is not None
        for reading in self.readings:
            calendar = reading.week.calendar
            schedule = reading.recorded_schedule
            found.append(HandOver(reading.week, schedule, reading.limits, owner, self.cover.shift.span(calendar)))
        return found

    def asking_more(self, reachable: Reachable) -> CoverRequest:
        """Gives the request with the next few who could take it. While the workbook has errors, there are none."""
        cover, able = self.cover, []
        if not any(reading.errors for reading in self.readings):
            takers = set.intersection(*(set(week.takers()) for week in self.hand_overs))
            able = [n for n in sorted(takers, key=self._harm) if self.people[n].key not in cover.asked]
        more = [self.people[n].key for n in able if reachable(self.people[n])]
        return replace(cover, asked=(*cover.asked, *more[: max(FIRST_ASKED, len(cover.asked))]), looked=self.now)

    def _harm(self, n: int) -> tuple[Harm, int]:
        return Harm(*map(sum, zip(*(week.harm(n) for week in self.hand_overs), strict=True))), n

    def check_waiting(self) -> None:
        if self.cover.state == CoverState.TAKEN:
            raise GoneError("That shift has gone: it has already been taken.")
        if not (self.cover.waiting and self.stands):
            raise GoneError(GONE)

    def concerns(self, email: str) -> str:
        """Says what needs a manager if this tutor takes it. Raises if the rules do not let them."""
        if broken := next((reading for reading in self.readings if reading.errors), None):
            raise SheetError(broken.findings)
        if (taker := self.index(email)) is None:
            raise UserError(f"{email} is no longer an active tutor.")
        if any(week.is_pinned for week in self.hand_overs):
            raise GoneError(f"{GONE} A manager has fixed it.")
        if breaches := [breach.message for week in self.hand_overs for breach in week.breaches(taker)]:
            raise UserError(f"Taking that shift would now break a rule: {breaches[0]}")
        weeks = zip(self.readings, self.hand_overs, strict=True)  # one that is not yet published has nothing to lose
        published = [week for reading, week in weeks if reading.record.is_published(reading.week.calendar)]
        return " ".join(concern for week in published for concern in week.concerns(taker))

    def changes(self, cover: CoverRequest) -> list[Change]:
        """Gives the changes that save the request, and that move the shift if it is taken."""
        record = self.readings[0].record
        changes = record.covers.save(self.now, cover)
        if cover.state == CoverState.TAKEN and (taker := self.index(cover.taker)) is not None:
            weeks = zip(self.readings, self.hand_overs, strict=True)
            runs = [run for reading, week in weeks if (run := _run_after_hand_over(reading, week.agreed(taker)))]
            calendars = [reading.week.calendar for reading in self.readings]
            changes += record.hand_over(cover.shift, self.people[taker], calendars, self.now) + record.runs.save(*runs)
        return changes


def _run_after_hand_over(reading: Reading, after: Audit) -> Run | None:
    """Gives the week's run with its new figures, or None while edits by hand wait, as this must not announce them."""
    run = reading.record.runs.published(reading.week.calendar.first_day)
    if run is None or edited_by_hand(reading):
        return None
    # A cost that is over the budget was either approved just now, or is no higher than it was.
    accepted = tuple(b.message for b in after.breaches if b.message in run.accepted or b.rule == "budget")
    # The clock redraws the views within a minute, once for any number of hand-overs.
    claimed = run.claimed if run.to_do else None
    return replace(with_figures(run, after), accepted=accepted, to_do=steps_with_views(run), claimed=claimed)
