"""Changes that are made in memory first: to know their result without reading it, and to write many as one."""

from collections.abc import Sequence
from dataclasses import replace

from .changes import Change, SetCells, Sheet, Value
from .workbook import Snapshot, Tab, as_text


def tab_of(change: Change) -> str:
    return change.name if isinstance(change, Sheet) else change.tab


def applied(snapshot: Snapshot, changes: Sequence[Change]) -> Snapshot:
    """Gives the cells as they are after the changes. Those to a tab that was not read are left out."""
    names, tabs = snapshot.names, dict(snapshot.tabs)
    for change in changes:
        if isinstance(change, Sheet):
            names += (change.name,)
            tabs[change.name] = Tab(change.name, [[as_text(cell.value) for cell in row] for row in change.rows])
        elif tab := tabs.get(change.tab):
            rows = list(tab.rows)
            if isinstance(change, SetCells):
                rows[change.row] = [*map(as_text, _with_cells(rows[change.row], change))]
            else:
                deleted = set(change.delete)
                rows = [row for index, row in enumerate(rows) if index not in deleted]
                rows += [[*map(as_text, row)] for row in change.append]
            tabs[change.tab] = replace(tab, rows=rows)
    return replace(snapshot, names=names, tabs=tabs)


def _with_cells(row: Sequence[Value], change: SetCells) -> list[Value]:
    cells = dict(enumerate(row)) | dict(change.values)
    return [cells.get(column, "") for column in range(max(cells, default=-1) + 1)]
