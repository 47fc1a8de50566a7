"""What cover shows: the shifts to offer, and the state of each request."""

from collections.abc import Sequence
from datetime import datetime

from ....sheets.record.cover_requests import CoverRequest, CoverState
from ....sheets.record.shifts import Shift
from ....solver.english import count
from ...slack.asking_tutor import AskingTutor
from ...slack.blocks import Block, button, button_row, context, section
from ...slack.feature import ClashOffer, ShiftNotes
from ...slack.tutor_text import shift_times

COMMAND = "cover"
MOST_LISTED = 30


def shifts_to_offer(tutor: AskingTutor, shifts: Sequence[Shift], now: datetime) -> list[Block]:
    offered = {cover.shift: cover for cover in tutor.weeks.live_covers(now)}

    def row(shift: Shift) -> Block:
        if cover := offered.get(shift):
            text, control = f"\n:mag: {progress(cover).capitalize()}", button("Keep it", "withdraw", cover.id)
        else:
            text, control = "", button("Find cover", "offer", shift.start.isoformat(), "primary")
        return section(f"*{shift_times(shift, tutor.zone)}*{text}") | {"accessory": control}

    blocks, later = [*map(row, shifts[:MOST_LISTED])], shifts[MOST_LISTED:]
    if later:
        first_day = tutor.weeks.first_day(later[0].start)
        blocks.append(button_row(button(f"Show {count(len(later), 'later shift')}", COMMAND, str(first_day))))
    return [*blocks, context(f"Times are in {tutor.zone.key}.")]


def approval_buttons(cover: CoverRequest) -> Block:
    value = f"{cover.id} {cover.token}"
    return button_row(button("Approve", "approve", value, "primary"), button("Decline", "decline", value))


def progress(cover: CoverRequest) -> str:
    if cover.state == CoverState.ACCEPTED:
        return "someone has accepted, and a manager has to approve"
    return f"looking for cover, {f'{len(cover.candidates)} asked' if cover.candidates else 'nobody free so far'}"


def shift_notes(tutor: AskingTutor, now: datetime) -> ShiftNotes:
    offered = {cover.shift: cover for cover in tutor.weeks.live_covers(now)}
    accepted = [shift for shift, cover in offered.items() if cover.taker == tutor.person.key]
    return ShiftNotes(
        beside={shift: f":mag: {progress(cover)}" for shift, cover in offered.items()},
        below=[
            f":hourglass: Not yours until a manager approves: {shift_times(shift, tutor.zone)}" for shift in accepted
        ],
    )


def offer_on_clash(tutor: AskingTutor, clashes: Sequence[Shift], now: datetime) -> ClashOffer:
    ahead = [shift for shift in clashes if shift.start > now]
    remark = "I have offered to find them cover." if ahead else ""
    return ClashOffer(to_tutor=shifts_to_offer(tutor, ahead, now), remark=remark)
