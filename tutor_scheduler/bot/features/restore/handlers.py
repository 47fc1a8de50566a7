"""Answers `restore`, with a draft for the managers to confirm."""

import re

from ....sheets.record.shifts import stored
from ...slack.blocks import text_message
from ...slack.feature import Command, Feature
from ...slack.follow_up import follow_up
from ...slack.interaction import Interaction
from ...workflow.publishing import save_drafts
from ...workflow.week_names import fixed_week
from .actions import earlier_version
from .reports import restore_report

VERSION = re.compile(r"-*\bversion[ =]*(\d{1,6})\b", re.IGNORECASE)


def restore(interaction: Interaction) -> None:
    """Puts an earlier version before the managers. The text names a week, and may end in `version 2`."""
    bot, named = interaction.bot, VERSION.search(interaction.text)
    first_day = interaction.week_named(VERSION.sub("", interaction.text))
    found = earlier_version(
        bot.services, fixed_week(first_day), interaction.asker.name, int(named[1]) if named else None
    )
    audit = found.review.audit
    [recorded] = save_drafts(bot.services, {found.run: stored(audit.week, audit.schedule)})
    follow_up(bot, recorded, report=restore_report(found, f"type {bot.command} restore {first_day} version N"))
    interaction.reply(
        text_message(f"Version {found.version.number} is waiting for confirmation, in the managers' report.")
    )


ABOUT = "Undo the last change to a week, or go back to any version"
FEATURE = Feature(
    commands=[
        Command(
            "restore",
            restore,
            "Looking for the earlier version.",
            writes=True,
            arguments="[week] [version 2]",
            about=ABOUT,
            phrases=("undo", "roll back", "earlier version"),
            label="Restore a version",
        )
    ]
)
