"""The Home tab, put together from what the features add to it."""

from .asking_tutor import not_a_tutor, tutor_if_any, usable_weeks
from .blocks import Block, Message, context, section
from .escaping import escaped
from .feature import HomeItem
from .interaction import Interaction


def show_home(interaction: Interaction, outcome: str = "") -> None:
    """Draws the asker's Home. It opens with the `outcome` of a button that they pressed there, if any."""
    weeks, tutor, features = usable_weeks(interaction), tutor_if_any(interaction), interaction.bot.features[::-1]
    blocks: list[Block] = []
    if tutor:
        blocks += [block for feature in features for block in feature.home_for_tutors(interaction, tutor)]
    if interaction.by_manager:
        for part in (part for feature in features for part in feature.home_for_managers(interaction, weeks)):
            blocks += part.blocks if isinstance(part, HomeItem) else [part]
    blocks = blocks or [section(escaped(not_a_tutor(interaction)))]
    if outcome:
        blocks.insert(0, section(outcome))
    interaction.reply(Message("Home", [*blocks, context(f"`{interaction.bot.command} help` lists what I can do.")]))
