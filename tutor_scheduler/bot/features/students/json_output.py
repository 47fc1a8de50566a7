"""The JSON of `forecast` and `simulate`. Fields may be added, but never removed or changed: see docs/commands.md."""

from collections.abc import Sequence

from ....sheets.inputs.history.expected_demand import ExpectedDemand
from ....solver.calendar import Calendar
from ....solver.forecast.forecast import PastWeek
from ....solver.simulation.result import Estimate, SimulationResult, WaitStats
from ....solver.week import Week
from ...reports.schedule_json import Json, problems_json
from .actions import Simulation


def forecast_json(calendar: Calendar, expected_demand: ExpectedDemand, past: Sequence[PastWeek]) -> Json:
    """Gives the forecast by the hour, whatever the Time step."""
    students = expected_demand.forecast.students
    hours = dict.fromkeys((topic, calendar.hour_of(slot)) for topic, slot in students)
    return {
        "week": calendar.first_day.isoformat(),
        "forecast": [
            {
                "topic": topic,
                "start": calendar.time(hour.start).isoformat(),
                "students": round(sum(students.get((topic, slot), 0) for slot in hour.slots), 4),
                "target": max(expected_demand.targets.get((topic, slot), 0) for slot in hour.slots),
                "minimum": max(expected_demand.minimums.get((topic, slot), 0) for slot in hour.slots),
            }
            for topic, hour in hours
        ],
        "past": [
            {
                "week": week.first_day.isoformat(),
                "students": round(week.actual, 1),
                "forecast": round(week.forecast, 1),
                "error": round(week.error, 4),
                "four_week_mean_error": round(week.plain_error, 4),
            }
            for week in past
        ],
        "notes": expected_demand.forecast.notes,
        "problems": problems_json(expected_demand.findings),
    }


def simulation_json(simulation: Simulation) -> Json:
    week, (normal, surge) = simulation.audit.week, simulation.outcomes
    return {
        "week": week.calendar.first_day.isoformat(),
        "schedule": simulation.source,
        "seed": simulation.seed,
        "normal": _outcome(week, normal),
        "surge": _outcome(week, surge),
        "problems": problems_json(simulation.reading.findings),
    }


def _outcome(week: Week, outcome: SimulationResult) -> Json:
    return {
        "weeks": outcome.weeks,
        "extra_demand": outcome.surge,
        **_served(outcome.overall),
        "long_wait": _figure(outcome.long_wait),
        "load": _figure(outcome.load),
        "overtime": _figure(outcome.overtime),
        "by_topic": {topic: _served(served) for topic, served in outcome.by_topic.items()},
        "tutors": [
            {"tutor": tutor.key, "load": round(load, 4)}
            for tutor, load in zip(week.tutors, outcome.tutor_loads, strict=True)
            if load is not None
        ],
        "worst_hours": [
            {"start": week.calendar.time(hour.slot).isoformat(), "tutors": hour.tutors, "topic": hour.topic}
            | _served(hour.served)
            for hour in outcome.worst_hours
        ],
    }


def _served(served: WaitStats) -> Json:
    figures = {"in_time": served.in_time, "gave_up": served.gave_up, "wait": served.wait}
    return {"students": round(served.students, 2)} | {name: _figure(figure) for name, figure in figures.items()}


def _figure(figure: Estimate) -> Json:
    return {name: round(value, 4) for name, value in figure._asdict().items()}
