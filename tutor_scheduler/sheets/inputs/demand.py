"""The Demand tab: the tutors wanted for each topic and hour."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial

from ...solver.calendar import Calendar
from ...solver.week import TopicHour
from ..cells.findings import Findings
from ..cells.table import WEEK, Name, TabSpec, find_tab, match_header
from ..stores.workbook import Snapshot
from .demand_grid import read_demand_grid
from .hourly_rows import DAYS, HOURS, HourlyFigure, is_for_some_hours, read_row_slots, tutor_count, winners
from .input_table import WHOM, read_input, refuse_several_sites, rows_in_force
from .topics import Topics

TOPIC = Name("Topic", "subject, course, skill, topics")
TARGET = Name("Target", "target tutors, tutors wanted, wanted, tutors needed, needed, demand, ideal, tutors")
MINIMUM = Name(
    "Minimum", "min, minimum tutors, min tutors, at least, min required, minimum required", r"\bmin|required|must"
)


DEMAND = TabSpec(
    Name("Demand", "demands, student demand, needs, targets"),
    (TOPIC, DAYS, HOURS, TARGET),
    (MINIMUM, WEEK),
    partial(is_for_some_hours, counts=(TARGET, MINIMUM)),
)


Needs = Mapping[TopicHour, int]


@dataclass(frozen=True)
class Demand:
    """Targets and Minimums, with the cells that they came from."""

    targets: Mapping[TopicHour, HourlyFigure[TopicHour]] = field(default_factory=dict)
    minimums: Mapping[TopicHour, HourlyFigure[TopicHour]] = field(default_factory=dict)

    def over_forecast(self, targets: Needs, minimums: Needs) -> tuple[Needs, Needs]:
        """Lays the typed figures over a forecast's. A typed Target also caps a Minimum that was not typed."""
        targets = {**targets, **{key: figure.value for key, figure in self.targets.items()}}
        minimums = {key: min(least, targets[key]) for key, least in minimums.items()}
        minimums |= {key: figure.value for key, figure in self.minimums.items()}
        return {key: n for key, n in sorted(targets.items()) if n}, {key: n for key, n in minimums.items() if n}


def read_demand(snapshot: Snapshot, calendar: Calendar, topics: Topics, findings: Findings, *, needed: bool) -> Demand:
    tab = find_tab(snapshot, DEMAND.tab, findings)
    may_be_grid = tab and not {TOPIC, TARGET} & {*match_header(tab, DEMAND, findings).columns}
    if tab and may_be_grid and (grid := read_demand_grid(tab, calendar, topics, findings)) is not None:
        return Demand(winners(grid, findings))
    figures = []
    refuse_several_sites(table := read_input(snapshot, DEMAND, findings, needed=needed))
    for row in rows_in_force(table, cannot_be_for=[WHOM]):
        topic = row.need(TOPIC, partial(topics.named, place=row.place(TOPIC)))
        when = read_row_slots(row, calendar)
        for column in (TARGET, MINIMUM):
            if (value := row.get(column, tutor_count)) is not None and topic:
                figures.append(HourlyFigure([(topic, slot) for slot in when.slots], value, when, row, column))
        if not row.text(TARGET) and not row.text(MINIMUM):
            findings.warn(row.place(TARGET), "This row has no Target and no Minimum, so it changes nothing.")
    return Demand(winners(figures, findings, TARGET), winners(figures, findings, MINIMUM))
