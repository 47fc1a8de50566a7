"""What takes the place of each of cover's buttons once it no longer applies. Any reader may see these words."""

from contextlib import suppress
from datetime import datetime

from ....sheets.record.cover_requests import CoverRequest, CoverState
from ...slack.escaping import escaped
from ...slack.outbox.notification import Facts
from ...slack.tutor_text import short_date
from .ask_messages import ButtonValue
from .case import GONE, SWAP_IS_OFF
from .colleague import split_colleague
from .trades import still_stands, swap_token
from .untaken import is_unseen


def of_take(facts: Facts, value: str) -> str | None:
    cover, _ = _request(facts, value)
    if cover and (reader := ButtonValue.parse(value).reader) and (outcome := to_its_taker(facts, cover, reader)):
        return outcome
    if cover is None or not facts.weeks.is_live(cover, facts.now):
        return _ending(facts, cover)
    if cover.state == CoverState.ACCEPTED:
        return "Someone has accepted, and is waiting for a manager. If it opens again, I will send a new message."
    return None


def to_its_taker(facts: Facts, cover: CoverRequest, reader: str) -> str | None:
    """Says where a request stands, if the reader is the one who took or accepted it."""
    if cover.taker == reader and cover.state == CoverState.TAKEN:
        return ":white_check_mark: You have taken it."
    if cover.taker == reader and cover.state == CoverState.ACCEPTED and facts.weeks.is_live(cover, facts.now):
        return ":hourglass: You have accepted, and a manager has to approve."
    return None


def of_swap(facts: Facts, value: str) -> str | None:
    cover, token = _request(facts, value)
    if (outcome := of_take(facts, value)) or cover is None:
        return outcome
    stands = any(
        swap_token(shift) == token and still_stands(facts.weeks, shift, facts.now) for shift in cover.in_return
    )
    return None if stands else SWAP_IS_OFF


def of_approval(facts: Facts, value: str) -> str | None:
    cover, token = _request(facts, value)
    if cover is None or not facts.weeks.is_live(cover, facts.now):
        return _ending(facts, cover)
    if cover.state == CoverState.OPEN:
        return "This did not go ahead, and the shift is on offer again."
    return None if cover.token == token else "This request has changed. A newer message asks about it."


def of_offer(facts: Facts, value: str) -> str | None:
    """Takes away Find cover once its shift has begun, or is no longer that tutor's. An old value names no tutor."""
    weeks, (moment, _, tutor) = facts.weeks, split_colleague(value)[0].partition(" ")
    with suppress(ValueError, TypeError):
        if facts.now < (start := datetime.fromisoformat(moment)):
            owner = weeks.roster.one(tutor) if tutor else None
            if owner is None or any(shift.start == start for shift in weeks.by_person.get(owner, ())):
                return None
            day = short_date(start.astimezone(owner.zone or weeks.zone))
            return f"This shift on {day} has since been changed or taken away."
    return ""


def of_keep(facts: Facts, value: str) -> str | None:
    """Says how a search ended, since the words above its buttons still say that it goes on."""
    cover, _ = _request(facts, value)
    return None if cover and facts.weeks.is_live(cover, facts.now) else _ending(facts, cover)


def of_owners_button(facts: Facts, value: str) -> str | None:
    cover, _ = _request(facts, value)
    return None if cover and facts.weeks.is_live(cover, facts.now) else ""


def of_ask_others(facts: Facts, value: str) -> str | None:
    cover, _ = _request(facts, value)
    return None if cover and cover.held_for and facts.weeks.is_live(cover, facts.now) else ""


def of_seen(facts: Facts, value: str) -> str | None:
    cover, _ = _request(facts, value)
    return None if cover and is_unseen(facts.weeks, cover, facts.now) else "A manager has seen this."


def _request(facts: Facts, value: str) -> tuple[CoverRequest | None, str]:
    name, token, _ = ButtonValue.parse(value)
    return facts.weeks.covers.get(name), token


def _ending(facts: Facts, cover: CoverRequest | None) -> str:
    if cover and cover.state == CoverState.TAKEN:
        return f":white_check_mark: This is settled: {escaped(facts.weeks.name(cover.taker), 80)} has taken it."
    return GONE
