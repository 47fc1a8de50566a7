"""`forecast` and `simulate`."""

import re
from dataclasses import replace

from ...sheets.inputs.history.expected_demand import ForecastWanted
from ...solver.english import long_date
from ...solver.forecast.forecast import backtest
from ..reports import files
from ..reports.students import forecast_report, simulation_report
from ..workflow import students
from ..workflow.plan import options_of
from ..workflow.week_names import fixed_week
from .blocks import button, escaped, report_message
from .dispatcher import Command, Dispatcher, Interaction
from .progress import showing_progress

SURGE = re.compile(r"(?:^| )(?:-+surge[ =]|surge )?(\+ ?\d\S*(?: ?%)?|\S+? ?%|^\d{1,3}$)(?: surge)?(?= |$)")


def register(dispatcher: Dispatcher) -> None:
    dispatcher.add(
        Command("forecast", forecast, "Reading the history. I will send you the forecast directly."),
        Command("simulate", simulate, "On it.", solves=True),
    )
    dispatcher.add_buttons(Command("write forecast", write_forecast))


def forecast(interaction: Interaction) -> None:
    reading, expected_demand = students.read_forecast(interaction.bot.services, fixed_week(interaction.monday))
    calendar = reading.week.calendar
    past = backtest(expected_demand.history, calendar)
    write = button("Write it to a Forecast tab", "write forecast", str(calendar.monday))
    message = report_message(
        forecast_report(reading, expected_demand, past), "", [write], "The picture is in the thread."
    )
    interaction.bot.slack.post(interaction.asker.id, message, files.forecast_file(calendar, expected_demand, past))


def write_forecast(interaction: Interaction) -> None:
    services = interaction.bot.services
    link = students.write_forecast(services, *students.read_forecast(services, fixed_week(interaction.monday)))
    tab = f"<{escaped(link)}|the Forecast tab>" if link else "the Forecast tab"
    interaction.settle(f":white_check_mark: Written to {tab}.")


def simulate(interaction: Interaction) -> None:
    bot, user, typed = interaction.bot, interaction.asker.id, SURGE.search(interaction.text)
    surge = students.surge_of(typed[1] if typed else students.SURGE)
    monday = replace(interaction, origin=replace(interaction.origin, text=SURGE.sub("", interaction.text, 1))).monday
    with showing_progress(bot.slack, user, f"Simulating the week of {long_date(monday)}") as progress:
        reading = bot.services.read_valid(fixed_week(monday), students=ForecastWanted.ALWAYS)
        progress.say("Waiting for the solver")
        simulation = students.simulate(bot.services, reading, options_of(reading), surge, progress.tell)
        bot.slack.post(user, report_message(simulation_report(simulation)))
        progress.say("Done. The figures are below.")
