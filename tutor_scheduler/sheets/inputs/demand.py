"""The Demand tab: the tutors wanted for each topic and hour."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from ...solver.calendar import Calendar
from ...solver.week import ANY_TOPIC, TopicHour
from ..cells.findings import Findings
from ..cells.table import WEEK, Name, TabSpec, find_tab, match_header, top_rows
from ..cells.text import can_read, folded
from ..cells.times import ranges
from ..stores.workbook import Snapshot, Tab
from .demand_by_day import read_timetable
from .demand_grid import TARGET, TOPIC, read_demand_grid
from .hourly_rows import DAYS, HOURS, HourlyFigure, is_for_some_hours, read_row_slots, tutor_count, winners
from .input_table import (
    WHOM,
    read_input,
    refuse_misspelt_columns,
    refuse_misspelt_tab,
    refuse_several_sites,
    rows_in_force,
)
from .topics import Topics, topic_key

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
    titles: Sequence[str] = ()  # of a timetable, one of which may name its topic
    is_given: bool = True  # there is a tab, with more than a header

    def for_team(self, taught: Collection[str], sole: str) -> "Demand":
        """Gives the figures that name no topic the one in their title, if it is taught, or else the `sole` one."""
        titles = [f" {folded(title)} " for title in self.titles]
        named = [topic for topic in taught if any(topic_key(title) == topic_key(topic) for title in titles)]
        named = named or [topic for topic in taught if any(f" {folded(topic)} " in title for title in titles)]
        meant = named[0] if len(named) == 1 else sole
        targets, minimums = (
            {(meant if topic == ANY_TOPIC else topic, slot): figure for (topic, slot), figure in figures.items()}
            for figures in (self.targets, self.minimums)
        )
        return replace(self, targets=targets, minimums=minimums)

    def over_forecast(self, targets: Needs, minimums: Needs) -> tuple[Needs, Needs]:
        """Lays the typed figures over a forecast's. A typed Target also caps a Minimum that was not typed."""
        targets = {**targets, **{key: figure.value for key, figure in self.targets.items()}}
        minimums = {key: min(least, targets[key]) for key, least in minimums.items()}
        minimums |= {key: figure.value for key, figure in self.minimums.items()}
        return {key: n for key, n in sorted(targets.items()) if n}, {key: n for key, n in minimums.items() if n}


def read_demand(snapshot: Snapshot, calendar: Calendar, topics: Topics, findings: Findings) -> Demand:
    """Reads the tab in any of its layouts: a row for each need, a timetable, or a column for each topic."""
    tab = find_tab(snapshot, DEMAND.tab, findings)
    if tab is None or not top_rows(tab):
        refuse_misspelt_tab(snapshot, DEMAND.tab, findings)
        return Demand(is_given=False)
    columns = match_header(tab, DEMAND, findings).columns
    if not columns.keys() >= {DAYS, HOURS, TARGET} and (timetable := read_timetable(tab, calendar, topics, findings)):
        return Demand(winners(timetable.targets, findings), titles=timetable.titles)
    if _may_be_grid(tab) and (grid := read_demand_grid(tab, calendar, topics, findings)) is not None:
        return Demand(winners(grid, findings))
    return _read_rows(snapshot, calendar, topics, findings)


def _may_be_grid(tab: Tab) -> bool:
    """Says whether a tab has no Topic column, and either no Target column or no ranges of hours beside it."""
    table = match_header(tab, DEMAND, Findings())
    has_ranges = DAYS in table.columns and any(can_read(ranges, row.text(HOURS)) for row in table)
    return TOPIC not in table.columns and not (TARGET in table.columns and has_ranges)


def _read_rows(snapshot: Snapshot, calendar: Calendar, topics: Topics, findings: Findings) -> Demand:
    spec = replace(DEMAND, required=(DAYS, HOURS, TARGET), optional=(TOPIC, *DEMAND.optional))
    if (table := read_input(snapshot, spec, findings)) is None:
        return Demand()
    refuse_several_sites(table)
    refuse_misspelt_columns(table, [TOPIC])
    figures, names_topics = [], any(row.text(TOPIC) for row in table)
    for row in rows_in_force(table, cannot_be_for=[WHOM]):
        topic = row.need(TOPIC, partial(topics.named, place=row.place(TOPIC))) if names_topics else ANY_TOPIC
        when = read_row_slots(row, calendar)
        for column in (TARGET, MINIMUM):
            if (value := row.get(column, tutor_count)) is not None and topic:
                figures.append(HourlyFigure([(topic, slot) for slot in when.slots], value, when, row, column))
        if not row.text(TARGET) and not row.text(MINIMUM):
            findings.warn(row.place(TARGET), "This row has no Target and no Minimum, so it changes nothing.")
    return Demand(winners(figures, findings, TARGET), winners(figures, findings, MINIMUM), is_given=any(table))
