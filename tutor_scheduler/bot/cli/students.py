"""`forecast` and `simulate`."""

from ...sheets.inputs.history.expected_demand import ForecastWanted
from ...solver.forecast.forecast import backtest
from ..config import load_config
from ..reports import files
from ..reports.student_data import forecast_json, simulation_json
from ..reports.students import forecast_report, simulation_report
from ..workflow import students
from ..workflow.open_services import open_services
from ..workflow.week_names import pick_week
from .planning import SolveFlags, read_for
from .terminal import progress, save, say, show, show_json


def forecast(source: str, flags: SolveFlags) -> None:
    services = open_services(load_config(), source)
    with progress("Reading the workbook"):
        reading, expected_demand = students.read_forecast(services, pick_week(flags.week))
    calendar = reading.week.calendar
    past = backtest(expected_demand.history, calendar)
    if not flags.as_json:
        show(forecast_report(reading, expected_demand, past))
    if flags.out:
        save(files.forecast_file(calendar, expected_demand, past), flags.out)
    if flags.publish:
        say(
            f"Written to the Forecast tab of {students.write_forecast(services, reading, expected_demand) or source}",
            "green",
        )
    if flags.as_json:
        show_json(forecast_json(calendar, expected_demand, past))
    elif not (flags.out or flags.publish):
        say("Add --out DIR for a picture, or --publish to write every hour to a Forecast tab.")


def simulate(source: str, flags: SolveFlags, surge: str) -> None:
    extra = students.surge_of(surge)
    services, reading = read_for(source, flags, keep_past=False, students=ForecastWanted.ALWAYS)
    with progress("Starting the simulator") as tell:
        simulation = students.simulate(services, reading, flags.options(reading), extra, tell)
    if flags.as_json:
        show_json(simulation_json(simulation))
    else:
        show(simulation_report(simulation))
