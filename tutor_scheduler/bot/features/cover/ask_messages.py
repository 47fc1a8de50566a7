"""The questions about a request for cover: whether a tutor will take it or swap, and whether a manager approves."""

from typing import NamedTuple
from zoneinfo import ZoneInfo

from ....sheets.record.cover_requests import CoverRequest
from ....sheets.record.shifts import Shift
from ...slack.blocks import STATE_BLOCK, Message, button, button_row, context, section
from ...slack.escaping import escaped
from ...slack.tutor_text import shift_times, total_hours
from ...workflow.published_weeks import PublishedWeeks
from .colleague import is_named
from .status_messages import SWAP, approval_buttons
from .trades import swap_token


class ButtonValue(NamedTuple):
    """What a button about a request carries. One in an older message names no reader."""

    request: str
    token: str = ""  # of the swap or the approval that was shown
    reader: str = ""  # only to word what takes its place, since a press is always the presser's own

    @classmethod
    def parse(cls, value: str) -> "ButtonValue":
        return cls(*value.split(" ", 2))

    def __str__(self) -> str:
        return " ".join(self)


def ask(weeks: PublishedWeeks, cover: CoverRequest, tutor: str, zone: ZoneInfo) -> Message:
    if returned := cover.return_from(tutor):
        return _ask_to_swap(weeks, cover, returned, zone)
    owner = escaped(weeks.name(cover.shift.tutor), 80)
    title, hours = f"Can you take {shift_times(cover.shift, zone)}?", total_hours([cover.shift])
    what = "this hour" if hours == "1 hour" else f"these {hours}"
    if cover.part_of:
        what += f" at the {'start' if cover.shift.start == cover.part_of.start else 'end'} of a shift"
    why = f"{owner} cannot make {what}, and you are free."
    if is_named(cover, tutor):
        why = f"{owner} cannot make {what}, and asked me to offer {'it' if hours == '1 hour' else 'them'} to you."
        if tutor in cover.asked_outside:
            why += " *It is outside your availability.* Taking it does not change your availability."
    elif tutor in cover.asked_outside:
        why = (
            f"{owner} cannot make {what}. *It is outside your availability*, so I ask only because cover is hard "
            "to find. Taking it does not change your availability."
        )
    small_print = "The first to accept gets it. If you cannot, there is no need to answer."
    if weeks.away.missed(weeks.roster.one(cover.shift.tutor), cover.shift):
        small_print += " Once it has begun, you would get the hours that are left."
    blocks = [
        section(f"*{title}*\n{why} Times are in {zone.key}."),
        button_row(button("I will take it", "take", str(ButtonValue(cover.id, reader=tutor)), "primary")),
        context(small_print) | {"block_id": STATE_BLOCK},
    ]
    return Message(title, blocks)


def _ask_to_swap(weeks: PublishedWeeks, cover: CoverRequest, returned: Shift, zone: ZoneInfo) -> Message:
    owner = escaped(weeks.name(cover.shift.tutor), 80)
    title = f"Will you swap shifts with {owner}?"
    lines = [
        f"*{title}*",
        f"You work *{shift_times(cover.shift, zone)}* ({total_hours([cover.shift])})",
        f"{owner} works your *{shift_times(returned, zone)}* ({total_hours([returned])})",
    ]
    if returned.tutor in cover.asked_outside:
        lines.append(f"{owner}'s shift *is outside your availability*, so I ask only because cover is hard to find.")
    small_print = f"{owner} has agreed already. If you cannot, there is no need to answer."
    blocks = [
        section("\n".join(lines)),
        button_row(button("Swap", SWAP, str(ButtonValue(cover.id, swap_token(returned), returned.tutor)), "primary")),
        context(small_print) | {"block_id": STATE_BLOCK},
        context(f"Times are in {zone.key}."),
    ]
    return Message(title, blocks)


def approval(weeks: PublishedWeeks, cover: CoverRequest, zone: ZoneInfo, *, soon: bool) -> Message:
    owner, taker = (escaped(weeks.name(who), 80) for who in (cover.shift.tutor, cover.taker))
    what, times = f"{taker} taking {'part of ' if cover.part_of else ''}{owner}'s shift", shift_times(cover.shift, zone)
    if returned := cover.return_from(cover.taker):
        what = f"a swap between {owner} and {taker}"
        times = f"{taker} works {times}\n{owner} works {shift_times(returned, zone)}"
    title = f"{'It starts soon: approve' if soon else 'Approve'} {what}?"
    meanwhile = f"Until you answer, it stays with {owner}. If you decline, I ask the others again."
    blocks = [
        section(f"*{title}*\n{times} ({zone.key})\n:warning: {escaped(cover.note, 2000)}"),
        approval_buttons(cover),
        context(meanwhile) | {"block_id": STATE_BLOCK},
    ]
    return Message(title, blocks)
