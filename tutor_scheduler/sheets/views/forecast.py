"""The Forecast tab. Its columns are those of Demand, so that a row can be copied there and changed."""

from collections.abc import Iterator
from itertools import groupby

from ...solver.calendar import DAYS, Calendar, Span, spans
from ...solver.english import long_date
from ..cells.colours_and_fonts import HEADER
from ..cells.drawn_tab_signature import heading
from ..cells.times import spelled
from ..inputs.history.expected_demand import ExpectedDemand
from ..stores.changes import Cell, StyledTab, Value

WIDTHS = {"Topic": 26, "Days": 13, "Hours": 14, "Target": 9, "Minimum": 11, "Week": 13, "Students": 11}


def forecast_view(expected_demand: ExpectedDemand, calendar: Calendar) -> StyledTab:
    title = f"Forecast for the week of {long_date(calendar.first_day)}: {expected_demand.forecast.total:,.0f} students"
    rows = [
        *heading(title, "To change an hour, copy its row to Demand."),
        [Cell(name, HEADER) for name in WIDTHS],
    ]
    for topic, span in _open_hours(expected_demand, calendar):
        (day, minute), first = calendar.clock_minutes[span.start], (topic, span.start)
        hours = spelled([(minute, minute + span.length * calendar.step)])
        target, minimum = expected_demand.targets[first], expected_demand.minimums.get(first, "")
        students = round(sum(expected_demand.forecast.students[topic, slot] for slot in span.slots), 2)
        values: list[Value] = [topic, DAYS[day], hours, target, minimum]
        rows.append([*map(Cell, values), Cell(str(calendar.first_day)), Cell(students)])
    return StyledTab("Forecast", rows, [*WIDTHS.values()], frozen_rows=3)


def _open_hours(expected_demand: ExpectedDemand, calendar: Calendar) -> Iterator[tuple[str, Span]]:
    """Yields each topic's hours that have a Target. Of an hour that is partly closed, it gives the open part."""
    by_hour = groupby(sorted(expected_demand.targets), lambda key: (key[0], calendar.hour_of(key[1])))
    for (topic, _), keys in by_hour:
        yield from ((topic, span) for span in spans(slot for _, slot in keys))
