"""The steps of a request for cover, from the offer to the hand-over. Each is decided on a fresh read, in a batch."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial

from ....errors import UserError
from ....sheets.record.cover_requests import CoverRequest, CoverState
from ....sheets.record.shifts import Shift
from ....solver.calendar import DAY, HOUR
from ...workflow.batches import Batches, StagingServices
from ...workflow.current_shifts import CurrentShifts
from ...workflow.published_weeks import PublishedWeeks
from ...workflow.services import SheetError
from .case import CoverCase, GoneError
from .who_to_ask import Reachable, asking_more

ROUND, SHORTEST_ROUND = timedelta(minutes=30), timedelta(minutes=2)
KEPT_THOUGH_AWAY = "Kept, though it falls in their time off or outside their availability."


def decide_and_save(
    weeks: PublishedWeeks, cover: CoverRequest, decide: Callable[[CoverCase], CoverRequest], services: StagingServices
) -> CoverRequest:
    current = CurrentShifts(services.week, weeks, services.now())
    readings = current.readings(cover.shift)
    first = readings[0]
    if any(reading.week.calendar.first_day in reading.record.published.lost for reading in readings):
        raise SheetError(first.findings)
    case = CoverCase(first.record.covers.get(cover.id) or cover, current)
    if (changed := decide(case)) != first.record.covers.get(changed.id):
        services.write(first.record.snapshot, case.changes(changed))
    return changed


def offer(batches: Batches, weeks: PublishedWeeks, shift: Shift, reachable: Reachable) -> CoverRequest:
    """Opens a request for a shift, or gives the one that is already waiting."""

    def decide(case: CoverCase) -> CoverRequest:
        if not case.stands:
            raise UserError("That shift has begun or changed, so it cannot be offered. Please tell a manager.")
        if case.is_pinned:
            raise UserError("A manager fixed that shift for you, so only a manager can change it. Please ask one.")
        earlier = (cover for cover in case.readings[0].record.covers.all if cover.waiting and cover.shift == shift)
        return next(earlier, None) or asking_more(case, reachable)

    return batches.run(partial(decide_and_save, weeks, CoverRequest(shift, batches.services.now()), decide))


def move_on(batches: Batches, weeks: PublishedWeeks, reachable: Reachable) -> None:
    """Asks more people for each request whose next round is due, and closes each that has lost its shift.

    A request in a week whose rows are lost waits until that is mended.
    """

    def decide(case: CoverCase) -> CoverRequest:
        if case.cover.waiting and not case.stands:
            return replace(case.cover, state=CoverState.LAPSED)
        return asking_more(case, reachable) if _next_round_is_due(case.cover, case.now) else case.cover

    now, lost = batches.services.now(), [weeks.calendar(first_day) for first_day in weeks.published.lost]
    waiting = [cover for cover in weeks.covers.all if cover.waiting and not any(map(cover.shift.within, lost))]
    if due := [cover for cover in waiting if not weeks.is_live(cover, now) or _next_round_is_due(cover, now)]:
        batches.run_all([partial(decide_and_save, weeks, cover, decide) for cover in due])


def _next_round_is_due(cover: CoverRequest, now: datetime) -> bool:
    """Says whether it is time to ask more people. Rounds come faster as the shift nears."""
    pause = max(SHORTEST_ROUND, min(ROUND, (cover.shift.start - now) / 16))
    return cover.state == CoverState.OPEN and now >= (cover.looked or cover.opened) + pause


def alarm_time(cover: CoverRequest) -> datetime:
    """Gives when managers hear that nobody has taken it: a day before, but after tutors have had a moment to answer."""
    start = cover.shift.start
    usual = max(start - DAY, cover.opened + min(HOUR, (start - cover.opened) / 4))
    return usual if cover.candidates else cover.opened


def accept(batches: Batches, weeks: PublishedWeeks, cover: CoverRequest, email: str) -> CoverRequest:
    """Hands the shift to a tutor who was asked, or holds it for them if a manager has to approve."""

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

    return batches.run(partial(decide_and_save, weeks, cover, decide))


def approve(batches: Batches, weeks: PublishedWeeks, cover: CoverRequest, shown: str, by: str) -> CoverRequest:
    """Hands the shift over, unless it now needs more than was shown. It opens again if the taker is no longer able."""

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

    return batches.run(partial(decide_and_save, weeks, cover, decide))


def decline(
    batches: Batches, weeks: PublishedWeeks, cover: CoverRequest, shown: str, by: str, reachable: Reachable
) -> CoverRequest:
    def decide(case: CoverCase) -> CoverRequest:
        cover = _reopened(_awaiting(case, shown), f"Not approved by {by}.")
        return cover if cover.candidates else asking_more(replace(case, cover=cover), reachable)

    return batches.run(partial(decide_and_save, weeks, cover, decide))


def withdraw(batches: Batches, weeks: PublishedWeeks, cover: CoverRequest) -> CoverRequest:
    def decide(case: CoverCase) -> CoverRequest:
        case.check_waiting()
        note = "" if case.owner_is_available else KEPT_THOUGH_AWAY
        return replace(case.cover, state=CoverState.WITHDRAWN, note=note)

    return batches.run(partial(decide_and_save, weeks, cover, decide))


def _awaiting(case: CoverCase, shown: str) -> CoverRequest:
    """Gives the request, if it still awaits exactly the approval whose token was `shown`."""
    case.check_waiting()
    if case.cover.state != CoverState.ACCEPTED or case.cover.token != shown:
        raise GoneError("That request has changed since this message, so nothing was done.")
    return case.cover


def _reopened(cover: CoverRequest, why: str) -> CoverRequest:
    return replace(cover, state=CoverState.OPEN, taker="", declined=(*cover.declined, cover.taker), note=why)
