"""The steps of a request for cover after offers.py has opened it. Each is decided on a fresh read, in a batch."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial

from ....errors import UserError
from ....sheets.record.cover_requests import CoverRequest, CoverState
from ....solver.calendar import DAY, HOUR
from ...workflow.batches import Batches, StagingServices
from ...workflow.current_shifts import CurrentShifts
from ...workflow.published_weeks import PublishedWeeks
from ...workflow.services import SheetError
from .case import SWAP_IS_OFF, CoverCase, GoneError, Reachable
from .hours_left import for_the_hours_left, missed_so_far
from .trades import still_stands, swap_token, without_swap
from .untaken import NOBODY_TOOK_IT, began_untaken
from .who_to_ask import asking_more

ROUND, SHORTEST_ROUND = timedelta(minutes=30), timedelta(minutes=2)
KEPT_THOUGH_AWAY = "Kept, though it falls in their time off or outside their availability."
OFF_NO_MORE = "The time off that it was for is withdrawn."
CHOOSING_A_SWAP = "Nobody can simply take it. Its tutor was shown some swaps."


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


def move_on(batches: Batches, weeks: PublishedWeeks, reachable: Reachable) -> None:
    """Asks more people for each request whose next round is due, and closes each request or swap that has lost a shift.

    A request in a week whose rows are lost waits until that is mended.
    """

    def decide(case: CoverCase) -> CoverRequest:
        cover = case.cover
        if cover.waiting and weeks.is_off_no_more(cover):
            return replace(cover, state=CoverState.WITHDRAWN, note=OFF_NO_MORE)
        if rest := for_the_hours_left(case):
            return asking_more(replace(case, cover=rest), reachable) if rest.state == CoverState.OPEN else rest
        if began_untaken(cover, case.owners_shifts, case.now):
            if missed := missed_so_far(weeks, cover, case.now):
                cover = replace(cover, shift=missed, part_of=None if missed == cover.part_of else cover.part_of)
            return replace(cover, state=CoverState.LAPSED, note=NOBODY_TOOK_IT)
        if not cover.waiting:
            return cover
        if not case.stands:
            return replace(cover, state=CoverState.LAPSED)
        cover = _without_lost_swaps(case)
        has_lost_its_last = bool(case.cover.candidates) and not cover.candidates
        if has_lost_its_last or next_round_is_due(cover, case.now):
            return asking_more(replace(case, cover=cover), reachable)
        return cover

    def is_due(cover: CoverRequest) -> bool:
        swaps_stand = all(still_stands(weeks, returned, now) for returned in cover.in_return)
        return not (weeks.is_live(cover, now) and swaps_stand) or next_round_is_due(cover, now)

    now, lost = batches.services.now(), [weeks.calendar(first_day) for first_day in weeks.published.lost]
    owned = [cover for cover in weeks.covers.all if cover.shift.tutor]
    waiting = [cover for cover in owned if cover.waiting and not any(map(cover.shift.within, lost))]
    if due := list(filter(is_due, waiting)):
        batches.run_all([partial(decide_and_save, weeks, cover, decide) for cover in due])


def _without_lost_swaps(case: CoverCase) -> CoverRequest:
    """Forgets each swap whose return shift has begun or changed. A later round may ask its tutor afresh."""
    cover = case.cover
    for tutor in (returned.tutor for returned in case.cover.in_return if not case.is_still_theirs(returned)):
        if cover.taker == tutor:
            cover = _reopened(cover, SWAP_IS_OFF)
        cover = without_swap(cover, tutor)
        if cover.state == CoverState.OPEN:
            cover = replace(cover, note=SWAP_IS_OFF)
        if tutor not in cover.declined:
            cover = replace(cover, asked=tuple(key for key in cover.asked if key != tutor))
    return cover


def next_round_is_due(cover: CoverRequest, now: datetime) -> bool:
    """Says whether it is time to ask more people. Rounds come faster as the shift nears."""
    pause = max(SHORTEST_ROUND, min(ROUND, (cover.shift.start - now) / 16))
    return cover.state == CoverState.OPEN and not cover.held_for and now >= (cover.looked or cover.opened) + pause


def alarm_time(cover: CoverRequest) -> datetime:
    """Gives when managers hear that nobody has taken it: a day before, but after tutors have had a moment to answer.

    If nobody who is available has been asked, they hear after that moment. If there is no way at all, at once.
    """
    start = cover.shift.start
    after_a_moment = cover.opened + min(HOUR, (start - cover.opened) / 4)
    if any(key not in cover.asked_outside for key in cover.candidates):
        return max(start - DAY, after_a_moment)
    return after_a_moment if cover.candidates or cover.note == CHOOSING_A_SWAP else cover.opened


def accept(batches: Batches, weeks: PublishedWeeks, cover: CoverRequest, email: str, swap: str = "") -> CoverRequest:
    """Hands the shift to a tutor who was asked, or holds it for them if a manager has to approve.

    `swap` is the token of the shift that they agree to give in return. Without one they give nothing, even if the
    owner has since proposed a swap.
    """

    def decide(case: CoverCase) -> CoverRequest:
        cover = for_the_hours_left(case) or case.cover
        case, returned = replace(case, cover=cover), cover.return_from(email)
        if email not in cover.asked:
            raise GoneError(SWAP_IS_OFF) if swap else UserError("That shift was not offered to you.")
        if cover.taker == email and cover.state in (CoverState.ACCEPTED, CoverState.TAKEN):
            return cover  # a double click
        case.check_waiting()
        if email in cover.declined:
            raise GoneError("A manager did not approve your taking that shift.")
        if cover.state == CoverState.ACCEPTED:
            raise UserError("That shift has gone: someone accepted first. You will hear if a manager opens it again.")
        if not swap:
            cover = without_swap(cover, email)
        elif not (returned and swap_token(returned) == swap and case.is_still_theirs(returned)):
            raise GoneError(SWAP_IS_OFF)
        concerns = replace(case, cover=cover).concerns(email)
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
        if not cover.shift.tutor:
            return replace(cover, looked=None)  # which makes an open shift's next round due
        return cover if cover.candidates else asking_more(replace(case, cover=cover), reachable)

    return batches.run(partial(decide_and_save, weeks, cover, decide))


def withdraw(batches: Batches, weeks: PublishedWeeks, cover: CoverRequest) -> CoverRequest:
    def decide(case: CoverCase) -> CoverRequest:
        case.check_waiting()
        note = "" if case.owner_is_available else KEPT_THOUGH_AWAY
        return replace(case.cover, state=CoverState.WITHDRAWN, note=note)

    return batches.run(partial(decide_and_save, weeks, cover, decide))


def mark_seen(batches: Batches, weeks: PublishedWeeks, cover: CoverRequest, by: str) -> CoverRequest:
    """Records that a manager knows that a shift began with nobody taking it."""

    def decide(case: CoverCase) -> CoverRequest:
        cover = case.cover
        if cover.note == NOBODY_TOOK_IT or began_untaken(cover, case.owners_shifts, case.now):
            return replace(cover, state=CoverState.LAPSED, note=f"{NOBODY_TOOK_IT} Seen by {by}.")
        return cover

    return batches.run(partial(decide_and_save, weeks, cover, decide))


def _awaiting(case: CoverCase, shown: str) -> CoverRequest:
    """Gives the request, if it still awaits exactly the approval whose token was `shown`."""
    case.check_waiting()
    if case.cover.state != CoverState.ACCEPTED or case.cover.token != shown:
        raise GoneError("That request has changed since this message, so nothing was done.")
    return case.cover


def _reopened(cover: CoverRequest, why: str) -> CoverRequest:
    cover = without_swap(cover, cover.taker)
    return replace(cover, state=CoverState.OPEN, taker="", declined=(*cover.declined, cover.taker), note=why)
