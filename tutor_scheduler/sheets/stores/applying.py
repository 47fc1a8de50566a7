"""Works out what changes do to rows that are held in memory."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from .cell_text import as_text
from .changes import Change, Edit, EditRows, StyledTab, Value
from .workbook import Snapshot, Tab


def after_changes(snapshot: Snapshot, changes: Sequence[Change]) -> Snapshot:
    """Gives the cells as they are after the changes. Those to a tab that was not read are left out."""
    names, tabs = snapshot.names, dict(snapshot.tabs)
    for change in changes:
        if isinstance(change, StyledTab):
            names += (change.name,)
            tabs[change.name] = Tab(change.name, [[as_text(cell.value) for cell in row] for row in change.rows])
        elif tab := tabs.get(change.tab):
            tabs[change.tab] = replace(tab, rows=after_edit(tab.rows, change, spell=as_text))
    return replace(snapshot, names=names, tabs=tabs)


def after_edit(rows: Sequence[Sequence[str]], edit: Edit, spell: Callable[[Value], str]) -> list[Sequence[str]]:
    """Gives the rows as they are after one edit, whose values `spell` turns into text."""
    if isinstance(edit, EditRows):
        deleted = set(edit.delete)
        kept = [row for index, row in enumerate(rows) if index not in deleted]
        return [*kept, *([*map(spell, row)] for row in edit.append)]
    edited = [*rows, *([] for _ in range(len(rows), edit.row + 1))]
    texts = {column: spell(value) for column, value in edit.values.items()}
    edited[edit.row] = [*map(str, with_cells(edited[edit.row], texts))]
    return edited


def with_cells(row: Sequence[Value], values: Mapping[int, Value]) -> list[Value]:
    """Gives the row with values put in by column. It grows if it is too short."""
    cells = {**dict(enumerate(row)), **values}
    return [cells.get(column, "") for column in range(max(cells, default=-1) + 1)]
