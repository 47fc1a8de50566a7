"""Answers `forecast` and `simulate`, and adds the expected wait to the managers' report."""

import re

from ....sheets.inputs.history.expected_demand import ForecastWanted
from ....solver.english import long_date
from ....solver.forecast.forecast import backtest
from ...config import Config
from ...reports.forecast_lines import wait_figure
from ...reports.report import Figure
from ...slack.blocks import button, report_message
from ...slack.escaping import escaped
from ...slack.feature import Command, Feature, Handler, ReportAddition
from ...slack.interaction import Interaction
from ...slack.progress import ON_IT, WAITING_FOR_SOLVER
from ...workflow.audit_shifts import Review
from ...workflow.plan import options_of
from ...workflow.services import Services
from ...workflow.week_names import fixed_week
from . import DEFAULT_SURGE, actions
from .keeping_ready import HourlyRead
from .reports import expected_wait_section, forecast_file, forecast_report, simulation_report

SURGE = re.compile(r"(?:^| )(?:-+surge[ =]|surge )?(\+ ?\d\S*(?: ?%)?|\S+? ?%|^\d{1,3}$)(?: surge)?(?= |$)")


def forecast(interaction: Interaction) -> None:
    reading, expected_demand = actions.read_forecast(interaction.services, fixed_week(interaction.first_day))
    calendar = reading.week.calendar
    past = backtest(expected_demand.history, calendar)
    write = button("Write it to a Forecast tab", "write forecast", str(calendar.first_day))
    report = forecast_report(reading, expected_demand, past)
    message = report_message(report, buttons=[write], footer="The picture is in the thread.")
    interaction.send_directly(message, forecast_file(calendar, expected_demand, past))


def write_forecast(interaction: Interaction) -> None:
    services = interaction.services
    link = actions.write_forecast(services, *actions.read_forecast(services, fixed_week(interaction.first_day)))
    tab = f"<{escaped(link)}|the Forecast tab>" if link else "the Forecast tab"
    interaction.settle(f":white_check_mark: Written to {tab}.")


def simulate(interaction: Interaction) -> None:
    typed = SURGE.search(interaction.text)
    surge = actions.surge_of(typed[1] if typed else DEFAULT_SURGE)
    first_day = interaction.week_named(SURGE.sub("", interaction.text, 1))
    with interaction.showing_progress(f"Simulating the week of {long_date(first_day)}") as progress:
        reading = interaction.services.read_valid(fixed_week(first_day), students=ForecastWanted.ALWAYS)
        progress.say(WAITING_FOR_SOLVER)
        simulation = actions.simulate(interaction.services, reading, options_of(reading), surge, progress.update)
        interaction.send_directly(report_message(simulation_report(simulation)))
        progress.say("Done. The figures are below.")


def add_to_report(services: Services, review: Review) -> ReportAddition | None:
    if (found := actions.expected_wait(services, review)) is None:
        return None
    doubt = Figure("No expected wait,", "as many students ask for topics that nobody teaches.")
    return ReportAddition(doubt if found.doubtful else wait_figure(found.outcome), expected_wait_section(found))


def make_feature(_: Config) -> Feature:
    return Feature(
        commands=[
            Command(
                "forecast",
                forecast,
                "Reading the history. I will send you the forecast directly.",
                arguments="[week]",
                about="See how many students to expect, from the History tab",
                phrases=("how busy", "how many students"),
            ),
            Command(
                "simulate",
                simulate,
                ON_IT,
                solves=True,
                arguments=f"[week] [{DEFAULT_SURGE}]",
                about="See how long students would wait, normally and in a surge",
            ),
        ],
        buttons=[Handler("write forecast", write_forecast)],
        add_to_report=add_to_report,
        clock_chore=HourlyRead().read_if_due,
    )
