"""Answers `absences`: who is off on some days. Only a manager is shown anyone else's time off."""

from ....sheets.inputs.time_off import TimeOff, TimeOffState
from ...slack.asking_tutor import tutor_of, usable_weeks
from ...slack.blocks import Message, button, button_row, context, sections
from ...slack.feature import Command
from ...slack.interaction import Interaction
from ...slack.tutor_text import period_text, zone_of
from ...workflow.typed_dates import Period
from .messages import EVERYONE, NEW, OPEN_FORM, SHOW_LIST, dates_of, reason_lines, request_line
from .requests import ending_after

MOST_LISTED = 20  # with long reasons, this is as much as one message holds


def who_is_off(interaction: Interaction) -> None:
    weeks, now = usable_weeks(interaction), interaction.now()
    tutor = None if interaction.by_manager else tutor_of(interaction)
    zone = tutor.zone if tutor else zone_of(None, interaction.asker, weeks)
    today = now.astimezone(zone).date()
    start, end = (interaction.typed_period(zone).period or Period(today, today)).edges(zone)
    days = period_text(start, end, zone)
    then = [off for off in ending_after(weeks, start) if off.start < end and _counts_or_waits(off)]
    if tutor:
        title, step = f"Your time off: {days}", button("Take time off", OPEN_FORM, NEW)
        lines = [f"• {dates_of(off, zone)}{_waiting(off)}" for off in then if off.person.key == tutor.person.key]
        nothing = "You have none then."
        note = f"Only managers see who else is off. `{interaction.bot.command} now` and a day shows who is on."
    else:
        title, step = f"Who is off: {days}", button("See all time off", SHOW_LIST, EVERYONE)
        lines = [
            " · ".join(
                [f"• {request_line(weeks, off, zone, now)}{_waiting(off)}", *reason_lines(off, for_manager=True)]
            )
            for off in then
        ]
        nothing, note = "Nobody has time off then.", ""
    if len(lines) > MOST_LISTED:
        lines[MOST_LISTED:] = [f"And {len(lines) - MOST_LISTED} more."]
    footer = context(f"{note} Times are in {zone.key}.".strip())
    interaction.reply(Message(title, [*sections([f"*{title}*", *(lines or [nothing])]), button_row(step), footer]))


def _counts_or_waits(off: TimeOff) -> bool:
    return off.state.is_in_force or off.state == TimeOffState.PENDING


def _waiting(off: TimeOff) -> str:
    return " · :hourglass: not approved yet" if off.state == TimeOffState.PENDING else ""


WHO = ("who is", "who else is", "who will be", "is anyone", "is anybody")
AWAY = ("off", "off sick", "sick", "ill", "away", "out", "absent", "on holiday", "on vacation", "on leave")
ABSENCES = Command(
    "absences",
    who_is_off,
    for_managers=False,
    arguments="[days]",
    about="See time off on any day: yours, or for a manager everyone's",
    phrases=(*(f"{who} {away}" for who in WHO for away in AWAY), "who has time off", "who is taking time off"),
    label="Who is off",
)
