"""Confirms a tutor's change, and tells them and the managers of published shifts that now clash with it."""

from collections.abc import Sequence

from ...sheets.record.shifts import Shift
from ...solver.english import count, listed
from .asking_tutor import AskingTutor
from .blocks import Message, section
from .context import BotContext
from .escaping import escaped
from .feature import ClashOffer
from .interaction import Interaction
from .outbox.undelivered import notify_managers
from .tutor_text import shift_times


def confirm_change(
    interaction: Interaction, tutor: AskingTutor, title: str, details: str, clashes: Sequence[Shift]
) -> None:
    bot, blocks = interaction.bot, [section(f":white_check_mark: *{title}*\n{details}")]
    if clashes:
        offers = [feature.offer_on_clash(tutor, clashes, interaction.now()) for feature in bot.features]
        told = _tell_managers(bot, tutor, clashes, offers)
        them = "It stays" if len(clashes) == 1 else "They stay"
        warning = f":warning: *You still have {count(len(clashes), 'published shift')} when you cannot work.*"
        blocks.append(section(f"{warning} {them} yours until someone else takes over or a manager replans. {told}"))
        blocks += [block for offer in offers for block in offer.to_tutor]
    interaction.reply(Message(title, blocks))


def _tell_managers(bot: BotContext, tutor: AskingTutor, clashes: Sequence[Shift], offers: Sequence[ClashOffer]) -> str:
    """Tells the managers, and gives the sentence that tells the tutor whether they have heard."""
    zone, name = tutor.weeks.zone, escaped(tutor.person.name, 100)
    what = f"can no longer work {count(len(clashes), 'published shift')}:"
    shifts = f"{listed([shift_times(shift, zone).replace(',', '') for shift in clashes], 10)} ({zone.key})."
    text = " ".join([f"*{name} {what}* {shifts}", *(offer.remark for offer in offers if offer.remark)])
    blocks = [section(text), *(block for offer in offers for block in offer.to_managers)]
    summary = f"{tutor.person.name} {what} {shifts} Unless someone has taken over, type {bot.command} replan."
    return notify_managers(bot, Message(f"{name} can no longer work a published shift", blocks), summary)
