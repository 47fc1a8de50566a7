"""Answers `restore`, with a draft for the managers to confirm."""

import re
from datetime import date

from ....sheets.record.shifts import stored
from ...slack.blocks import Block, button, text_message
from ...slack.feature import Command, Feature, Handler
from ...slack.follow_up import follow_up
from ...slack.interaction import Interaction
from ...slack.outbox.notification import Facts
from ...workflow.publishing import save_drafts
from ...workflow.week_names import fixed_week
from .actions import earlier_version
from .reports import restore_report

RESTORE_VERSION = "restore version"  # an action ID, which must never change
LOOKING = "Looking for the earlier version."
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
    report = restore_report(found, f"type {bot.command} restore {first_day} version N")
    follow_up(bot, recorded, report=lambda *_: report)
    interaction.reply(
        text_message(f"Version {found.version.number} is waiting for confirmation, in the managers' report.")
    )


def restore_button(first_day: date, number: int) -> Block:
    return button("Restore the week as it was", RESTORE_VERSION, f"{first_day} version {number}")


def changed_again(facts: Facts, value: str) -> str | None:
    """Takes the button away once it would undo more than the one change that it was offered for."""
    day, _, number = value.partition(" version ")
    try:
        first_day, next_number = date.fromisoformat(day), int(number) + 1
    except ValueError:
        return ""
    if facts.now >= facts.weeks.calendar(first_day).end:
        return "That week is over."
    is_latest = facts.weeks.published.versions.next_number(first_day) == next_number + 1
    return None if is_latest else "That week has changed since this message."


ABOUT = "Undo the last change to a week, or go back to any version"
FEATURE = Feature(
    commands=[
        Command(
            "restore",
            restore,
            LOOKING,
            writes=True,
            arguments="[week] [version 2]",
            about=ABOUT,
            phrases=("undo", "roll back", "revert", "earlier version", "previous version", "old version"),
            label="Restore a version",
        )
    ],
    buttons=[Handler(RESTORE_VERSION, restore, LOOKING, writes=True, outdated=changed_again)],
    restore_button=restore_button,
)
