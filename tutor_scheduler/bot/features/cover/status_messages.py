"""What cover shows: the shifts to offer, and the state of each request."""

from collections.abc import Sequence
from datetime import datetime

from ....sheets.record.cover_requests import CoverRequest, CoverState
from ....sheets.record.shifts import Shift
from ....solver.english import count
from ...slack.asking_tutor import AskingTutor
from ...slack.blocks import Block, Message, button, button_row, context, section
from ...slack.escaping import escaped
from ...slack.feature import ClashOffer, ShiftNotes
from ...slack.tutor_text import shift_times, total_hours
from .colleague import is_named, with_colleague
from .offers import Offer
from .trades import swap_token

COMMAND = "cover"
PART, SWAPS, PROPOSE, SWAP, SEEN = "cover_part", "cover_swaps", "cover_propose", "cover_swap", "cover_seen"
OPEN_UNTAKEN, ASK_OTHERS = "open_untaken", "cover_ask_others"
STILL_YOURS = "The shift stays yours until I tell you that someone has taken it."
CHECKING = ":hourglass_flowing_sand: I am checking that against the schedule, and will answer in a few seconds."
MOST_LISTED = 30


def shifts_to_offer(tutor: AskingTutor, shifts: Sequence[Shift], now: datetime, colleague: str = "") -> list[Block]:
    """Lists shifts with their buttons, which carry any colleague who is to be asked first."""
    offered = _by_whole_shift(tutor, now)

    def row(shift: Shift) -> list[Block]:
        title = f"*{shift_times(shift, tutor.zone)}*"
        if cover := offered.get(shift):
            controls = [button("Keep it", "withdraw", cover.id)]
            if cover.state == CoverState.OPEN:
                controls.append(button("See swaps", SWAPS, cover.id))
                if cover.held_for:
                    controls.append(ask_others_button(cover))
                if colleague and not cover.part_of:
                    controls.append(_offer_button(f"Ask {tutor.weeks.name(colleague)[:40]}", shift, colleague))
            return [section(f"{title}\n:mag: {_state_of(cover, tutor)}"), button_row(*controls)]
        if shift.start <= now:
            return [section(f"{title}\nIt has begun.") | {"accessory": _part_button("Leave early", shift, colleague)}]
        return [section(title) | {"accessory": _offer_button("Find cover", shift, colleague)}]

    shown, later = shifts[:MOST_LISTED], shifts[MOST_LISTED:]
    blocks, more = [block for shift in shown for block in row(shift)], []
    if first := next((shift for shift in shown if shift.start > now and shift not in offered), None):
        more.append(button("Only part of a shift", PART, with_colleague(f"from {first.start.isoformat()}", colleague)))
    if later:
        first_day = tutor.weeks.first_day(later[0].start)
        text = f"{first_day} {tutor.weeks.name(colleague)}" if colleague else str(first_day)
        more.append(button(f"Show {count(len(later), 'later shift')}", COMMAND, text))
    if more:
        blocks.append(button_row(*more))
    return [*blocks, context(f"Times are in {tutor.zone.key}.")]


def shifts_to_divide(tutor: AskingTutor, shifts: Sequence[Shift], colleague: str) -> Message:
    rows = [
        section(f"*{shift_times(shift, tutor.zone)}*") | {"accessory": _part_button("Choose hours", shift, colleague)}
        for shift in shifts[:MOST_LISTED]
    ]
    lead = section("Which shift do you need to start late, or leave early?")
    return Message("Find cover", [lead, *rows, context(f"Times are in {tutor.zone.key}.")])


def cannot_be_divided(tutor: AskingTutor, shift: Shift, now: datetime, colleague: str) -> Message:
    text = (
        f"I cannot offer only part of *{shift_times(shift, tutor.zone)}*: what you kept would be too short, or break "
        "another of your rules, or a manager fixed it for you."
    )
    if shift.start <= now:
        return Message("Find cover", [section(f"{text} Please tell a manager.")])
    whole = _offer_button("Offer all of it", shift, colleague)
    return Message("Find cover", [section(f"{text} A manager can change its hours."), button_row(whole)])


def cannot_ask(tutor: AskingTutor, shift: Shift, part_of: Shift | None, why: str) -> Message:
    """Tells an owner why the colleague whom they named is not asked, and what they can do instead."""
    text = (
        f":warning: *I have not asked them to take {shift_times(shift, tutor.zone)}.* {escaped(why, 400)}\n"
        "It is still yours. I can ask others, or you can ask a manager to change it."
    )
    others = _part_button("Ask others", part_of) if part_of else _offer_button("Ask others", shift)
    return Message("Find cover", [section(text), button_row(others)])


def _offer_button(label: str, shift: Shift, colleague: str = "") -> Block:
    """Names the tutor only so that the button can go with the shift. A press is always about the presser's own."""
    return button(label, "offer", with_colleague(f"{shift.start.isoformat()} {shift.tutor}", colleague), "primary")


def _part_button(label: str, shift: Shift, colleague: str = "") -> Block:
    return button(label, PART, with_colleague(shift.start.isoformat(), colleague))


