"""The buttons on a draft, and what answers them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ....sheets.record.runs import Run, State
from ...logs import log
from ...slack.blocks import Block, Message, button, button_row, failure_message, question_message
from ...slack.escaping import escaped
from ...slack.feature import Feature, Handler
from ...slack.follow_up import follow_up
from ...slack.interaction import Interaction
from ...slack.outbox.notification import Facts
from ...slack.run_messages import plan_again_buttons
from ...slack.summary_message import advice_shown
from ...workflow.publishing import AlreadyPublishedError, OutdatedError, waiting_draft
from .actions import discard_draft, publish_draft


def draft_buttons(run: Run, replacing: bool) -> list[Block]:
    is_risky = run.tier is None
    if run.is_repair:
        label = "Publish this repair"
    elif replacing:
        label, is_risky = "Publish all, replacing what is there" if run.series else "Replace the published week", True
    elif run.series:
        label = "Publish all, with the closest schedule" if run.tier is None else "Publish all"
    else:
        label = "Publish the closest schedule" if run.tier is None else "Publish"
    return [
        button(label, "replace" if replacing else "publish", run.id, "danger" if is_risky else "primary"),
        button("Discard", "discard", run.id),
    ]


def publish(interaction: Interaction, *, may_replace: bool) -> None:
    run, asker = waiting_draft(interaction.tabs.runs.get(interaction.text)), interaction.asker
    series = interaction.tabs.runs.series_of(run)
    try:
        recorded = publish_draft(interaction.services, series, asker.name, may_replace=may_replace)
    except OutdatedError as error:
        interaction.reply(_refusal(interaction.bot.features, series, error))
        return
    except AlreadyPublishedError as error:
        interaction.reply(question_message(f"{error} Replace it with this draft?", draft_buttons(run, replacing=True)))
        return
    log.info("Run %s was approved by %s", run.id, asker.id)
    interaction.settle(f":white_check_mark: Published by <@{asker.id}>.")
    advice = advice_shown(interaction.origin.blocks)
    follow_up(interaction.bot, *(replace(week, advice=advice) for week in recorded))


def _refusal(features: Sequence[Feature], series: Sequence[Run], error: OutdatedError) -> Message:
    """Says why a draft cannot be published, with the button that makes a new one."""
    message = failure_message("That could not be done", error)
    again = plan_again_buttons(features, [run.week for run in series], "replan" if series[0].is_repair else "generate")
    return replace(message, blocks=[*message.blocks, button_row(*again)]) if again else message


def discard(interaction: Interaction) -> None:
    runs = interaction.tabs.runs
    discard_draft(
        interaction.services, runs.series_of(waiting_draft(runs.get(interaction.text))), interaction.asker.name
    )
    interaction.settle(f":wastebasket: Discarded by <@{interaction.asker.id}>.")
    interaction.bot.wake_sender.set()


def fate(facts: Facts, run_id: str) -> str | None:
    """Says what became of a draft, unless it is still waiting."""
    runs = facts.weeks.runs
    if (run := runs.get(run_id)) is None:
        return "This draft is no longer in the workbook."
    if run.state in (State.PUBLISHED, State.REPLACED):
        return f":white_check_mark: *Published.* {escaped(run.note)}".strip()
    if run.state != State.DRAFT:
        return f":wastebasket: *Not published.* {escaped(run.note)}".strip()
    if facts.now >= facts.weeks.calendar(runs.series_of(run)[0].week).end:
        return ":wastebasket: *Not published.* The week is over."
    return None


FEATURE = Feature(
    buttons=[
        Handler("publish", partial(publish, may_replace=False), outdated=fate),
        Handler("replace", partial(publish, may_replace=True), outdated=fate),
        Handler("discard", discard),
    ],
    draft_buttons=draft_buttons,
)
