"""The two questions about a request for cover: whether a tutor will take it, and whether a manager approves."""

from zoneinfo import ZoneInfo

from ....sheets.record.cover_requests import CoverRequest
from ...slack.blocks import STATE_BLOCK, Message, button, button_row, context, section
from ...slack.escaping import escaped
from ...slack.tutor_text import shift_times, total_hours
from ...workflow.published_weeks import PublishedWeeks
from .messages import approval_buttons


def ask(weeks: PublishedWeeks, cover: CoverRequest, zone: ZoneInfo) -> Message:
    owner = escaped(weeks.name(cover.shift.tutor), 80)
    title, hours = f"Can you take {shift_times(cover.shift, zone)}?", total_hours([cover.shift])
    blocks = [
        section(f"*{title}*\n{owner} cannot make these {hours}, and you are free. Times are in {zone.key}."),
        button_row(button("I will take it", "take", cover.id, "primary")),
        context("The first to accept gets it. If you cannot, there is no need to answer.") | {"block_id": STATE_BLOCK},
    ]
    return Message(title, blocks)


def approval(weeks: PublishedWeeks, cover: CoverRequest, zone: ZoneInfo, *, soon: bool) -> Message:
    owner, taker = (escaped(weeks.name(who), 80) for who in (cover.shift.tutor, cover.taker))
    title = f"{'It starts soon: approve' if soon else 'Approve'} {taker} taking {owner}'s shift?"
    meanwhile = f"Until you answer, it stays with {owner}. If you decline, I ask the others again."
    blocks = [
        section(f"*{title}*\n{shift_times(cover.shift, zone)} ({zone.key})\n:warning: {escaped(cover.note, 2000)}"),
        approval_buttons(cover),
        context(meanwhile) | {"block_id": STATE_BLOCK},
    ]
    return Message(title, blocks)