def looking_for_cover(tutor: AskingTutor, offer: Offer, *, wants_swaps: bool = False) -> Message:
    """Tells an owner who is being asked, and lists the swaps that they could propose."""
    cover, zone = offer.cover, tutor.zone

    def name(shift: Shift) -> str:
        return escaped(tutor.weeks.name(shift.tutor), 80)

    def swap(returned: Shift) -> Block:
        text = f"*{shift_times(returned, zone)}*\nYou work {name(returned)}'s {total_hours([returned])} instead."
        return section(text) | {"accessory": button("Ask to swap", PROPOSE, f"{cover.id} {swap_token(returned)}")}

    lines = [
        f":mag: *Looking for cover for {shift_times(cover.shift, zone)}*",
        f"{_who_is_asked(tutor, offer)} {STILL_YOURS}".strip(),
        *(f"• I am asking {name(each)} to swap it for {shift_times(each, zone)}." for each in cover.in_return),
    ]
    blocks = [section("\n".join(lines))]
    if offer.trades:
        blocks.append(section("*You could swap it.* If you ask, you agree: it is done as soon as they say yes."))
        blocks += map(swap, offer.trades)
    elif wants_swaps:
        blocks.append(section(f"I have no {'other ' if cover.in_return else ''}swap to suggest in that week."))
    if cover.held_for and cover.state == CoverState.OPEN:
        blocks.append(section("I ask nobody else until you say so.") | {"accessory": ask_others_button(cover)})
    return Message("Looking for cover", [*blocks, context(f"Times are in {zone.key}.")])


def _who_is_asked(tutor: AskingTutor, offer: Offer) -> str:
    cover = offer.cover
    if offer.colleague:
        name = escaped(tutor.weeks.name(offer.colleague), 80)
        if not is_named(cover, offer.colleague):
            why = f"I have not asked {name} to take it, as that would break one of their rules. They could swap."
            return why if cover.held_for else f"{why} I am still asking others."
        if cover.candidates == [offer.colleague]:
            return f"I am asking {name} first, and will try others if they do not answer."
        return f"I am asking {name}, as well as those whom I had asked."
    if cover.state == CoverState.ACCEPTED:
        return "Someone has accepted, and a manager has to approve."
    plainly = [key for key in cover.candidates if not cover.return_from(key)]
    if plainly and set(plainly) <= set(cover.asked_outside):
        return f"Nobody who is available can take it, so I am asking {count(len(plainly), 'tutor')} as a favour."
    if plainly:
        return f"I am asking {count(len(plainly), 'tutor')}, and will try any others if they do not answer."
    if cover.in_return or cover.held_for:
        return ""
    if offer.trades:
        return "Nobody who is available can simply take it."
    return "Nobody else can take it just now. I am telling the managers, and will keep looking."


def ask_others_button(cover: CoverRequest) -> Block:
    return button("Ask others", ASK_OTHERS, cover.id)


def seen_button(cover: CoverRequest) -> Block:
    return button("Seen", SEEN, cover.id)


def open_button(cover: CoverRequest) -> Block:
    return button("Open it to everyone", OPEN_UNTAKEN, cover.id)


def approval_buttons(cover: CoverRequest) -> Block:
    value = f"{cover.id} {cover.token}"
    return button_row(button("Approve", "approve", value, "primary"), button("Decline", "decline", value))


def progress(cover: CoverRequest) -> str:
    if cover.state == CoverState.ACCEPTED:
        return "someone has accepted, and a manager has to approve"
    if cover.held_for and not cover.candidates:
        return "looking for cover, nobody asked yet"
    return f"looking for cover, {f'{len(cover.candidates)} asked' if cover.candidates else 'nobody free so far'}"


def _state_of(cover: CoverRequest, tutor: AskingTutor) -> str:
    if cover.part_of:
        return f"Only {shift_times(cover.shift, tutor.zone)}: {progress(cover)}"
    return progress(cover).capitalize()


def _by_whole_shift(tutor: AskingTutor, now: datetime) -> dict[Shift, CoverRequest]:
    return {cover.part_of or cover.shift: cover for cover in tutor.weeks.live_covers(now)}


def not_on_offer(tutor: AskingTutor, shifts: Sequence[Shift], now: datetime) -> list[Shift]:
    offered = _by_whole_shift(tutor, now)
    return [shift for shift in shifts if shift not in offered]


def shift_notes(tutor: AskingTutor, now: datetime) -> ShiftNotes:
    key = tutor.person.key
    accepted = [cover.hours_for(key) for cover in tutor.weeks.live_covers(now) if cover.taker == key]
    return ShiftNotes(
        beside={
            shift: f":mag: {_state_of(cover, tutor) if cover.part_of else progress(cover)}"
            for shift, cover in _by_whole_shift(tutor, now).items()
        },
        below=[
            f":hourglass: Not yours until a manager approves: {shift_times(shift, tutor.zone)}" for shift in accepted
        ],
    )


def offer_on_clash(tutor: AskingTutor, clashes: Sequence[Shift], now: datetime) -> ClashOffer:
    offered = _by_whole_shift(tutor, now)
    ahead = [shift for shift in clashes if shift.start > now or shift in offered]
    remark = "I have offered to find them cover." if ahead else ""
    if sought := sum(shift in offered for shift in clashes):
        remark = f"I have begun to look for cover{'' if sought == len(clashes) else f' for {sought} of them'}."
    return ClashOffer(to_tutor=shifts_to_offer(tutor, ahead, now) if ahead else (), remark=remark)
