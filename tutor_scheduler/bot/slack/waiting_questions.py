"""Finds what the bot has asked a tutor, for when they answer in words and not with the button."""

from datetime import timedelta
from functools import partial

from .asking_tutor import AskingTutor
from .blocks import Message
from .context import BotContext
from .outbox.notification import Facts, Urgency
from .questions import buttons_in

READING_AGE = timedelta(minutes=30)  # a press is judged afresh


def waiting_questions(bot: BotContext, tutor: AskingTutor) -> list[Message]:
    """Writes again each question that this tutor can still answer with a press."""
    reading = partial(bot.reading, age=READING_AGE)
    facts = Facts(tutor.weeks, bot.services.now(), reading, bot.directory.has, bot.command, bot.features)
    sources = filter(None, (feature.notifications.get(Urgency.QUESTION) for feature in bot.features))
    messages = [each.write(tutor.zone) for source in sources for each in source(facts) if each.to == tutor.person]
    answers = {handler.name for feature in bot.features for handler in feature.buttons if handler.writes}
    return [
        message
        for message in messages
        if any(button["action_id"] in answers for block in message.blocks for button in buttons_in(block))
    ]
