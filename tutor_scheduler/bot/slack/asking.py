"""`status` and `check`: the commands that only read."""

from dataclasses import replace

from ...sheets.inputs.history.expected_demand import ForecastWanted
from ...sheets.record.runs import State
from ..reports.text import Section, check_report
from ..workflow.due_weeks import next_due
from ..workflow.week_names import fixed_week
from . import messages
from .blocks import Block, report_message
from .dispatcher import Command, Dispatcher, Interaction


def register(dispatcher: Dispatcher) -> None:
    dispatcher.add(Command("status", status, for_managers=False), Command("check", check, "Reading the workbook."))


def status(interaction: Interaction) -> None:
    tabs = interaction.tabs
    runs = [run for run in tabs.runs.all if run.state != State.REPLACED and (run.state != State.SKIPPED or run.engine)]
    interaction.reply(messages.status(runs[-1] if runs else None, next_run(interaction), interaction.by_manager))


def next_run(interaction: Interaction) -> Block:
    tabs = interaction.tabs
    upcoming = next_due(tabs.settings, interaction.bot.services.now()) if tabs.keeps_time else None
    return messages.next_run(upcoming, taken=bool(upcoming and tabs.runs.published(upcoming.week)))


def check(interaction: Interaction) -> None:
    reading = interaction.bot.services.read(fixed_week(interaction.monday), students=ForecastWanted.IF_ANY)
    report = check_report(reading)
    unmatched = Section("Not found in Slack", interaction.bot.directory.unmatched(reading.roster))
    interaction.reply(report_message(replace(report, sections=[*report.sections, unmatched])))
