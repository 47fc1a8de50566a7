"""`replan`: repairs a published week, as drafts that show the differences."""

from datetime import date
from functools import partial

from ...errors import UserError
from ...sheets.record.runs import Kind
from ...sheets.record.shifts import stored
from ...solver.calendar import WEEK
from ...solver.english import long_date
from ..reports.out_of_time import report_with_warning
from ..reports.repairs import IMPOSSIBLE
from ..workflow.plan import options_of
from ..workflow.publishing import save_drafts
from ..workflow.repairing import changes_of, repair, repair_run, time_warning
from ..workflow.week_names import fixed_week
from .blocks import report_message
from .dispatcher import Command, Dispatcher, Interaction
from .follow_up import follow_up
from .progress import showing_progress


def register(dispatcher: Dispatcher) -> None:
    command = Command("replan", partial(replan, dispatcher), "On it.", solves=True)
    dispatcher.add(command)
    dispatcher.add_buttons(command)


def replan(dispatcher: Dispatcher, interaction: Interaction) -> None:
    """With no week named, it takes whichever of this week and next are published."""
    mondays = [interaction.monday]
    if not interaction.text:
        weeks = interaction.bot.published_weeks()
        mondays = [
            day
            for day in (interaction.monday - WEEK, interaction.monday)
            if weeks.published.includes(weeks.calendar(day))
        ]
    if not mondays:
        raise UserError("Neither this week nor next is published, so there is nothing to repair.")
    for monday in mondays:
        with dispatcher.only_one(monday, f"I am already working on the week of {long_date(monday)}."):
            _replan(interaction, monday)


def _replan(interaction: Interaction, monday: date) -> None:
    bot, services, asker = interaction.bot, interaction.bot.services, interaction.asker
    with showing_progress(bot.slack, asker.id, f"Repairing the week of {long_date(monday)}") as progress:
        reading = services.read_valid(fixed_week(monday), keep_past=True)
        progress.say("Waiting for the solver")
        repairs = repair(services, reading, options_of(reading), progress.tell)
        if (found := repairs.main.best or repairs.main.closest) is None:
            raise UserError(IMPOSSIBLE)
        warning = time_warning(repairs)
        if not changes_of(reading, found):
            bot.slack.post(asker.id, report_message(report_with_warning(reading, found, warning)))
            progress.say("Nothing was changed." if warning else "Nothing needs to change.")
            return
        offered = {Kind.REPAIR: found}
        if repairs.quieter and repairs.quieter.best:
            offered[Kind.QUIETER_REPAIR] = repairs.quieter.best
        drafts = {
            repair_run(services, reading, audit, asker.name, kind, warning): stored(audit.week, audit.schedule)
            for kind, audit in offered.items()
        }
        for recorded in save_drafts(services, drafts):
            follow_up(bot, recorded)
        choice = (
            "Two repairs are waiting for you to choose one" if len(drafts) > 1 else "A repair is waiting for approval"
        )
        progress.say(f"{choice}, in the managers' report. {warning}".strip())
