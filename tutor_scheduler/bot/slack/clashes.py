"""What a tutor and the managers hear when a change leaves published shifts that the tutor cannot work."""

from collections.abc import Sequence

from ...sheets.record.shifts import Shift
from ...solver.english import count, listed, long_date
from ..tutors.screens import shifts_to_offer
from .asking_tutor import AskingTutor
from .blocks import Message, actions, button, escaped, section
from .context import BotContext
from .dispatcher import Interaction
from .outbox.undelivered import notify_managers
from .tutor_text import when


def confirm(interaction: Interaction, tutor: AskingTutor, title: str, details: str, clashes: Sequence[Shift]) -> None:
    now = interaction.bot.services.now()
    blocks = [section(f":white_check_mark: *{title}*\n{details}")]
    if clashes:
        told = _tell_managers(interaction.bot, tutor, clashes)
        them = "It stays" if len(clashes) == 1 else "They stay"
        warning = f":warning: *You still have {count(len(clashes), 'published shift')} when you cannot work.*"
        blocks.append(section(f"{warning} {them} yours until someone else takes over or a manager replans. {told}"))
        blocks += shifts_to_offer(tutor, [shift for shift in clashes if shift.start > now], now)
    interaction.reply(Message(title, blocks))


def _tell_managers(bot: BotContext, tutor: AskingTutor, clashes: Sequence[Shift]) -> str:
    """Gives the sentence that tells the tutor whether the managers have heard."""
    now, weeks, name = bot.services.now(), tutor.weeks, escaped(tutor.person.name, 100)
    what = f"can no longer work {count(len(clashes), 'published shift')}:"
    shifts = f"{listed([when(shift, weeks.zone).replace(',', '') for shift in clashes], 10)} ({weeks.zone.key})."
    text = f"*{name} {what}* {shifts}"
    if any(shift.start > now for shift in clashes):
        text += " I have offered to find them cover."
    mondays = sorted({weeks.monday(max(shift.start, now)) for shift in clashes})[:5]
    replan = [button(f"Replan the week of {long_date(monday)}", "replan", str(monday)) for monday in mondays]
    message = Message(f"{name} can no longer work a published shift", [section(text), *map(actions, replan)])
    summary = f"{tutor.person.name} {what} {shifts} Unless someone has taken over, type {bot.command} replan."
    return notify_managers(bot, message, summary)
