"""Remembers in the Messages tab the time off that came through Slack, so that a row that goes is missed."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime
from functools import partial
from zoneinfo import ZoneInfo

from ....sheets.inputs.time_off import TimeOff, TimeOffState
from ...slack.blocks import Message, button, button_row, section
from ...slack.outbox.notification import Facts, Notification
from .messages import SHOW_LIST, dates_of
from .requests import ending_after

ON_RECORD, GONE = "time off on record ", "gone"
RELIED_ON = (TimeOffState.PENDING, TimeOffState.BOOKED, TimeOffState.APPROVED)


def remembered(off: TimeOff) -> list[Notification]:
    """Gives the row that goes along with any news of some time off. It has no message of its own."""
    return [_about_record(off, off.state.value)] if off.entered else []


def was_missed(facts: Facts, off: TimeOff) -> bool:
    """Says whether its tutor was last told that it had gone."""
    return facts.said(key_on_record(off), off.person) == GONE


def gone(facts: Facts) -> Iterator[Notification]:
    """Tells each tutor of coming time off whose row was deleted, or no longer has the dates that they gave."""
    present = {off.id for off in ending_after(facts.weeks, facts.now)}
    for told in facts.weeks.messages.told.values():
        if not (told.about.startswith(ON_RECORD) and told.said in RELIED_ON and facts.now < told.until):
            continue
        if (person := facts.weeks.roster.one(told.to)) and person.active:
            with suppress(ValueError):  # the row of Messages was edited by hand
                start, end = map(datetime.fromisoformat, told.about.removeprefix(ON_RECORD).split("/"))
                if (off := TimeOff(person, start, end, TimeOffState(told.said))).id not in present:
                    yield _about_record(off, GONE)


def key_on_record(off: TimeOff) -> str:
    return ON_RECORD + "/".join(edge.astimezone(UTC).isoformat() for edge in (off.start, off.end))


def _about_record(off: TimeOff, says: str) -> Notification:
    return Notification(key_on_record(off), off.person, says, off.end, partial(_gone_message, off))


def _gone_message(off: TimeOff, zone: ZoneInfo) -> Message:
    title = "Your time off was changed or deleted in the workbook"
    text = "It no longer stands as it was entered, so you may be given shifts then. If that is news, ask a manager."
    opening = section(f":warning: *{title}*\n{dates_of(off, zone)} ({zone.key})\n{text}")
    return Message(title, [opening, button_row(button("See your time off", SHOW_LIST, off.person.key))])
