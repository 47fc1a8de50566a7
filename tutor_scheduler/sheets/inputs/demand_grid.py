"""A Demand tab with a row for each hour, named in the first columns, and a column of Targets for each topic."""

from collections.abc import Iterator, Sequence

from ...solver.calendar import Calendar
from ...solver.week import ANY_TOPIC, TopicHour
from ..cells.days import EVERY_DAY, days
from ..cells.findings import Findings, place
from ..cells.heading_series import DAY_COLUMN, END, START, read_row_periods
from ..cells.headings import read_heading
from ..cells.table import Name, Table, filled_rows
from ..cells.text import can_read, label, quoted, tidy
from ..cells.time_step import is_on_step
from ..cells.unread_cells import note_titles, other_columns
from ..stores.workbook import Tab
from .hourly_rows import DAYS, HOURS, HourlyFigure, off_step_fault, slots_named, tutor_count
from .topics import Topics

TOPIC = Name("Topic", "subject, course, skill, topics")
TARGET = Name("Target", "target tutors, tutors wanted, wanted, tutors needed, needed, demand, ideal, tutors")
HEAD_COUNT = Name("Staff", "required, staff needed, staff required, tutors required, people, people needed, count")
SIDE_COLUMNS = (DAY_COLUMN, DAYS, HOURS, START, END, Name("Day and time", "date, day and hour, day time, date time"))
ABOVE_GRID = "This row holds Targets, but is above the header. If the tab was sorted, undo that or move the header up."


def read_demand_grid(
    tab: Tab, calendar: Calendar, topics: Topics, findings: Findings
) -> list[HourlyFigure[TopicHour]] | None:
    """Gives the Targets of a grid, or None if the tab is not one."""
    first_hour = None
    for row in filled_rows(tab):
        if _is_hour_of_grid(tab.rows[row], calendar):
            first_hour = row if first_hour is None else first_hour
        elif width := _side_width(tab, row):
            if first_hour is None:
                return list(_targets(tab, row, width, calendar, topics, findings)) or None
            # Hours above the header are not read, since a grid may give a day once for all its rows.
            findings.error(place(tab, first_hour, 0), ABOVE_GRID)
            return []
    return None


def _side_width(tab: Tab, row: int) -> int:
    """Counts the columns before the first topic, or gives 0 if this row is not a grid's header."""
    headings = [tab.cell(row, at) for at in range(len(tab.rows[row]))]
    topics = (at for at, text in enumerate(headings) if text and not any(name.matches(text) for name in SIDE_COLUMNS))
    width = next(topics, 0)
    is_indented_title = width == 1 and len(list(filter(None, headings))) == 1
    return 0 if is_indented_title else width


def _targets(
    tab: Tab, header: int, width: int, calendar: Calendar, topics: Topics, findings: Findings
) -> Iterator[HourlyFigure[TopicHour]]:
    if not (periods := read_row_periods(tab, header, width, calendar.first_day, frozenset())):
        return
    headings = {at: tab.cell(header, at) for at in range(width, len(tab.rows[header]))}
    named = {Name(tidy(text)): at for at, text in headings.items() if label(text) not in ("", "total")}
    table = Table(tab, header, named, findings)
    note_titles(tab, header, findings)
    findings.unread += other_columns(table, also_read=range(width))
    for row in table:
        period, where = periods.get(row.index), place(tab, row.index, 0)
        if period is None or period.hours is None or not is_on_step(period.hours, calendar.step):
            if label(tab.cell(row.index, 0)) != "total":
                found = quoted(" ".join(tab.rows[row.index][:width]))
                fault = off_step_fault(period.hours if period else None, calendar, "Monday 09:00-10:00")
                findings.error(where, f"{found} {fault}")
            continue
        if period.doubt:
            findings.warn(where, period.doubt)
        when = slots_named(calendar, period.days or EVERY_DAY, [period.hours], period.week)
        for column, at in named.items():
            if (value := row.get(column, tutor_count)) is not None:
                names_no_topic = len(named) == 1 and any(name.matches(column.title) for name in (TARGET, HEAD_COUNT))
                topic = ANY_TOPIC if names_no_topic else topics.named(column.title, place(tab, header, at))
                yield HourlyFigure([(topic, slot) for slot in when.slots], value, when, row, column)


def _is_hour_of_grid(cells: Sequence[str], calendar: Calendar) -> bool:
    """Says whether a row is a time followed by Targets. The first two cells may be a day and an hour."""
    filled = [cell.strip() for cell in cells if cell.strip()]
    side = [cell for cell in filled if not can_read(tutor_count, cell)]
    if not side or len(side) == len(filled) or filled[0] not in side:
        return False
    period = read_heading(" ".join(side[:3]), calendar.first_day, None)
    return bool(period.time) or can_read(days, side[0])
