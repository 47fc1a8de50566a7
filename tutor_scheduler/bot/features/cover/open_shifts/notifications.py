"""Who hears what about open shifts. A tutor gets one message for a week's, and the managers one for a day's."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial

from .....sheets.record.cover_requests import CoverRequest, CoverState
from ....slack.outbox.notification import Facts, Notification, digest
from . import manager_messages, tutor_messages
from .actions import began_unfilled
from .rounds import is_late
from .tutor_messages import Choice

ANSWERS = (CoverState.TAKEN, CoverState.REFUSED, CoverState.MADE_AVAILABLE)


def open_shift_notifications(facts: Facts) -> Iterator[Notification]:
    by_week: dict[date, list[CoverRequest]] = {}
    by_day: dict[date, list[CoverRequest]] = {}
    for cover in facts.weeks.covers.all:
        if not cover.shift.tutor:
            by_week.setdefault(facts.weeks.first_day(cover.shift.start), []).append(cover)
            by_day.setdefault(cover.shift.start.astimezone(facts.weeks.zone).date(), []).append(cover)
            if facts.now < cover.shift.end:
                yield from _of_request(facts, cover)
    for first_day, covers in by_week.items():
        yield from _invitations(facts, first_day, [cover for cover in covers if not cover.only_for])
        yield from _questions(facts, first_day, [cover for cover in covers if cover.only_for])
    for day, covers in by_day.items():
        yield from _unfilled(facts, day, covers)


def _is_open(facts: Facts, cover: CoverRequest) -> bool:
    return cover.state == CoverState.OPEN and facts.now < cover.shift.start


def _invitations(facts: Facts, first_day: date, covers: Sequence[CoverRequest]) -> Iterator[Notification]:
    """Invites each tutor who has been offered something that their last message did not have."""
    weeks, about = facts.weeks, f"open shifts {first_day}"
    choices: dict[str, list[Choice]] = {}
    for cover in (cover for cover in covers if _is_open(facts, cover)):
        for shift in (shift for shift in cover.offered if shift.tutor not in cover.declined):
            choices.setdefault(shift.tutor, []).append(Choice.as_offered(cover, shift.tutor))
    for key, own in choices.items():
        if person := weeks.roster.one(key):
            # One that opens again after a manager said no is new, since its button was taken away meanwhile.
            marks = {digest((choice.value, len(choice.cover.declined))) for choice in own}
            said = facts.said(about, person)
            says = said if marks <= set(said.split()) else " ".join(sorted(marks))
            write = partial(tutor_messages.invitation, weeks, own)
            yield Notification(about, person, says, weeks.calendar(first_day).end, write)


def _questions(facts: Facts, first_day: date, covers: Sequence[CoverRequest]) -> Iterator[Notification]:
    """Asks each tutor for more hours, with one message for each press of a manager's."""
    weeks, presses = facts.weeks, dict[tuple[str, str], list[CoverRequest]]()
    for cover in (cover for cover in covers if _is_open(facts, cover) and not cover.declined):
        presses.setdefault((cover.only_for, f"more hours {cover.opened.timestamp():.0f}"), []).append(cover)
    for (key, about), own in presses.items():
        if person := weeks.roster.one(key):
            write = partial(tutor_messages.question, weeks, own)
            yield Notification(about, person, "asked", weeks.calendar(first_day).end, write)


def _of_request(facts: Facts, cover: CoverRequest) -> Iterator[Notification]:
    """Gives what follows from a tutor's answer. One who gets the hours hears as of any change to their shifts."""
    weeks, about, until = facts.weeks, f"cover {cover.id}", cover.shift.end
    is_live = weeks.is_live(cover, facts.now)
    if is_live and cover.state == CoverState.ACCEPTED:
        soon = is_late(cover, facts.now)
        write = partial(manager_messages.approval, weeks, cover, soon=soon)
        yield Notification(about, None, f"approve {cover.token}{' soon' if soon else ''}", until, write)
    elif cover.only_for and cover.state in ANSWERS and facts.said(about, None) != "answered":
        news = partial(manager_messages.answered, weeks, cover, facts.now, features=facts.features)
        yield Notification(about, None, "answered", until, news)
    let_down = [*cover.declined, *([cover.taker] if not is_live and cover.state != CoverState.TAKEN else [])]
    for key in filter(None, let_down):
        if person := weeks.roster.one(key):
            yield Notification(
                about, person, "not theirs", until, partial(tutor_messages.not_theirs, cover.hours_for(key))
            )


def _unfilled(facts: Facts, day: date, covers: Sequence[CoverRequest]) -> Iterator[Notification]:
    """Tells the managers of all a day's unfilled shifts once the first is near, and again only if more are opened."""
    left = [each for each in covers if _is_open(facts, each) or (began_unfilled(each) and facts.now < each.shift.end)]
    about, says = f"unfilled {day}", digest(max(cover.opened.timestamp() for cover in covers))
    newest = max(left, key=lambda cover: cover.opened, default=None)
    if newest and any(
        is_late(cover, facts.now) for cover in left if cover.opened == newest.opened or not facts.said(about, None)
    ):
        write = partial(manager_messages.unfilled, facts.weeks, left, facts.command)
        yield Notification(about, None, says, max(cover.shift.end for cover in covers), write)
