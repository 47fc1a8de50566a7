"""`forecast` and `simulate`."""

from ...sheets.inputs.history.expected_demand import ForecastWanted
from ...solver.forecast.forecast import backtest
from ..config import load_config
from ..desks import open_desk
from ..planning import students
from ..planning.weeks import pick_week
from ..reports import files
from ..reports.student_data import forecast_json, simulation_json
from ..reports.students import forecast_report, simulation_report
from .planning import Request, read_for
from .terminal import progress, save, say, show, show_json


def forecast(source: str, request: Request) -> None:
    desk = open_desk(load_config(), source)
    with progress("Reading the workbook"):
        reading, expected_demand = students.read_forecast(desk, pick_week(request.week))
    calendar = reading.week.calendar
    past = backtest(expected_demand.history, calendar)
    if not request.as_json:
        show(forecast_report(reading, expected_demand, past))
    if request.out:
        save(files.forecast_file(calendar, expected_demand, past), request.out)
    if request.publish:
        say(
            f"Written to the Forecast tab of {students.write_forecast(desk, reading, expected_demand) or source}",
            "green",
        )
    if request.as_json:
        show_json(forecast_json(calendar, expected_demand, past))
    elif not (request.out or request.publish):
        say("Add --out DIR for a picture, or --publish to write every hour to a Forecast tab.")


def simulate(source: str, request: Request, surge: str) -> None:
    extra = students.surge_of(surge)
    desk, reading = read_for(source, request, keep_past=False, students=ForecastWanted.ALWAYS)
    with progress("Starting the simulator") as tell:
        simulation = students.simulate(desk, reading, request.options(reading), extra, tell)
    if request.as_json:
        show_json(simulation_json(simulation))
    else:
        show(simulation_report(simulation))
