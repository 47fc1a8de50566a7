"""What a tutor hears of their time off: that it is entered, and what a manager then does with it."""

from collections.abc import Iterator
from functools import partial
from zoneinfo import ZoneInfo

from ....sheets.inputs.time_off import THE_TUTOR, TimeOff, TimeOffState
from ....solver.calendar import HOUR
from ....solver.english import count
from ...slack.blocks import Block, Message, button_row, section
from ...slack.clashes import Clash
from ...slack.escaping import escaped
from ...slack.outbox.notification import Facts, Notification
from ...slack.withdraw_button import withdraw_button
from .messages import dates_of, reason_lines, search_lines, taken_lines
from .on_record import gone, key_on_record, remembered, was_missed
from .requests import ending_after, part_taken
from .to_managers import about, clash_of

LAST_WARNING = 6 * HOUR  # before it starts, so that a day off is warned of on the evening before
MAY_BE_GIVEN_SHIFTS = "You keep any shifts in that time, and may be given others."


def confirmation(off: TimeOff, clash: Clash, *, is_new: bool) -> Message:
    """Answers the tutor who has just entered it."""
    zone = clash.tutor.zone
    if off.state == TimeOffState.PENDING:
        icon, title = ":hourglass:", "You have asked for time off"
        ending = "It counts only once a manager approves it. Their answer comes in a new message."
        if clash.shifts:
            ending += f" When you asked, you had {count(len(clash.shifts), 'published shift')} then."
    else:
        icon, title = ":white_check_mark:", "You are down as off sick" if off.is_sick else "Your time off is recorded"
        ending = "I am telling the managers." if is_new else "It was already, so nothing more is needed."
    opening, offers = (
        _opening(f"{icon} *{title}*", off, zone, ending),
        clash.to_tutor() if off.state.is_in_force else [],
    )
    return Message(title, [opening, *offers, button_row(withdraw_button(off, zone))])


def answers(facts: Facts) -> Iterator[Notification]:
    """Tells each tutor what managers did, in Slack or in the tab. A row that never came through Slack is no news."""
    for off in ending_after(facts.weeks, facts.now):
        came_through_slack = off.entered or off.changed or facts.said(about(off), None)
        says, write = off.state.value, partial(_answer_message, facts, off)
        if came_through_slack and _is_news(facts, off) and facts.said(about(off), off.person) != says:
            yield Notification(about(off), off.person, says, off.end, write, also=remembered(off))
        elif was_missed(facts, off) and facts.said(about(off), None):  # its row was put back
            yield Notification(key_on_record(off), off.person, says, off.end, write)
    yield from gone(facts)


def _is_news(facts: Facts, off: TimeOff) -> bool:
    if off.state == TimeOffState.BOOKED:
        return off.entered is not None and off.entered.by != THE_TUTOR
    if off.state == TimeOffState.WITHDRAWN:
        return off.changed is None or off.changed.by != THE_TUTOR
    if off.state == TimeOffState.PENDING:
        warn_at, was_answered = off.start - LAST_WARNING, bool(facts.said(about(off), off.person))
        return was_answered or (facts.now >= warn_at and (off.entered is None or off.entered.at < warn_at))
    return True


def _answer_message(facts: Facts, off: TimeOff, zone: ZoneInfo) -> Message:
    signature = off.entered if off.state == TimeOffState.BOOKED else off.changed
    who = escaped(signature.by, 80) if signature and signature.by != THE_TUTOR else "A manager"
    icon, title, ending = {
        TimeOffState.BOOKED: (":white_check_mark:", f"{who} has entered time off for you", ""),
        TimeOffState.APPROVED: (":white_check_mark:", f"{who} has approved your time off", ""),
        TimeOffState.DECLINED: (":x:", f"{who} has declined your time off", MAY_BE_GIVEN_SHIFTS),
        TimeOffState.WITHDRAWN: (":x:", f"{who} has withdrawn your time off", MAY_BE_GIVEN_SHIFTS),
        TimeOffState.PENDING: (
            ":hourglass:",
            "Your time off is not approved yet",
            f"{MAY_BE_GIVEN_SHIFTS} Please ask a manager.",
        ),
    }[off.state]
    if not off.state.is_in_force:
        searches = search_lines(facts.weeks, off, zone, facts.now, facts.command, for_manager=False)
        ending = "\n".join([ending, *taken_lines(part_taken(facts.weeks, off), zone), *searches])
    clash = clash_of(facts, off, zone).to_tutor() if off.state.is_in_force else []
    return Message(title, [_opening(f"{icon} *{title}*", off, zone, ending), *clash])


def _opening(heading: str, off: TimeOff, zone: ZoneInfo, ending: str) -> Block:
    reason = [] if off.is_sick else reason_lines(off, for_manager=False)
    return section("\n".join([heading, f"{dates_of(off, zone)} ({zone.key})", *reason, ending]).strip())
