"""The sentences about students that reports on a schedule include when there is a forecast."""

from ...sheets.inputs.history.expected_demand import ExpectedDemand
from ...sheets.read_week import Reading
from ...solver.english import count, minutes
from ...solver.simulation.result import SimulationResult
from .report import Figure


def wait_line(outcome: SimulationResult, expected_demand: ExpectedDemand) -> str:
    """Gives the expected wait, and with it the students who give up, since they shorten the average."""
    served = outcome.overall
    unanswered = f", and {served.gave_up.value:.0%} never are" if served.gave_up.value >= 0.01 else ""
    return (
        f"Expected wait {minutes(served.wait.value)}. In simulation, {served.in_time.value:.0%} of "
        f"students are answered within {minutes(expected_demand.service.wait)}{unanswered}."
    )


def wait_figure(outcome: SimulationResult) -> Figure:
    served = outcome.overall
    unanswered = f", and {served.gave_up.value:.0%} are never answered" if served.gave_up.value >= 0.01 else ""
    return Figure(f"Expected wait {minutes(served.wait.value)}", f"for students{unanswered}.")


def forecast_lines(reading: Reading) -> list[str]:
    if (expected_demand := reading.expected_demand) is None:
        return []
    forecast = expected_demand.forecast
    expects = f"{count(forecast.weeks, 'week')} of history lead it to expect {forecast.total:,.0f} students."
    return [f"{expects} {forecast_use(reading, expected_demand)}", *forecast.notes]


def forecast_use(reading: Reading, expected_demand: ExpectedDemand) -> str:
    """Says whether the week's Targets come from the forecast."""
    if not reading.settings.forecast_demand:
        return "Targets still come from the Demand tab. To use the forecast's, set Demand to forecast in Settings."
    changed = sum(reading.week.targets.get(key) != target for key, target in expected_demand.targets.items())
    some, every = map(reading.week.calendar.hours_figure, (changed, len(expected_demand.targets)))
    typed = f", but rows in Demand change them in {some} of its {every} topic-hours"
    return f"Targets come from the forecast{typed if changed else ''}."
