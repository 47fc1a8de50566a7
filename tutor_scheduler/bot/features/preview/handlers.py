"""Answers `preview`, and the What if button and its form."""

from ....solver.english import long_date
from ...reports.attachments import EarlyFiles, loading_file_libraries
from ...reports.schedule_reports import plan_report
from ...slack.feature import Command, Feature, Handler
from ...slack.interaction import Interaction
from ...slack.progress import ON_IT, WAITING_FOR_SOLVER
from ...slack.run_messages import advice_button
from ...slack.summary_message import Controls, summary_message
from ...workflow.plan import make_plan, options_of, refuse_past_week
from ...workflow.week_names import fixed_week
from ...workflow.what_if.typed import EXAMPLE, asks_for_changes
from . import what_if
from .sentences import ASKS_FOR_PREVIEW, ASKS_WHAT_IF
from .what_if_form import FORM, TITLE, if_unchanged, mistakes
from .what_if_messages import OPEN, report_buttons, what_if_button


def preview(interaction: Interaction) -> None:
    if asks_for_changes(interaction.text):
        what_if.answer_command(interaction)
        return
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
        buttons = [[what_if_button(interaction.first_day)]]
        controls = Controls(others=buttons, for_ask=lambda _, ask: advice_button(features, reading.week, ask))
        interaction.send_directly(summary_message(plan_report(plan), state, controls, has_files=bool(files)), files)
        progress.say("Done. The report is below.")


ABOUT = "Get the report and an .xlsx, without publishing"
WHAT_IF = (
    f"[week] {EXAMPLE}",
    "Try a setting beside the present plan. Also `--without Ada`, `--hire Algebra`",
)
FEATURE = Feature(
    commands=[
        Command(
            "preview",
            preview,
            ON_IT,
            solves=True,
            arguments="[week]",
            about=ABOUT,
            for_managers_too=WHAT_IF,
            sentences=ASKS_FOR_PREVIEW,
        ),
        Command(
            "what-if",
            what_if.open_form_for_sentence,
            title=TITLE,
            arguments="[question]",
            about="Try another budget, a hire, or a week without a tutor",
            sentences=ASKS_WHAT_IF,
            label=TITLE,
        ),
    ],
    buttons=[Handler(OPEN, what_if.open_form, title=TITLE)],
    forms={FORM: Handler(FORM, what_if.answer_form, solves=True, mistakes=mistakes, if_unchanged=if_unchanged)},
    report_buttons=report_buttons,
)
