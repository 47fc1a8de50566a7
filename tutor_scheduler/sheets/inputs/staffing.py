"""The Staffing tab: how many tutors may be on shift, whatever they teach."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

from ...solver.calendar import Calendar
from ..cells.findings import Findings
from ..cells.table import WEEK, Name, TabSpec, find_tab, match_header
from ..stores.workbook import Snapshot
from .hourly_rows import DAYS, HOURS, HourlyFigure, is_for_some_hours, read_row_slots, tutor_count, winners
from .input_table import WHAT, WHOM, read_input, refuse_misspelt_columns, refuse_several_sites, rows_in_force

MIN_TUTORS = Name("Min tutors", "minimum tutors, min, minimum, min staff, minimum staff, at least")
MAX_TUTORS = Name("Max tutors", "maximum tutors, max, maximum, max staff, maximum staff, at most")
STAFFING = TabSpec(
    Name("Staffing", "staffing levels, staff levels"),
    (DAYS, HOURS, MIN_TUTORS, MAX_TUTORS),
    (WEEK,),
    partial(is_for_some_hours, counts=(MIN_TUTORS, MAX_TUTORS)),
)


@dataclass(frozen=True)
class Staffing:
    """Min tutors and Max tutors by slot, with the cells that they came from."""

    least: Mapping[int, HourlyFigure[int]]
    most: Mapping[int, HourlyFigure[int]]

    @property
    def closed(self) -> frozenset[int]:
        return frozenset(slot for slot, figure in self.most.items() if not figure.value)

    @property
    def closed_this_week(self) -> frozenset[int]:
        """Gives the hours that are closed by a row with a Week."""
        return frozenset(slot for slot in self.closed if self.most[slot].when.dated)


def _spec_for(snapshot: Snapshot) -> TabSpec:
    """Lets a tab that has one of Min tutors and Max tutors do without the other."""
    tab = find_tab(snapshot, STAFFING.tab, Findings())
    found = match_header(tab, STAFFING, Findings()).columns if tab else {}
    absent = [name for name in (MIN_TUTORS, MAX_TUTORS) if name not in found]
    if len(absent) != 1:
        return STAFFING
    required = tuple(name for name in STAFFING.required if name not in absent)
    return replace(STAFFING, required=required, optional=(*absent, *STAFFING.optional))


def read_staffing(snapshot: Snapshot, calendar: Calendar, findings: Findings) -> Staffing:
    figures = []
    refuse_several_sites(table := read_input(snapshot, _spec_for(snapshot), findings))
    if table:
        refuse_misspelt_columns(table, (MIN_TUTORS, MAX_TUTORS))
    for row in rows_in_force(table, cannot_be_for=[WHOM, WHAT]):
        when = read_row_slots(row, calendar)
        least, most = row.get(MIN_TUTORS, tutor_count), row.get(MAX_TUTORS, tutor_count)
        if least is not None and most and least > most:
            findings.error(row.place(MIN_TUTORS), f"Min tutors is {least}, above Max tutors of {most}. Change one.")
        if not row.text(MIN_TUTORS) and not row.text(MAX_TUTORS):
            findings.warn(row.place(MIN_TUTORS), "This row has no Min tutors and no Max tutors, so it changes nothing.")
        pairs = ((MIN_TUTORS, least), (MAX_TUTORS, most))
        figures += [HourlyFigure(when.slots, value, when, row, column) for column, value in pairs if value is not None]
    return Staffing(winners(figures, findings, MIN_TUTORS), winners(figures, findings, MAX_TUTORS))
