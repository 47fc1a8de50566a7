"""The buttons on a draft, and the two commands that lead to a button: `restore` and `audit`."""

import re
from dataclasses import replace
from datetime import date
from functools import partial

from ...sheets.record.shifts import stored
from ...solver.english import long_date
from ..logs import log
from ..reports import text
from ..reports.versions import restore_report
from ..workflow import publishing
from ..workflow.plan import review_record
from ..workflow.week_names import fixed_week
from . import messages
from .blocks import button, plain, report_message
from .dispatcher import Command, Dispatcher, Interaction
from .follow_up import follow_up

VERSION = re.compile(r"-*\bversion[ =]*(\d{1,6})\b", re.IGNORECASE)


def register(dispatcher: Dispatcher) -> None:
    dispatcher.add(
        Command("restore", restore, "Looking for the earlier version."), Command("audit", audit, "Auditing.")
    )
    dispatcher.add_buttons(
        Command("publish", partial(publish, may_replace=False)),
        Command("replace", partial(publish, may_replace=True)),
        Command("discard", discard),
        Command("redraw", redraw),
    )


def publish(interaction: Interaction, may_replace: bool) -> None:
    services = interaction.bot.services
    run = publishing.waiting_draft(interaction.tabs.runs.get(interaction.text))
    approved = replace(run, note=f"{run.note} Approved by {interaction.asker.name}.".strip())
    try:
        recorded = publishing.publish(services, approved, None, may_replace)
    except publishing.AlreadyPublishedError as error:
        interaction.reply(messages.question(f"{error} Replace it with this draft?", run, replacing=True))
        return
    log.info("Run %s was approved by %s", run.id, interaction.asker.id)
    interaction.settle(f":white_check_mark: Published by <@{interaction.asker.id}>.")
    follow_up(interaction.bot, recorded)


def discard(interaction: Interaction) -> None:
    publishing.discard(interaction.bot.services, interaction.text, interaction.asker.name)
    interaction.settle(f":wastebasket: Discarded by <@{interaction.asker.id}>.")


def restore(interaction: Interaction) -> None:
    """Puts an earlier version before the managers. The text names a week, and may end in `version 2`."""
    bot, named = interaction.bot, VERSION.search(interaction.text)
    monday = interaction.week_named(VERSION.sub("", interaction.text))
    found = publishing.earlier_version(
        bot.services, fixed_week(monday), interaction.asker.name, int(named[1]) if named else None
    )
    audit = found.review.audit
    [recorded] = publishing.save_drafts(bot.services, {found.run: stored(audit.week, audit.schedule)})
    follow_up(bot, recorded, restore_report(found, f"type {bot.command} restore {monday} version N"))
    interaction.reply(plain(f"Version {found.version.number} is waiting for confirmation, in the managers' report."))


def audit(interaction: Interaction) -> None:
    review = review_record(interaction.bot.services.read_valid(fixed_week(interaction.monday)))
    offer = "Redrawing shows tutors the Shifts tab as it stands, and tells the channel of any change."
    offer += " The broken rules are then recorded as accepted." * bool(review.breaches)
    again = button("Redraw the tutors' views", "redraw", f"{interaction.monday} {review.token}")
    interaction.reply(report_message(text.review_report(review), offer, [again]))


def redraw(interaction: Interaction) -> None:
    monday, token = interaction.text.split()
    recorded = publishing.adopt_edits(
        interaction.bot.services, date.fromisoformat(monday), token, interaction.asker.name
    )
    interaction.settle(f"The views for the week of {long_date(recorded.run.week)} are redrawn from the Shifts tab.")
    follow_up(interaction.bot, recorded)
