"""Answers `preview`."""

from ....solver.english import long_date
from ...reports.attachments import EarlyFiles, loading_file_libraries
from ...reports.schedule_reports import plan_report
from ...slack.feature import Command, Feature
from ...slack.interaction import Interaction
from ...slack.progress import ON_IT, WAITING_FOR_SOLVER
from ...slack.run_messages import advice_button
from ...slack.summary_message import Controls, summary_message
from ...workflow.plan import make_plan, options_of, refuse_past_week
from ...workflow.week_names import fixed_week


def preview(interaction: Interaction) -> None:
    with (
        interaction.showing_progress(f"Previewing the week of {long_date(interaction.first_day)}") as progress,
        interaction.services.solver.standing_by(),
    ):
        reading = interaction.services.read_valid(fixed_week(interaction.first_day), keep_past=True)
        refuse_past_week(reading)
        progress.say(WAITING_FOR_SOLVER)
        early = EarlyFiles(progress.update)
        with loading_file_libraries():
            plan = make_plan(interaction.services, reading, options_of(reading), early.on_progress)
        state, files = ":eyes: *Preview.* Nothing was published.", early.of(plan.shown) if plan.shown else None
        features = interaction.bot.features
        controls = Controls(for_ask=lambda _, ask: advice_button(features, reading.week, ask))
        interaction.send_directly(summary_message(plan_report(plan), state, controls, has_files=bool(files)), files)
        progress.say("Done. The report is below.")


ABOUT = "Get the report and an .xlsx, without publishing"
FEATURE = Feature(commands=[Command("preview", preview, ON_IT, solves=True, arguments="[week]", about=ABOUT)])
