"""The lists of time off that a tutor and a manager are shown, and their buttons."""

from collections.abc import Sequence
from datetime import datetime
from zoneinfo import ZoneInfo

from ....sheets.inputs.time_off import TimeOff, TimeOffState
from ....sheets.inputs.tutors import Person
from ....sheets.record.cover_requests import CoverState
from ....sheets.record.shifts import Shift
from ....solver.calendar import WEEK
from ....solver.english import count, listed
from ...slack.asking_tutor import AskingTutor
from ...slack.blocks import Block, button, button_row, context, section, sections
from ...slack.clashes import Clash
from ...slack.escaping import escaped
from ...slack.feature import Feature, HomeItem, HomeRank, ShiftNotes
from ...slack.home import with_control
from ...slack.tutor_text import period_text, shift_times
from ...slack.withdraw_button import withdraw_button
from ...workflow.published_weeks import PublishedWeeks
from .actions import can_be_withdrawn
from .requests import ending_after, shifts_hit, shifts_on_offer, waiting

# Action IDs, which must never change.
OPEN_FORM, SHOW_LIST = "off", "list time off"
APPROVE, DECLINE = "approve time off", "decline time off"
NEW, EVERYONE = "new", "everyone"  # values for the first two, in place of a tutor

MOST_LISTED, MOST_TO_ANSWER, MOST_NOTED, MOST_EARLIER = 80, 25, 3, 5
SOON, LOOK_BACK = 2 * WEEK, 52 * WEEK
STANDINGS = {
    TimeOffState.BOOKED: ":white_check_mark: Booked",
    TimeOffState.APPROVED: ":white_check_mark: Approved",
    TimeOffState.PENDING: ":hourglass: Waiting for a manager",
    TimeOffState.DECLINED: ":x: Declined",
}


def dates_of(off: TimeOff, zone: ZoneInfo) -> str:
    return period_text(off.start, off.end, zone)


def name_of(off: TimeOff) -> str:
    return escaped(off.person.name, 80)


def reason_lines(off: TimeOff, *, for_manager: bool) -> list[str]:
    """Gives the reason, if it may be shown. One that was typed into the workbook may be a manager's own remark."""
    is_shown = off.reason and (for_manager or off.entered)
    return [f"Reason: {escaped(' '.join(off.reason.split()), 320)}"] if is_shown else []


def taken_lines(taken: TimeOff | None, zone: ZoneInfo) -> list[str]:
    """Says what stays on record of time off that was withdrawn after it had begun."""
    if taken is None:
        return []
    return [f"It had begun, so the part that is past stays on record as time off: {dates_of(taken, zone)}."]


def search_lines(
    weeks: PublishedWeeks, off: TimeOff, zone: ZoneInfo, now: datetime, command: str, *, for_manager: bool
) -> list[str]:
    """Says for which shifts cover is still sought, in time off that does not count."""
    if not (offered := shifts_on_offer(weeks, off, now)):
        return []
    who, times = "they" if for_manager else "you", listed([shift_times(shift, zone) for shift in offered], 3)
    return [
        f"I am still looking for cover for {times}, as {who} asked, so someone else may take it. "
        f"To stop that, {who} can type `{command} cover` and press Keep it."
    ]


def answer_buttons(off: TimeOff) -> Block:
    return button_row(button("Approve", APPROVE, off.id, "primary"), button("Decline", DECLINE, off.id))


def coming_of(weeks: PublishedWeeks, person: Person, now: datetime) -> list[TimeOff]:
    return [off for off in ending_after(weeks, now) if off.person is person and off.state in STANDINGS]


def tutors_list(
    weeks: PublishedWeeks, person: Person, zone: ZoneInfo, now: datetime, *, by_manager: bool
) -> list[Block]:
    """Lists one tutor's time off, for them or for a manager."""

    def row(off: TimeOff) -> Block:
        lines = [f"*{dates_of(off, zone)}*", STANDINGS[off.state], *reason_lines(off, for_manager=by_manager)]
        control = {"accessory": withdraw_button(off, zone)} if can_be_withdrawn(off, now) else {}
        return section("\n".join(lines)) | control

    coming = coming_of(weeks, person, now)
    blocks = [section(f"*{escaped(person.name, 80)}*")] if by_manager else []
    blocks += [*map(row, coming[:MOST_LISTED])] or [section("No time off is coming up.")]
    if later := coming[MOST_LISTED:]:
        blocks.append(section(f"And {len(later)} more, from {dates_of(later[0], zone)} on."))
    own = (off for off in ending_after(weeks, now - LOOK_BACK) if off.person is person)
    if earlier := [dates_of(off, zone) for off in own if off.end <= now and off.state.is_in_force]:
        more = f"; and {len(earlier) - MOST_EARLIER} more" if len(earlier) > MOST_EARLIER else ""
        blocks.append(context(f"In the past year: {'; '.join(earlier[::-1][:MOST_EARLIER])}{more}."))
    label, whose = ("Enter time off", person.key) if by_manager else ("Take time off", NEW)
    return [*blocks, button_row(button(label, OPEN_FORM, whose)), context(f"Times are in {zone.key}.")]


