"""What cover shows: the shifts to offer, the state of each request, and the managers' list."""

from collections.abc import Sequence
from datetime import datetime
from zoneinfo import ZoneInfo

from ....sheets.record.cover_requests import CoverRequest, CoverState
from ....sheets.record.shifts import Shift
from ....solver.english import count
from ...slack.asking_tutor import AskingTutor
from ...slack.blocks import Block, button, button_row, context, header, section, sections
from ...slack.escaping import escaped
from ...slack.feature import ClashOffer, ShiftNotes
from ...slack.tutor_text import shift_times
from ...workflow.published_weeks import PublishedWeeks

COMMAND = "cover"
MOST_LISTED = 30


def shifts_to_offer(tutor: AskingTutor, shifts: Sequence[Shift], now: datetime) -> list[Block]:
    offered = {cover.shift: cover for cover in tutor.weeks.live_covers(now)}

    def row(shift: Shift) -> Block:
        if cover := offered.get(shift):
            text, control = f"\n:mag: {_progress(cover).capitalize()}", button("Keep it", "withdraw", cover.id)
        else:
            text, control = "", button("Find cover", "offer", shift.start.isoformat(), "primary")
        return section(f"*{shift_times(shift, tutor.zone)}*{text}") | {"accessory": control}

    blocks, later = [*map(row, shifts[:MOST_LISTED])], shifts[MOST_LISTED:]
    if later:
        first_day = tutor.weeks.first_day(later[0].start)
        blocks.append(button_row(button(f"Show {count(len(later), 'later shift')}", COMMAND, str(first_day))))
    return [*blocks, context(f"Times are in {tutor.zone.key}.")]


def open_requests(weeks: PublishedWeeks, covers: Sequence[CoverRequest], zone: ZoneInfo) -> list[Block]:
    """Lists the requests for a manager's Home, with buttons for those that await approval."""

    def about(cover: CoverRequest) -> str:
        return f"*{shift_times(cover.shift, zone)}* · {escaped(weeks.name(cover.shift.tutor), 80)}"

    blocks, shown = [header("Open cover requests")], covers[:MOST_LISTED]
    for cover in (cover for cover in shown if cover.state == CoverState.ACCEPTED):
        accepted = f"{escaped(weeks.name(cover.taker), 80)} has accepted.\n:warning: {escaped(cover.note)}"
        blocks += [section(f"{about(cover)} · {accepted}"), approval_buttons(cover)]
    lines = [f"{about(cover)} · {_progress(cover)}" for cover in shown if cover.state == CoverState.OPEN]
    if len(covers) > len(shown):
        lines.append(f"And {len(covers) - len(shown)} more, in the Requests tab.")
    return [*blocks, *sections(lines), context(f"Times are in {zone.key}.") if covers else section("None.")]


def approval_buttons(cover: CoverRequest) -> Block:
    value = f"{cover.id} {cover.token}"
    return button_row(button("Approve", "approve", value, "primary"), button("Decline", "decline", value))


def _progress(cover: CoverRequest) -> str:
    if cover.state == CoverState.ACCEPTED:
        return "someone has accepted, and a manager has to approve"
    return f"looking for cover, {f'{len(cover.candidates)} asked' if cover.candidates else 'nobody free so far'}"


def shift_notes(tutor: AskingTutor, now: datetime) -> ShiftNotes:
    offered = {cover.shift: cover for cover in tutor.weeks.live_covers(now)}
    accepted = [shift for shift, cover in offered.items() if cover.taker == tutor.person.key]
    return ShiftNotes(
        beside={shift: f":mag: {_progress(cover)}" for shift, cover in offered.items()},
        below=[
            f":hourglass: Not yours until a manager approves: {shift_times(shift, tutor.zone)}" for shift in accepted
        ],
    )


def offer_on_clash(tutor: AskingTutor, clashes: Sequence[Shift], now: datetime) -> ClashOffer:
    ahead = [shift for shift in clashes if shift.start > now]
    remark = "I have offered to find them cover." if ahead else ""
    return ClashOffer(to_tutor=shifts_to_offer(tutor, ahead, now), remark=remark)
