"""The Forecast tab. Its columns are those of Demand, so that a row can be copied there and changed."""

from ...solver.calendar import DAYS, Calendar
from ...solver.english import long_date
from ..cells.styles import HEADER, heading
from ..inputs.history.expected_demand import ExpectedDemand
from ..stores.changes import Cell, StyledTab, Value

WIDTHS = {"Topic": 26, "Days": 13, "Hours": 14, "Target": 9, "Minimum": 11, "Week": 13, "Students": 11}


def forecast_view(expected_demand: ExpectedDemand, calendar: Calendar) -> StyledTab:
    title = f"Forecast for the week of {long_date(calendar.first_day)}: {expected_demand.forecast.total:,.0f} students"
    rows = [
        *heading(title, "To change an hour, copy its row to Demand."),
        [Cell(name, HEADER) for name in WIDTHS],
    ]
    for (topic, slot), target in sorted(expected_demand.targets.items()):
        day, hour = calendar.clock[slot]
        minimum = expected_demand.minimums.get((topic, slot), "")
        students = round(expected_demand.forecast.students[topic, slot], 2)
        values: list[Value] = [topic, DAYS[day], f"{hour:02}:00-{hour + 1:02}:00", target, minimum]
        rows.append([*map(Cell, values), Cell(str(calendar.first_day)), Cell(students)])
    return StyledTab("Forecast", rows, [*WIDTHS.values()], frozen_rows=3)
