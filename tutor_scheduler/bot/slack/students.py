"""`forecast` and `simulate`."""

import re
from dataclasses import replace

from ...sheets.inputs.history.expected_demand import ForecastWanted
from ...solver.english import long_date
from ...solver.forecast.forecast import backtest
from ..planning import students
from ..planning.plan import options_of
from ..planning.weeks import fixed
from ..reports import files
from ..reports.students import forecast_report, simulation_report
from .blocks import button, escaped, report_message
from .progress import ticking
from .requests import Command, Request, Requests

SURGE = re.compile(r"(?:^| )(?:-+surge[ =]|surge )?(\+ ?\d\S*(?: ?%)?|\S+? ?%|^\d{1,3}$)(?: surge)?(?= |$)")


def register(requests: Requests) -> None:
    requests.add(
        Command("forecast", forecast, "Reading the history. I will send you the forecast directly."),
        Command("simulate", simulate, "On it.", solves=True),
    )
    requests.add_buttons(Command("write forecast", write_forecast))


def forecast(request: Request) -> None:
    reading, expected_demand = students.read_forecast(request.office.desk, fixed(request.monday))
    calendar = reading.week.calendar
    past = backtest(expected_demand.history, calendar)
    write = button("Write it to a Forecast tab", "write forecast", str(calendar.monday))
    message = report_message(
        forecast_report(reading, expected_demand, past), "", [write], "The picture is in the thread."
    )
    request.office.slack.post(request.asker.id, message, files.forecast_file(calendar, expected_demand, past))


def write_forecast(request: Request) -> None:
    desk = request.office.desk
    link = students.write_forecast(desk, *students.read_forecast(desk, fixed(request.monday)))
    tab = f"<{escaped(link)}|the Forecast tab>" if link else "the Forecast tab"
    request.settle(f":white_check_mark: Written to {tab}.")


def simulate(request: Request) -> None:
    office, user, typed = request.office, request.asker.id, SURGE.search(request.text)
    surge = students.surge_of(typed[1] if typed else students.SURGE)
    monday = replace(request, origin=replace(request.origin, text=SURGE.sub("", request.text, 1))).monday
    with ticking(office.slack, user, f"Simulating the week of {long_date(monday)}") as ticker:
        reading = office.desk.read_sound(fixed(monday), students=ForecastWanted.ALWAYS)
        ticker.say("Waiting for the solver")
        simulation = students.simulate(office.desk, reading, options_of(reading), surge, ticker.tell)
        office.slack.post(user, report_message(simulation_report(simulation)))
        ticker.say("Done. The figures are below.")
