"""The `forecast` and `simulate` commands."""

from typing import Annotated

import typer

from ...terminal.options import AsJson, Out, Seed, Source, TimeLimit, WeekName
from . import DEFAULT_SURGE

WriteTab = Annotated[bool, typer.Option("--publish", help="Write it to a Forecast tab.")]
Surge = Annotated[str, typer.Option(metavar="PERCENT", help="How many more students to try as well.")]


def forecast(
    workbook: Source, week: WeekName = "next week", out: Out = None, publish: WriteTab = False, as_json: AsJson = False
) -> None:
    """Predict a week's students from the History tab, and the tutors that they need."""
    from ....solver.forecast.forecast import backtest
    from ...config import load_config
    from ...terminal.output import save, say, show, show_json, spinner
    from ...workflow.open_services import open_services
    from ...workflow.week_names import pick_week
    from . import actions
    from .json_output import forecast_json
    from .reports import forecast_file, forecast_report

    services = open_services(load_config(), workbook)
    with spinner("Reading the workbook"):
        reading, expected_demand = actions.read_forecast(services, pick_week(week))
    calendar = reading.week.calendar
    past = backtest(expected_demand.history, calendar)
    if not as_json:
        show(forecast_report(reading, expected_demand, past))
    if out:
        save(forecast_file(calendar, expected_demand, past), out)
    if publish:
        link = actions.write_forecast(services, reading, expected_demand)
        say(f"Written to the Forecast tab of {link or workbook}", "green")
    if as_json:
        show_json(forecast_json(calendar, expected_demand, past))
    elif not (out or publish):
        say("Add --out DIR for a picture, or --publish to write every hour to a Forecast tab.")


def simulate(
    workbook: Source,
    week: WeekName = "next week",
    surge: Surge = DEFAULT_SURGE,
    time_limit: TimeLimit = None,
    seed: Seed = 0,
    as_json: AsJson = False,
) -> None:
    """Show how long students would wait. A week with no schedule yet is solved first. Publishes nothing."""
    from ....sheets.inputs.history.expected_demand import ForecastWanted
    from ...terminal.output import show, show_json, spinner
    from ...terminal.read_and_publish import SolveFlags, read_for
    from . import actions
    from .json_output import simulation_json
    from .reports import simulation_report

    extra, flags = actions.surge_of(surge), SolveFlags(week, time_limit=time_limit, seed=seed)
    services, reading = read_for(workbook, flags, keep_past=False, students=ForecastWanted.ALWAYS)
    with spinner("Starting the simulator") as on_progress:
        simulation = actions.simulate(services, reading, flags.options(reading), extra, on_progress)
    if as_json:
        show_json(simulation_json(simulation))
    else:
        show(simulation_report(simulation))


COMMANDS = [forecast, simulate]
