"""The Demand tab, as rows or as a grid, and the Staffing tab."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

from ...solver.calendar import Calendar
from ...solver.week import TopicHour
from ..cells import numbers
from ..cells.days import EVERY_DAY, days
from ..cells.findings import Findings, place
from ..cells.heading_series import DAY_COLUMN, END, START, read_row_headings
from ..cells.headings import read_heading
from ..cells.table import WEEK, Name, Row, Table, TabSpec, filled_rows, find_tab, match_header
from ..cells.text import can_read, label, quoted, tidy
from ..cells.times import ranges
from ..cells.unread_cells import note_titles, other_columns
from ..stores.workbook import Snapshot, Tab
from .hourly_rows import DAYS, HOURS, HourlyFigure, period, row_period, winners
from .input_table import WHAT, WHOM, read_input, refuse_several_sites, rows_in_force
from .topics import Topics

TOPIC = Name("Topic", "subject, course, skill, topics")
TARGET = Name("Target", "target tutors, tutors wanted, wanted, tutors needed, needed, demand, ideal, tutors")
MINIMUM = Name(
    "Minimum", "min, minimum tutors, min tutors, at least, min required, minimum required", r"\bmin|required|must"
)


def _is_for_some_hours(row: Row) -> bool:
    """Two of days, hours and a number of tutors make a row of Demand or Staffing, even if the third has a typo."""
    has_number = any(can_read(TUTORS, row.text(column)) for column in (TARGET, MINIMUM, MIN_TUTORS, MAX_TUTORS))
    return sum([can_read(days, row.text(DAYS)), can_read(ranges, row.text(HOURS)), has_number]) > 1


DEMAND = TabSpec(
    Name("Demand", "demands, student demand, needs, targets"),
    (TOPIC, DAYS, HOURS, TARGET),
    (MINIMUM, WEEK),
    _is_for_some_hours,
)

MIN_TUTORS = Name("Min tutors", "minimum tutors, min, minimum, min staff, minimum staff, at least")
MAX_TUTORS = Name("Max tutors", "maximum tutors, max, maximum, max staff, maximum staff, at most")
STAFFING = TabSpec(
    Name("Staffing", "staffing levels, staff levels"),
    (DAYS, HOURS, MIN_TUTORS, MAX_TUTORS),
    (WEEK,),
    _is_for_some_hours,
)

TUTORS = numbers.whole()
ABOVE_GRID = "This row holds Targets, but is above the header. If the tab was sorted, undo that or move the header up."

Needs = Mapping[TopicHour, int]


@dataclass(frozen=True)
class Demand:
    """Targets and Minimums, with the cells that they came from."""

    targets: Mapping[TopicHour, HourlyFigure[TopicHour]] = field(default_factory=dict)
    minimums: Mapping[TopicHour, HourlyFigure[TopicHour]] = field(default_factory=dict)

    def over(self, targets: Needs, minimums: Needs) -> tuple[Needs, Needs]:
        """The typed figures win. A typed Target also caps a Minimum that was not typed."""
        targets = {**targets, **{key: entry.value for key, entry in self.targets.items()}}
        minimums = {key: min(least, targets[key]) for key, least in minimums.items()}
        minimums |= {key: entry.value for key, entry in self.minimums.items()}
        return {key: n for key, n in sorted(targets.items()) if n}, {key: n for key, n in minimums.items() if n}


@dataclass(frozen=True)
class Staffing:
    least: Mapping[int, HourlyFigure[int]]
    most: Mapping[int, HourlyFigure[int]]


def read_demand(snapshot: Snapshot, calendar: Calendar, topics: Topics, findings: Findings, needed: bool) -> Demand:
    tab = find_tab(snapshot, DEMAND.tab, findings)
    if tab and not {TOPIC, TARGET} & {*match_header(tab, DEMAND, findings).columns}:
        entries = list(_grid(tab, calendar, topics, findings))
        if entries or any(finding.message == ABOVE_GRID for finding in findings.found):
            return Demand(winners(entries, findings))
    entries = []
    refuse_several_sites(table := read_input(snapshot, DEMAND, findings, needed))
    for row in rows_in_force(table, cannot_be_for=[WHOM]):
        topic = row.need(TOPIC, partial(topics.named, place=row.place(TOPIC)))
        when = row_period(row, calendar)
        for column in (TARGET, MINIMUM):
            if (value := row.get(column, TUTORS)) is not None and topic:
                entries.append(HourlyFigure([(topic, slot) for slot in when.slots], value, when, row, column))
        if not row.text(TARGET) and not row.text(MINIMUM):
            findings.warn(row.place(TARGET), "This row has no Target and no Minimum, so it changes nothing.")
    return Demand(*(winners((e for e in entries if e.column == column), findings) for column in (TARGET, MINIMUM)))


def _grid(tab: Tab, calendar: Calendar, topics: Topics, findings: Findings) -> Iterator[HourlyFigure[TopicHour]]:
    """A row for each hour, named in the first columns, and a column of Targets for each topic."""
    labels = (DAY_COLUMN, DAYS, HOURS, START, END, Name("Day and time", "date, day and hour, day time, date time"))
    first_hour = None
    for header in filled_rows(tab):
        if _is_hour_of_grid(tab.rows[header], calendar):
            first_hour = header if first_hour is None else first_hour
            continue
        headings = [tab.cell(header, at) for at in range(len(tab.rows[header]))]
        width = next((at for at, text in enumerate(headings) if text and not any(n.matches(text) for n in labels)), 0)
        if width and (width > 1 or headings[0] or len(list(filter(None, headings))) > 1):  # not an indented title
            break
    else:
        return
    if first_hour is not None:  # it is not read, since a grid may give a day once for all its rows
        findings.error(place(tab, first_hour, 0), ABOVE_GRID)
        return
    named = {
        Name(tidy(text)): at for at, text in enumerate(headings) if at >= width and label(text) not in ("", "total")
    }
    table = Table(tab, header, named, findings)
    slots = read_row_headings(tab, header, width, calendar.monday, frozenset())
    if slots:
        note_titles(tab, header, findings)
        findings.unread += other_columns(table, also_read=range(width))
    for row in table if slots else ():
        slot, where = slots.get(row.index), place(tab, row.index, 0)
        if slot is None or slot.hours is None or any(minute % 60 for minute in slot.hours):
            if label(tab.cell(row.index, 0)) != "total":
                found = quoted(" ".join(tab.rows[row.index][:width]))
                findings.error(where, f"{found} is not a whole hour. Type it like Monday 09:00-10:00.")
            continue
        if slot.doubt:
            findings.warn(where, slot.doubt)
        when = period(calendar, slot.days or EVERY_DAY, [slot.hours], slot.week)
        for column, at in named.items():
            if (value := row.get(column, TUTORS)) is not None:
                topic = topics.named(column.title, place(tab, header, at))
                yield HourlyFigure([(topic, hour) for hour in when.slots], value, when, row, column)


def _is_hour_of_grid(cells: Sequence[str], calendar: Calendar) -> bool:
    """Says whether a row is a time followed by Targets. The first two cells may be a day and an hour."""
    filled = [cell.strip() for cell in cells if cell.strip()]
    side = [cell for cell in filled if not can_read(TUTORS, cell)]
    if not side or len(side) == len(filled) or filled[0] not in side:
        return False
    slot = read_heading(" ".join(side[:3]), calendar.monday, None)
    return bool(slot.time) or can_read(days, side[0])


def read_staffing(snapshot: Snapshot, calendar: Calendar, findings: Findings) -> Staffing:
    entries = []
    refuse_several_sites(table := read_input(snapshot, STAFFING, findings))
    for row in rows_in_force(table, cannot_be_for=[WHOM, WHAT]):
        when, least, most = row_period(row, calendar), row.get(MIN_TUTORS, TUTORS), row.get(MAX_TUTORS, TUTORS)
        if least is not None and most and least > most:
            findings.error(row.place(MIN_TUTORS), f"Min tutors is {least}, above Max tutors of {most}. Change one.")
        if not row.text(MIN_TUTORS) and not row.text(MAX_TUTORS):
            findings.warn(row.place(MIN_TUTORS), "This row has no Min tutors and no Max tutors, so it changes nothing.")
        pairs = ((MIN_TUTORS, least), (MAX_TUTORS, most))
        entries += [HourlyFigure(when.slots, value, when, row, column) for column, value in pairs if value is not None]
    return Staffing(*(winners((e for e in entries if e.column == name), findings) for name in (MIN_TUTORS, MAX_TUTORS)))
