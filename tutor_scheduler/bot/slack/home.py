"""The Home tab, put together from what the features add to it."""

from collections.abc import Iterable, Sequence

from .asking_tutor import not_a_tutor, tutor_if_any, usable_weeks
from .blocks import Block, Message, button_row, context, header, section
from .escaping import escaped
from .feature import HomeItem, HomeRank
from .interaction import Interaction
from .tutor_text import zone_of

HEADINGS = {
    HomeRank.WAITING: "Waiting for you",
    HomeRank.TODAY: "Today",
    HomeRank.COMING: "Coming up",
    HomeRank.SCHEDULE: "The schedule",
}
MOST_ITEMS = 10  # under one heading
MOST_BLOCKS = {HomeRank.WAITING: 30, HomeRank.TODAY: 18, HomeRank.COMING: 14, HomeRank.SCHEDULE: 10}
TOO_LONG = "There is more than Slack can show here."


def show_home(interaction: Interaction, outcome: str = "") -> None:
    """Draws the asker's Home. It opens with the `outcome` of a button that they pressed there, if any."""
    interaction.reply(Message(outcome or "Home", [section(outcome)] if outcome else []))


def home_blocks(interaction: Interaction, room: int) -> list[Block]:
    """Gives the asker's Home in at most `room` blocks. A manager who is also a tutor has her own shifts last."""
    tutor = tutor_if_any(interaction)
    blocks = _for_manager(interaction) if interaction.by_manager else []
    if tutor:
        features = interaction.bot.features[::-1]
        blocks += [block for feature in features for block in feature.home_for_tutors(interaction, tutor)]
    blocks = blocks or [section(escaped(not_a_tutor(interaction)))]
    footer = f"`{interaction.bot.command} help` lists what I can do."
    return [*blocks[: room - 1], context(footer if len(blocks) < room else f"{TOO_LONG} {footer}")]


def with_control(line: Block, controls: Iterable[Block | None]) -> Block:
    """Puts beside a section the first control that any feature gives."""
    control = next(filter(None, controls), None)
    return line | {"accessory": control} if control else line


def _for_manager(interaction: Interaction) -> list[Block]:
    weeks, features = usable_weeks(interaction), interaction.bot.features
    items = [item for feature in features for item in feature.home_for_managers(interaction, weeks)]
    buttons = [each for feature in features for each in feature.manager_buttons]
    url, zone = interaction.services.workbook.url, zone_of(None, interaction.asker, weeks)
    link = f"<{url}|Open the workbook> · " if url else ""
    blocks = [*([button_row(*buttons)] if buttons else []), context(f"{link}Times are in {zone.key}.")]
    for rank, heading in HEADINGS.items():
        if under := _under_heading([item for item in items if item.rank == rank], rank):
            blocks += [header(heading), *under]
    return blocks


def _under_heading(items: Sequence[HomeItem], rank: HomeRank) -> list[Block]:
    """Gives the soonest items that fit, and says how many do not."""
    in_order = sorted(items, key=lambda item: item.when.timestamp() if item.when else float("inf"))
    blocks: list[Block] = []
    for shown, item in enumerate(in_order):
        if shown == MOST_ITEMS or (blocks and len(blocks) + len(item.blocks) > MOST_BLOCKS[rank]):
            when = ", which will appear as you deal with these" if rank == HomeRank.WAITING else ""
            return [*blocks, context(f"And {len(items) - shown:,} more{when}.")]
        blocks += item.blocks
    return blocks
