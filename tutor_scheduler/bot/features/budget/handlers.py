"""Answers `budget`."""

from ....solver.english import long_date
from ...slack.blocks import report_message
from ...slack.feature import Command, Feature
from ...slack.interaction import Interaction
from ...slack.progress import ON_IT, WAITING_FOR_SOLVER
from ...workflow.week_names import fixed_week
from .actions import try_budgets
from .reports import budget_file, budget_report


def budget(interaction: Interaction) -> None:
    with interaction.showing_progress(f"Trying budgets for the week of {long_date(interaction.first_day)}") as progress:
        reading = interaction.services.read_valid(fixed_week(interaction.first_day))
        progress.say(WAITING_FOR_SOLVER)
        points = try_budgets(interaction.services, reading, progress.update)
        message = report_message(budget_report(reading.week, points), footer="The picture is in the thread.")
        interaction.send_directly(message, budget_file(reading.week, points))
        progress.say("Done. The figures are below.")


ABOUT = "See coverage against budget"
PHRASES = ("more money", "less money", "spend more", "spend less", "spent more", "spent less")
FEATURE = Feature(
    commands=[Command("budget", budget, ON_IT, solves=True, arguments="[week]", about=ABOUT, phrases=PHRASES)]
)
