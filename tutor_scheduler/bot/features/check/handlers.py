"""Answers `check`, which in Slack also names the tutors who have no account."""

from dataclasses import replace

from ....sheets.inputs.history.expected_demand import ForecastWanted
from ...reports.report import Section, week_of
from ...slack.blocks import report_message, text_message
from ...slack.feature import Command, Feature
from ...slack.interaction import Interaction
from ...workflow.week_names import fixed_week
from .reports import availability_file, check_report


def check(interaction: Interaction) -> None:
    reading = interaction.services.read(fixed_week(interaction.first_day), students=ForecastWanted.IF_ANY)
    report = check_report(reading)
    unmatched = Section("Not found in Slack", interaction.bot.directory.unmatched(reading.roster))
    message = report_message(replace(report, sections=[*report.sections, unmatched]))
    picture = availability_file(reading.week)
    if message.files:  # a long report goes in a direct message, and the picture joins it there
        interaction.send_directly(message, picture)
        return
    interaction.reply(message)
    if picture:
        caption = f"The picture in the thread shows who offers which hours in the {week_of(reading.week)}."
        interaction.send_directly(text_message(caption), picture)


ABOUT = "See what the bot understood of the workbook, and any problems"
FEATURE = Feature(
    commands=[
        Command(
            "check",
            check,
            "Reading the workbook.",
            arguments="[week]",
            about=ABOUT,
            phrases=("errors", "problems", "mistakes", "anything wrong", "check the workbook", "check the spreadsheet"),
            label="Check the workbook",
        )
    ]
)
