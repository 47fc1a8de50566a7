"""An owner's steps: offering a shift or a part of one, and proposing a swap for it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ....errors import UserError
from ....sheets.record.cover_requests import CoverRequest, CoverState
from ....sheets.record.proposed_change import ProposedChange
from ....sheets.record.shifts import Shift
from ...workflow.batches import Batches, StagingServices
from ...workflow.change_shifts import review_change
from ...workflow.published_weeks import PublishedWeeks
from ...workflow.services import SheetError
from .actions import CHOOSING_A_SWAP, decide_and_save
from .case import CoverCase, Reachable
from .colleague import asking_colleague
from .outside_availability import may_be_asked
from .trades import MOST_ASKED, review_swap, trades, with_swap, without_swap
from .who_to_ask import asking_more

SWAP_IS_IMPOSSIBLE = "That swap is no longer possible. Open Find cover, and press See swaps for others."


class Offer(NamedTuple):
    """A request, and the shifts that its owner could ask to take in return."""

    cover: CoverRequest
    trades: Sequence[Shift] = ()
    colleague: str = ""  # whom the owner has just named


def offer(
    batches: Batches,
    weeks: PublishedWeeks,
    shift: Shift,
    reachable: Reachable,
    part_of: Shift | None = None,
    first: str = "",
    *,
    while_off: bool = False,
) -> Offer:
    """Opens a request for a shift, or for the start or end of one, or gives the one that is already waiting.

    A colleague who is named as `first` has the first round to themselves. If they can only swap, nobody else is
    asked until it is offered again with no name.
    """

    def decide(case: CoverCase) -> Offer:
        if not case.stands:
            raise UserError("That shift has begun or changed, so it cannot be offered. Please tell a manager.")
        if case.is_pinned:
            raise UserError("A manager fixed that shift for you, so only a manager can change it. Please ask one.")
        if part_of and (breaches := review_change(case.current, ProposedChange(removed=(shift,))).breaches):
            raise UserError(f"The rest of your shift would break a rule: {breaches[0].message} Offer all of it.")
        waiting = (
            cover for cover in case.current.record.covers.all if cover.waiting and not weeks.is_off_no_more(cover)
        )
        earlier = next((cover for cover in waiting if (cover.part_of or cover.shift) == (part_of or shift)), None)
        if earlier and earlier.shift != shift:
            raise UserError("Other hours of that shift are on offer. Press Keep it beside it, and then offer it again.")
        if first:
            cover, swaps = asking_colleague(replace(case, cover=earlier or case.cover), first, reachable)
            return Offer(cover if cover.asked else replace(cover, note=CHOOSING_A_SWAP), swaps, first)
        if earlier is None:
            return first_round(case, reachable)
        if earlier.held_for and earlier.state == CoverState.OPEN:
            return first_round(replace(case, cover=replace(earlier, held_for="", note="")), reachable)
        return Offer(earlier, trades(replace(case, cover=earlier), reachable))

    cover = CoverRequest(shift, batches.services.now(), part_of=part_of, while_off=while_off)
    return batches.run(partial(_decide_an_offer, weeks, cover, decide))


def first_round(case: CoverCase, reachable: Reachable) -> Offer:
    """Asks the first tutors, and finds swaps. If there are any, nobody is asked outside availability just yet."""
    swaps = trades(case, reachable, outside_availability=False)
    cover = asking_more(case, reachable, outside_availability=not swaps)
    swaps = swaps or trades(replace(case, cover=cover), reachable)
    return Offer(replace(cover, note=CHOOSING_A_SWAP) if swaps and not cover.asked else cover, swaps)


def propose_swap(
    batches: Batches, weeks: PublishedWeeks, cover: CoverRequest, returned: Shift, reachable: Reachable
) -> Offer:
    """Records that the owner agrees to work a tutor's shift in return, so that this tutor is asked to swap."""

    def decide(case: CoverCase) -> Offer:
        case.check_waiting()
        cover = case.cover
        if returned not in cover.in_return:  # or it is a double click
            if cover.state == CoverState.ACCEPTED:
                raise UserError(
                    "Someone has accepted that shift, and a manager has yet to answer. Please wait for that."
                )
            if len(without_swap(cover, returned.tutor).in_return) >= MOST_ASKED:
                raise UserError(f"You have asked {MOST_ASKED} tutors to swap, which is the most for one shift.")
            if broken := next((reading for reading in case.readings if reading.errors), None):
                raise SheetError(broken.findings)
            may_ask = case.is_available(returned.tutor) or any(
                person.key == returned.tutor for person in may_be_asked(case, reachable)
            )
            if returned.tutor in cover.declined or not (may_ask and review_swap(case, returned)):
                raise UserError(SWAP_IS_IMPOSSIBLE)
            cover = replace(with_swap(case, returned), note="")
        return Offer(cover, trades(replace(case, cover=cover), reachable))

    return batches.run(partial(_decide_an_offer, weeks, cover, decide))


def _decide_an_offer(
    weeks: PublishedWeeks, cover: CoverRequest, decide: Callable[[CoverCase], Offer], services: StagingServices
) -> Offer:
    """Saves the request of an offer, and keeps the swaps that were found on the same read."""
    offers = []

    def request_of(case: CoverCase) -> CoverRequest:
        offers.append(decide(case))
        return offers[0].cover

    decide_and_save(weeks, cover, request_of, services)
    return offers[0]
