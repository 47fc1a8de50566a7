"""Answers `generate`."""

from contextlib import ExitStack
from dataclasses import replace
from datetime import date

from ....errors import UserError
from ....sheets.record.runs import Run
from ....solver.english import long_date
from ...slack.blocks import text_message
from ...slack.feature import Command, Feature
from ...slack.interaction import Interaction
from ...slack.progress import ON_IT, WAITING_FOR_SOLVER
from ...workflow.week_names import fixed_week, name_weeks, split_how_many, weeks_from
from ...workflow.what_if.typed import ONLY_READS, asks_for_changes
from .series_in_slack import run_series
from .week_in_slack import run_week
from .weekly_run import run_if_due


def generate(interaction: Interaction) -> None:
    if asks_for_changes(interaction.text):
        _preview_instead(interaction)
        return
    how_many, first = split_how_many(interaction.text)
    first_days = weeks_from(interaction.week_named(first), how_many)
    if how_many == 1:
        _generate_week(interaction, first_days[0])
    else:
        _generate_series(interaction, first_days)


def _preview_instead(interaction: Interaction) -> None:
    commands = (command for feature in interaction.bot.features for command in feature.commands)
    if (preview := next((command for command in commands if command.name == "preview"), None)) is None:
        raise UserError(f"{ONLY_READS} Make them in the workbook instead.")
    notice = text_message(f"{ONLY_READS} So this is only a preview.")
    preview.run(replace(interaction, before_progress=lambda: interaction.reply(notice)))


def _generate_series(interaction: Interaction, first_days: list[date]) -> None:
    bot, now = interaction.bot, interaction.now()
    with ExitStack() as stack:
        for day in first_days:
            stack.enter_context(bot.only_one(day, f"I am already generating the week of {long_date(day)}."))
        progress = stack.enter_context(interaction.showing_progress(f"Generating the {name_weeks(first_days)}"))
        stack.enter_context(bot.services.solver.standing_by())
        progress.say(WAITING_FOR_SOLVER)
        progress.say(run_series(bot, [Run(day, now, interaction.asker.name) for day in first_days], progress.update))


def _generate_week(interaction: Interaction, first_day: date) -> None:
    bot = interaction.bot
    week = f"the week of {long_date(first_day)}"
    with (
        bot.only_one(first_day, f"I am already generating {week}."),
        interaction.showing_progress(f"Generating {week}") as progress,
        bot.services.solver.standing_by(),
    ):
        reading = bot.services.read_valid(fixed_week(first_day), keep_past=True, replacing=True)
        progress.say(WAITING_FOR_SOLVER)
        run = Run(first_day, interaction.now(), interaction.asker.name)
        progress.say(run_week(bot, run, reading, progress.update, offer_to_replace=True))


ABOUT = "Make the schedule, and publish it or ask for approval"
MAKING = ("make", "create", "build", "plan", "draw up", "do", "run", "prepare", "sort", "sort out", "put together")
SCHEDULE = ("schedule", "the schedule", "a schedule", "rota", "the rota")
FEATURE = Feature(
    commands=[
        Command(
            "generate",
            generate,
            ON_IT,
            solves=True,
            arguments="[week] [4 weeks]",
            about=ABOUT,
            phrases=(
                *(f"{verb} {what}" for verb in MAKING for what in SCHEDULE),
                "new schedule",
                "need a schedule",
                "need a rota",
            ),
            label="Make the schedule",
        )
    ],
    clock_chore=run_if_due,
)
