"""Answers `replan`, with drafts that show the differences."""

from collections.abc import Sequence
from datetime import date, timedelta

from ....errors import UserError
from ....sheets.read_week import Reading
from ....sheets.record.runs import Kind
from ....solver.english import long_date
from ....solver.repair.result import Repairs
from ...reports.report import Report
from ...slack.blocks import text_message
from ...slack.feature import Command, Feature
from ...slack.follow_up import follow_up
from ...slack.interaction import Interaction
from ...slack.progress import ON_IT, WAITING_FOR_SOLVER
from ...slack.summary_message import summary_message
from ...workflow.plan import options_of
from ...workflow.publishing import Recorded, save_drafts
from ...workflow.staged_series import stage
from ...workflow.week_names import fixed_week, name_weeks
from .actions import changes_of, is_as_good_as_published, repair, repair_drafts, time_warning
from .clash_buttons import EVERY_WEEK, REPLAN, offer_on_clash, settled, week_in
from .reports import IMPOSSIBLE, repair_report, report_with_warning
from .spoiled_drafts import repair_spoiled_drafts

BETWEEN_REPAIRS = timedelta(seconds=15)  # each takes nine of the 60 reads a minute that Google allows


def replan(interaction: Interaction) -> None:
    """Repairs the week that is named. Else it takes this week and next, and each later one that needs it."""
    if (week := week_in(interaction.text)) not in ("", EVERY_WEEK):
        _replan_week(interaction, interaction.week_named(week))
        return
    next_week = interaction.week_named("next week")
    weeks = interaction.bot.published_weeks()
    published = weeks.published_from(weeks.first_day(interaction.now()))
    if not published:
        raise UserError("Neither this week nor next is published, so there is nothing to repair.")
    for first_day in (day for day in published if day <= next_week):
        _replan_week(interaction, first_day)
    if later := [day for day in published if day > next_week]:
        _replan_later_weeks(interaction, later)


def _replan_later_weeks(interaction: Interaction, first_days: Sequence[date]) -> None:
    """Audits the weeks from one read, so that only those that have fallen short cost a solve and a report."""
    staged = stage(interaction.services)
    sound = [day for day in first_days if is_as_good_as_published(staged.read(fixed_week(day), keep_past=True))]
    if sound:
        text = f"No repair is needed in the {name_weeks(sound)}: no rule is newly broken, and no coverage is lost."
        interaction.send_directly(text_message(text))
    for first_day in (day for day in first_days if day not in sound):
        interaction.bot.batches.pause(BETWEEN_REPAIRS.total_seconds())
        _replan_week(interaction, first_day)


def _replan_week(interaction: Interaction, first_day: date) -> None:
    with (
        interaction.bot.only_one(first_day, f"I am already working on the week of {long_date(first_day)}."),
        interaction.showing_progress(f"Repairing the week of {long_date(first_day)}") as progress,
    ):
        reading = interaction.services.read_valid(fixed_week(first_day), keep_past=True)
        progress.say(WAITING_FOR_SOLVER)
        repairs = repair(interaction.services, reading, options_of(reading), progress.update)
        progress.say(_offer_repairs(interaction, reading, repairs))


def _offer_repairs(interaction: Interaction, reading: Reading, repairs: Repairs) -> str:
    """Puts the repairs before the managers as drafts, if they change anything. Says what it did, in a sentence."""
    if (found := repairs.main.best or repairs.main.closest) is None:
        raise UserError(IMPOSSIBLE)
    services, warning = interaction.services, time_warning(repairs)
    if not changes_of(reading, found):
        interaction.send_directly(summary_message(report_with_warning(reading, found, warning)))
        return "Nothing was changed." if warning else "Nothing needs to change."
    drafts = repair_drafts(services, reading, repairs, interaction.asker.name, warning)
    for recorded in save_drafts(services, drafts):
        follow_up(interaction.bot, recorded)
    choice = "Two repairs are waiting for you to choose one" if len(drafts) > 1 else "A repair is waiting for approval"
    return f"{choice}, in the managers' report. {warning}".strip()


def draft_report(recorded: Recorded) -> Report:
    review = recorded.review
    return repair_report(review.reading, review.audit, quieter=recorded.run.kind == Kind.QUIETER_REPAIR)


ABOUT = "Repair a published week, moving as few people as it can"
PHRASES = ("repair", "redo", "re-plan", "fix the schedule", "fix the rota")
COMMAND = Command(
    REPLAN, replan, ON_IT, solves=True, outdated=settled, arguments="[week]", about=ABOUT, phrases=PHRASES
)
FEATURE = Feature(
    commands=[COMMAND],
    buttons=[COMMAND],
    clock_chore=repair_spoiled_drafts,
    offer_on_clash=offer_on_clash,
    draft_reports={Kind.REPAIR: draft_report, Kind.QUIETER_REPAIR: draft_report},
)
