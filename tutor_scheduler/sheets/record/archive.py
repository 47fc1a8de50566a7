"""Moves old shifts to the Archive tab, which no run reads, so that a run costs the same in its second year."""

from datetime import datetime
from zoneinfo import ZoneInfo

from ..cells.findings import Findings
from ..cells.table import Name, Row, TabSpec
from ..inputs.tutor_period_rows import END, START
from ..inputs.tutors import TUTOR, Roster
from ..stores.workbook import Snapshot, Workbook
from .shifts import NAME, Shift, Shifts, shifts_in
from .tabs import Values, record_tab

OTHER = Name("Other columns")
ARCHIVE = TabSpec(Name("Archive"), (TUTOR, START, END, OTHER), (NAME,))
MOST_ROWS = 6000  # in one write, to stay within Google's request size


def archive(workbook: Workbook, shifts: Shifts, basis: Snapshot, before: datetime, roster: Roster | None = None) -> int:
    """Moves the shifts that ended by a time, and says how many of them did not fit in the write.

    Raises ConflictError if the workbook was written since `basis`, from which `shifts` were read.
    """
    ended = [(shift, row) for shift, row in shifts.rows if shift.end <= before]
    if old := ended[:MOST_ROWS]:
        tab = record_tab(workbook.read(ARCHIVE.tab.matches, top=5), ARCHIVE, Findings())
        if tab.table and NAME not in tab.table.columns:  # it is read whole this once, to add it past any notes
            tab = record_tab(workbook.read(ARCHIVE.tab.matches), ARCHIVE, Findings())
        tab, new_columns = tab.with_every_column()
        rows = [_values(shifts, shift, row, roster or Roster()) for shift, row in old]
        workbook.write(basis, new_columns + tab.edit(rows) + shifts.tab.edit([], [row for _, row in old]))
    return len(ended) - len(old)


def read_archive(snapshot: Snapshot, zone: ZoneInfo) -> Shifts:
    return shifts_in(record_tab(snapshot, ARCHIVE, Findings()), zone, Findings())


def _values(shifts: Shifts, shift: Shift, row: Row, roster: Roster) -> Values:
    """Keeps a shift with its tutor's name, by which their hours are found if their email changes later."""
    values = {**shifts.values(shift, roster), OTHER: other_cells(row)}
    # A name that is some other tutor's was left behind when the Tutor cell was edited.
    if not values[NAME] and not roster.matching(row.text(NAME)):
        values[NAME] = row.text(NAME)
    return values


def other_cells(row: Row) -> str:
    """Gives whatever the manager typed beside a shift."""
    tab, known = row.table.tab, row.table.columns.values()
    cells = ((at, tab.cell(row.index, at)) for at in range(len(tab.rows[row.index])) if at not in known)
    return "; ".join(f"{tab.cell(row.table.header, at)}: {cell}".removeprefix(": ") for at, cell in cells if cell)
