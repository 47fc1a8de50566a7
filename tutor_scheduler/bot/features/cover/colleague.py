"""Asks the colleague whom a shift's tutor has named, under the same rules as anyone else."""

from dataclasses import replace

from ....errors import UserError
from ....sheets.record.cover_requests import CoverRequest, CoverState
from ....sheets.record.shifts import Shift
from ...workflow.change_shifts import free_for, review_change
from ...workflow.services import SheetError
from .case import CoverCase, Reachable
from .outside_availability import may_be_asked
from .trades import best_swap_with

BETWEEN = " | "  # in the value of a button or a form, before the colleague to ask first
NAMED = "Its tutor named {}."  # the Note of such a request


class CannotAskError(UserError):
    """Raised when the colleague cannot be asked. It does not give away their time off, hours or pay."""


def with_colleague(value: str, colleague: str) -> str:
    return f"{value}{BETWEEN}{colleague}" if colleague else value


def split_colleague(text: str) -> tuple[str, str]:
    value, _, colleague = text.partition(BETWEEN)
    return value, colleague


def is_named(cover: CoverRequest, tutor: str) -> bool:
    return cover.note == NAMED.format(tutor)


def asking_colleague(case: CoverCase, key: str, reachable: Reachable) -> tuple[CoverRequest, list[Shift]]:
    """Gives the request with the colleague asked, and any swap with them. If only that is legal, they are not asked."""
    cover, person = case.cover, case.current.roster.one(key)
    if case.has_errors:
        raise SheetError([finding for reading in case.readings for finding in reading.findings])
    if person is None or not person.active:
        raise CannotAskError("They are no longer an active tutor.")
    name, key, is_outside = person.name, person.key, not case.is_available(person.key)
    if cover.state == CoverState.ACCEPTED:
        raise UserError("Someone has accepted that shift, and a manager has yet to answer. Please wait for that.")
    if key in cover.declined:
        raise CannotAskError(f"A manager did not approve {name} taking it.")
    if not reachable(person):
        raise CannotAskError(f"I cannot find {name} in Slack.")
    if person not in free_for(case.current, cover.shift, outside_availability=True):
        raise CannotAskError(f"{name} is not free then.")
    if is_outside and key not in cover.asked and person not in may_be_asked(case, reachable):
        raise CannotAskError(
            f"It is outside {name}'s availability, and I may not ask them for a favour just now. "
            "I can once they add those hours to their availability."
        )
    swaps, asked = best_swap_with(case, person), cover
    if key not in cover.asked:
        outside = (*cover.asked_outside, key) if is_outside else cover.asked_outside
        asked = replace(cover, asked=(*cover.asked, key), asked_outside=outside)
    if review_change(case.current, asked.change(key)).is_legal:
        return replace(asked, looked=case.now, note=NAMED.format(key), held_for=""), swaps
    if not swaps:
        raise CannotAskError(f"It would break one of {name}'s own rules, such as their most hours or shortest shift.")
    is_asking_others = cover.looked is not None and not cover.held_for
    return replace(cover, looked=case.now, held_for="" if is_asking_others else key), swaps
