"""A request for cover, from the offer to the hand-over. Each step is decided on a fresh read, in a batch."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property, partial

from ...errors import UserError
from ...sheets.inputs.tutors import Person
from ...sheets.read_week import Reading
from ...sheets.record.cover_requests import CoverRequest, CoverState
from ...sheets.record.shifts import Shift
from ...sheets.stores.changes import Change
from ...solver.calendar import DAY, HOUR, WEEK
from ...solver.hand_over import HandOver, Harm
from .batches import Batches, StagingServices
from .published_weeks import PublishedWeeks
from .publishing import after_hand_over
from .services import SheetError

FIRST_ASKED = 3  # and each later round doubles the number asked
ROUND, SHORTEST_ROUND = timedelta(minutes=30), timedelta(minutes=2)
KEPT_THOUGH_AWAY = "Kept, though it falls in their time off or outside their availability."
GONE = "That shift is no longer on offer."

Reachable = Callable[[Person], bool]


class GoneError(UserError):
    """The request is settled for good."""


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
        person = self.readings[0].roster.one(email)
        return self.people.index(person) if person and person.active else None

    @property
    def stands(self) -> bool:
        reading, shift = self.readings[0], self.cover.shift
        owner = self.index(shift.tutor)
        own = [] if owner is None else reading.record.shifts.by_person(reading.roster).get(self.people[owner], [])
        return self.now < shift.start and shift in own

    @cached_property
    def hand_overs(self) -> list[HandOver]:
        owner = self.index(self.cover.shift.tutor)
        assert owner is not None
        return [
            HandOver(r.week, r.record.shifts.schedule(calendar, r.roster)[0], r.limits, owner, span)
            for r in self.readings
            for calendar in [r.week.calendar]
            for span in [self.cover.shift.span(calendar)]
        ]

    def asking_more(self, reachable: Reachable) -> CoverRequest:
        """With the next few who could take it. An error in the workbook leaves nobody who is known to be able."""
        cover, able = self.cover, []
        if not any(reading.errors for reading in self.readings):
            takers = set.intersection(*(set(week.takers()) for week in self.hand_overs))
            able = [n for n in sorted(takers, key=self._harm) if self.people[n].email not in cover.asked]
        more = [self.people[n].email for n in able if reachable(self.people[n])]
        return replace(cover, asked=(*cover.asked, *more[: max(FIRST_ASKED, len(cover.asked))]), looked=self.now)

    def _harm(self, n: int) -> tuple[Harm, int]:
        return Harm(*map(sum, zip(*(week.harm(n) for week in self.hand_overs), strict=True))), n

    def check_waiting(self) -> None:
        if self.cover.state == CoverState.TAKEN:
            raise GoneError("That shift has gone: it has already been taken.")
        if not (self.cover.waiting and self.stands):
            raise GoneError(GONE)

    def concerns(self, email: str) -> str:
        """What needs a manager, if they take it. Raises if the rules do not let them."""
        if broken := next((reading for reading in self.readings if reading.errors), None):
            raise SheetError(broken.findings)
        if (taker := self.index(email)) is None:
            raise UserError(f"{email} is no longer an active tutor.")
        if any(week.is_pinned for week in self.hand_overs):
            raise GoneError(f"{GONE} A manager has fixed it.")
        if breaches := [breach.message for week in self.hand_overs for breach in week.breaches(taker)]:
            raise UserError(f"Taking that shift would now break a rule: {breaches[0]}")
        return " ".join(concern for week in self.hand_overs for concern in week.concerns(taker))

    def changes(self, cover: CoverRequest) -> list[Change]:
        record = self.readings[0].record
        changes = record.covers.save(self.now, cover)
        if cover.state == CoverState.TAKEN and (taker := self.index(cover.taker)) is not None:
            weeks = zip(self.readings, self.hand_overs, strict=True)
            runs = [run for reading, week in weeks if (run := after_hand_over(reading, week.agreed(taker)))]
            calendars = [reading.week.calendar for reading in self.readings]
            changes += record.hand_over(cover.shift, self.people[taker], calendars, self.now) + record.runs.save(*runs)
        return changes


def _change(
    weeks: PublishedWeeks, cover: CoverRequest, decide: Callable[[CoverCase], CoverRequest], services: StagingServices
) -> CoverRequest:
    monday = weeks.monday(cover.shift.start)
    readings = [first := services.week(monday)]
    if cover.shift.end > first.week.calendar.end:
        readings.append(services.week(monday + WEEK))
    if any(reading.week.calendar.monday in reading.record.published.lost for reading in readings):
        raise SheetError(first.findings)
    case = CoverCase(first.record.covers.get(cover.id) or cover, readings, services.now())
    if (changed := decide(case)) != first.record.covers.get(changed.id):
        services.write(first.record.snapshot, case.changes(changed))
    return changed


def offer(batches: Batches, weeks: PublishedWeeks, shift: Shift, reachable: Reachable) -> CoverRequest:
    def decide(case: CoverCase) -> CoverRequest:
        if not case.stands:
            raise UserError("That shift has begun or changed, so it cannot be offered. Please tell a manager.")
        if any(week.is_pinned for week in case.hand_overs):
            raise UserError("A manager fixed that shift for you, so only a manager can change it. Please ask one.")
        earlier = (cover for cover in case.readings[0].record.covers.all if cover.waiting and cover.shift == shift)
        return next(earlier, None) or case.asking_more(reachable)

    return batches.run(partial(_change, weeks, CoverRequest(shift, batches.services.now()), decide))


def move_on(batches: Batches, weeks: PublishedWeeks, covers: Sequence[CoverRequest], reachable: Reachable) -> None:
    """Asks more people for each request, or closes it if it has lost its shift."""

    def decide(case: CoverCase) -> CoverRequest:
        if case.cover.waiting and not case.stands:
            return replace(case.cover, state=CoverState.LAPSED)
        return case.asking_more(reachable) if next_round_is_due(case.cover, case.now) else case.cover

    batches.run_all([partial(_change, weeks, cover, decide) for cover in covers])


def next_round_is_due(cover: CoverRequest, now: datetime) -> bool:
    """Rounds come faster as the shift nears."""
    pause = max(SHORTEST_ROUND, min(ROUND, (cover.shift.start - now) / 16))
    return cover.state == CoverState.OPEN and now >= (cover.looked or cover.opened) + pause


def alarm_time(cover: CoverRequest) -> datetime:
    """When managers hear that nobody has taken it: a day before, but after tutors have had a moment to answer."""
    start = cover.shift.start
    usual = max(start - DAY, cover.opened + min(HOUR, (start - cover.opened) / 4))
    return usual if cover.candidates else cover.opened


def accept(batches: Batches, weeks: PublishedWeeks, cover: CoverRequest, email: str) -> CoverRequest:
    def decide(case: CoverCase) -> CoverRequest:
        cover = case.cover
        if email not in cover.asked:
            raise UserError("That shift was not offered to you.")
        if cover.taker == email and cover.state in (CoverState.ACCEPTED, CoverState.TAKEN):
            return cover  # a double click
        case.check_waiting()
        if email in cover.declined:
            raise GoneError("A manager did not approve your taking that shift.")
        if cover.state == CoverState.ACCEPTED:
            raise UserError("That shift has gone: someone accepted first. You will hear if a manager opens it again.")
        concerns = case.concerns(email)
        return replace(cover, state=CoverState.ACCEPTED if concerns else CoverState.TAKEN, taker=email, note=concerns)

    return batches.run(partial(_change, weeks, cover, decide))


def approve(batches: Batches, weeks: PublishedWeeks, cover: CoverRequest, shown: str, by: str) -> CoverRequest:
    """It stays unapproved if it now needs more than was shown, and opens again if the taker is no longer able."""

    def decide(case: CoverCase) -> CoverRequest:
        cover = _awaiting(case, shown)
        try:
            concerns = case.concerns(cover.taker)
        except (SheetError, GoneError):
            raise
        except UserError as error:
            return _reopened(cover, str(error))
        if concerns and concerns != cover.note:
            return replace(cover, note=concerns)
        return replace(cover, state=CoverState.TAKEN, note=f"{concerns} Approved by {by}.".strip())

    return batches.run(partial(_change, weeks, cover, decide))


def decline(
    batches: Batches, weeks: PublishedWeeks, cover: CoverRequest, shown: str, by: str, reachable: Reachable
) -> CoverRequest:
    def decide(case: CoverCase) -> CoverRequest:
        cover = _reopened(_awaiting(case, shown), f"Not approved by {by}.")
        return cover if cover.candidates else replace(case, cover=cover).asking_more(reachable)

    return batches.run(partial(_change, weeks, cover, decide))


def withdraw(batches: Batches, weeks: PublishedWeeks, cover: CoverRequest) -> CoverRequest:
    def decide(case: CoverCase) -> CoverRequest:
        case.check_waiting()
        able = all(week.owner_is_available for week in case.hand_overs)
        return replace(case.cover, state=CoverState.WITHDRAWN, note="" if able else KEPT_THOUGH_AWAY)

    return batches.run(partial(_change, weeks, cover, decide))


def _awaiting(case: CoverCase, shown: str) -> CoverRequest:
    case.check_waiting()
    if case.cover.state != CoverState.ACCEPTED or case.cover.token != shown:
        raise GoneError("That request has changed since this message, so nothing was done.")
    return case.cover


def _reopened(cover: CoverRequest, why: str) -> CoverRequest:
    return replace(cover, state=CoverState.OPEN, taker="", declined=(*cover.declined, cover.taker), note=why)
