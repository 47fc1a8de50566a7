"""Moves old shifts to the Archive tab, which no run reads, so that a run costs the same in its second year."""

from datetime import datetime

from ..cells.findings import Findings
from ..cells.table import Name, Row, TabSpec
from ..inputs.tutor_period_rows import END, START
from ..inputs.tutors import TUTOR, Roster
from ..stores.workbook import Snapshot, Workbook
from .shifts import Shifts
from .tabs import record_tab

OTHER = Name("Other columns")
ARCHIVE = TabSpec(Name("Archive"), (TUTOR, START, END, OTHER))
MOST_ROWS = 6000  # in one write, to stay within Google's request size


def archive(workbook: Workbook, shifts: Shifts, basis: Snapshot, before: datetime) -> None:
    """Raises ConflictError if the workbook was written since `basis`, from which `shifts` were read."""
    old = [(shift, row) for shift, row in shifts.rows if shift.end <= before][:MOST_ROWS]
    if old:
        tab = record_tab(workbook.read(ARCHIVE.tab.matches, top=5), ARCHIVE, Findings())
        rows = [{**shifts.values(shift, Roster()), OTHER: other_cells(row)} for shift, row in old]
        workbook.write(basis, tab.edit(rows) + shifts.tab.edit([], [row for _, row in old]))


def other_cells(row: Row) -> str:
    """Gives whatever the manager typed beside a shift."""
    tab, known = row.table.tab, row.table.columns.values()
    cells = ((at, tab.cell(row.index, at)) for at in range(len(tab.rows[row.index])) if at not in known)
    return "; ".join(f"{tab.cell(row.table.header, at)}: {cell}".removeprefix(": ") for at, cell in cells if cell)
