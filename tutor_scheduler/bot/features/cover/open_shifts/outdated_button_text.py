"""What takes the place of each button about open shifts once it no longer applies. Any reader may see these words."""

from datetime import date

from .....sheets.record.cover_requests import CoverRequest, CoverState
from ....slack.escaping import escaped
from ....slack.outbox.notification import Facts
from ....slack.taken_over import fate_lines, gone
from ..case import GONE, NOT_NEEDED
from ..outdated_button_text import to_its_taker
from .more_hours import HoursWanted
from .rounds import ownerless
from .tutor_messages import Choice


def of_pick(facts: Facts, value: str) -> str | None:
    cover = _request(facts, value)
    if cover and _is_the_takers(cover, value) and (outcome := to_its_taker(facts, cover, cover.taker)):
        return outcome
    if cover and cover.state == CoverState.ACCEPTED and facts.weeks.is_live(cover, facts.now):
        return f"{_name(facts, cover.taker)} has accepted, and is waiting for a manager."
    return of_close(facts, value)


def of_take(facts: Facts, value: str) -> str | None:
    """Also takes away an offer that its tutor can no longer work."""
    if (outcome := of_pick(facts, value)) or (cover := _request(facts, value)) is None:
        return outcome
    stands = any(Choice.as_offered(cover, shift.tutor).value == value for shift in cover.offered)
    return None if stands else "These hours no longer fit the week as it stands."


def of_close(facts: Facts, value: str) -> str | None:
    if (cover := _request(facts, value)) is None:
        return GONE
    if facts.weeks.is_live(cover, facts.now):
        return None
    endings = {
        CoverState.TAKEN: f"{_name(facts, cover.taker)} has taken it.",
        CoverState.REFUSED: f"{_name(facts, cover.only_for)} said no.",
        CoverState.MADE_AVAILABLE: f"{_name(facts, cover.only_for)} said yes.",
    }
    return endings.get(cover.state, NOT_NEEDED if cover.note == NOT_NEEDED else GONE)


def of_open_untaken(facts: Facts, value: str) -> str | None:
    cover = _request(facts, value)
    if cover is None:
        return ""
    if not facts.weeks.is_live(cover, facts.now):
        return "\n".join(fate_lines(facts.weeks, gone(facts.weeks, [cover.shift]), facts.weeks.zone))
    return f"{escaped(cover.opened_by, 80)} has opened it to everyone." if cover.opened_by else None


def of_open_weeks(facts: Facts, value: str) -> str | None:
    since, *first_days = value.split()
    calendars = [facts.weeks.calendar(date.fromisoformat(day)) for day in first_days]
    if all(calendar.end <= facts.now for calendar in calendars):
        return ""
    for cover in (cover for calendar in calendars for cover in ownerless(facts.weeks.covers.all, calendar)):
        if not cover.only_for and cover.opened.timestamp() >= int(since):
            return f"{escaped(cover.opened_by, 80)} has opened shifts. `{facts.command} open` shows how they stand."
    return None


def of_ask(facts: Facts, value: str) -> str | None:
    wanted = HoursWanted.parse(value)
    earlier = wanted.put_before(facts.weeks.covers.all)
    if any(shift.start > facts.now and shift not in [cover.shift for cover in earlier] for shift in wanted.hours):
        return None
    if any(cover.state == CoverState.REFUSED for cover in earlier):
        return f"{_name(facts, wanted.tutor)} was asked, and said no."
    return f"{_name(facts, wanted.tutor)} has been asked." if earlier else ""


def _request(facts: Facts, value: str) -> CoverRequest | None:
    return facts.weeks.covers.get(value.partition(" ")[0])


def _is_the_takers(cover: CoverRequest, value: str) -> bool:
    """Says whether a button is the one that was shown to the tutor who accepted."""
    hours = cover.hours_for(cover.taker)._replace(tutor=cover.taker)
    return any(Choice(cover, hours, is_outside).value == value for is_outside in (False, True))


def _name(facts: Facts, key: str) -> str:
    return escaped(facts.weeks.name(key), 80)
