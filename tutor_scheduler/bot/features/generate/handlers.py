"""Answers `generate`."""

from ....sheets.record.runs import Run
from ....solver.english import long_date
from ...slack.feature import Command, Feature
from ...slack.interaction import Interaction
from ...slack.progress import ON_IT, WAITING_FOR_SOLVER
from ...workflow.week_names import fixed_week
from .run_week import run_week
from .weekly_run import run_if_due


def generate(interaction: Interaction) -> None:
    bot, first_day = interaction.bot, interaction.first_day
    week = f"the week of {long_date(first_day)}"
    with (
        bot.only_one(first_day, f"I am already generating {week}."),
        interaction.showing_progress(f"Generating {week}") as progress,
    ):
        reading = bot.services.read_valid(fixed_week(first_day), keep_past=True, replacing=True)
        progress.say(WAITING_FOR_SOLVER)
        run = Run(first_day, interaction.now(), interaction.asker.name)
        progress.say(run_week(bot, run, reading, progress.update, offer_to_replace=True))


ABOUT = "Make the schedule, and publish it or ask for approval"
FEATURE = Feature(
    commands=[Command("generate", generate, ON_IT, solves=True, arguments="[week]", about=ABOUT)],
    clock_chore=run_if_due,
)