def request_line(weeks: PublishedWeeks, off: TimeOff, zone: ZoneInfo, now: datetime, verb: str = "") -> str:
    """Gives a line for managers."""
    line = f"*{name_of(off)}* {f'{verb} ' if verb else ''}· {dates_of(off, zone)}"
    if hit := shifts_hit(weeks, off, now):
        line += f" · :warning: hits {count(len(hit), 'published shift')}"
    return line


def managers_list(weeks: PublishedWeeks, zone: ZoneInfo, now: datetime) -> list[Block]:
    """Lists all that waits, with its buttons, and then all that is coming."""
    unanswered = waiting(weeks, now)
    coming = [off for off in ending_after(weeks, now) if off.state.is_in_force]
    blocks = [section("*Waiting for you*")] if unanswered else []
    blocks += [block for off in unanswered[:MOST_TO_ANSWER] for block in _to_answer(weeks, off, zone, now)]
    if later := unanswered[MOST_TO_ANSWER:]:
        blocks.append(section(f"And {len(later)} more, which move up as you answer these."))
    lines = [f"• {request_line(weeks, off, zone, now)}" for off in coming[:MOST_LISTED]]
    if len(coming) > MOST_LISTED:
        lines.append(f"And {len(coming) - MOST_LISTED} more, in the Time off tab.")
    blocks += sections(["*Coming up*", *(lines or ["None."])])
    return [*blocks, button_row(button("Enter time off", OPEN_FORM, NEW)), context(f"Times are in {zone.key}.")]


def home_items(weeks: PublishedWeeks, zone: ZoneInfo, now: datetime, features: Sequence[Feature]) -> list[HomeItem]:
    """Gives the requests that wait, time off whose shifts nobody has taken over, and any other within two weeks."""
    items, today = [], now.astimezone(zone).date()
    # Such a shift waits for her with its own Approve button.
    accepted = {cover.shift for cover in weeks.live_covers(now) if cover.state == CoverState.ACCEPTED}
    for off in ending_after(weeks, now):
        if off.state == TimeOffState.PENDING:
            items.append(HomeItem(HomeRank.WAITING, _to_answer(weeks, off, zone, now), off.start))
        elif off.state.is_in_force and (hit := [each for each in shifts_hit(weeks, off, now) if each not in accepted]):
            items.append(HomeItem(HomeRank.WAITING, _to_mend(weeks, off, hit, zone, now, features), hit[0].start))
        elif off.state.is_in_force and off.start < now + SOON:
            rank = HomeRank.TODAY if off.start.astimezone(zone).date() <= today else HomeRank.COMING
            line = request_line(weeks, off, zone, now, "is off sick" if off.is_sick else "is off")
            items.append(HomeItem(rank, [section(line)], off.start))
    return items


def _to_mend(
    weeks: PublishedWeeks,
    off: TimeOff,
    hit: Sequence[Shift],
    zone: ZoneInfo,
    now: datetime,
    features: Sequence[Feature],
) -> list[Block]:
    """Names the first shift that nobody has taken over, with the features' ways to mend it. The next then moves up."""
    first, *later = hit
    others = f", or {count(len(later), 'later shift')}" if later else ""
    looking = " I am looking for cover." if first in shifts_on_offer(weeks, off, now) else ""
    line = section(
        f":warning: *{name_of(off)}* is off{' sick' if off.is_sick else ''} · {dates_of(off, zone)}\n"
        f"Nobody has taken over *{shift_times(first, zone)}*{others}.{looking}"
    )
    offers = Clash(AskingTutor(off.person, weeks, zone), [first], features, now).offers
    controls = (feature.beside_shift(first, weeks) for feature in features)
    return [with_control(line, controls), *(block for offer in offers for block in offer.to_managers)]


def _to_answer(weeks: PublishedWeeks, off: TimeOff, zone: ZoneInfo, now: datetime) -> list[Block]:
    lines = [request_line(weeks, off, zone, now, "asks for time off"), *reason_lines(off, for_manager=True)]
    return [section("\n".join(lines)), answer_buttons(off)]


def shift_notes(tutor: AskingTutor, now: datetime) -> ShiftNotes:
    """Notes the tutor's requests that wait, which their weeks do not show as time off."""
    own = [off for off in waiting(tutor.weeks, now) if off.person is tutor.person]
    lines = [f":hourglass: Time off that waits for a manager: {dates_of(off, tutor.zone)}" for off in own]
    if len(lines) > MOST_NOTED:
        lines[MOST_NOTED:] = [f"And {len(lines) - MOST_NOTED} more."]
    return ShiftNotes(below=lines)
