"""Finds the bot's own tabs without ever taking over a tab of the user's that has the same name."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from zoneinfo import ZoneInfo

from ..cells import dates
from ..cells.findings import Findings
from ..cells.table import Layout, Name, Row, Table, match_header, top_rows
from ..cells.text import label
from ..stores.changes import Cell, Change, EditRows, SetCells, Sheet, Value
from ..stores.workbook import Snapshot, Tab
from ..views.look import HEADER

Values = Mapping[Name, Value]

NOT_AS_WRITTEN = "This row is not as the bot wrote it, and was ignored. Undo the edit."


def stamp(moment: datetime | None, zone: ZoneInfo) -> str:
    return moment.astimezone(zone).isoformat(timespec="seconds") if moment else ""


def stamped(row: Row, column: Name, zone: ZoneInfo) -> datetime | None:
    return dates.moment(row.text(column), zone, row.table.date_order) if row.text(column) else None


def own_name(title: str, snapshot: Snapshot, is_ours: Callable[[Tab], bool]) -> str:
    """The name of our tab with this title, or the name to give it: `Runs`, else `Runs (scheduler)`, and so on."""
    if ours := [name for name, tab in snapshot.tabs.items() if label(name) == label(title) and is_ours(tab)]:
        return min(ours, key=lambda name: ("(scheduler" not in name, len(name)))
    taken = {name.casefold() for name in snapshot.names}
    names = (title, f"{title} (scheduler)", *(f"{title} (scheduler {n})" for n in range(2, len(taken) + 2)))
    return next(name for name in names if name.casefold() not in taken)


@dataclass(frozen=True)
class RecordTab:
    """One of the record's tabs, which may not exist yet. Values go under its headers, in whatever order they are."""

    layout: Layout
    name: str
    table: Table | None
    exists: bool

    def __iter__(self) -> Iterator[Row]:
        return iter(self.table or ())

    def with_every_column(self) -> tuple["RecordTab", list[Change]]:
        """Gives the changes that add any missing columns on the right, and the tab as it will then be."""
        if self.table is None:
            return self, []
        missing = [name for name in self.layout.columns if name not in self.table.columns]
        added = {name: at for at, name in enumerate(missing, max(map(len, self.table.tab.rows)))}
        changes: list[Change] = [
            SetCells(self.name, self.table.header, {at: name.title}, new_column=True) for name, at in added.items()
        ]
        return replace(self, table=replace(self.table, columns={**self.table.columns, **added})), changes

    def edit(self, append: Sequence[Values], delete: Sequence[Row] = ()) -> list[Change]:
        columns = self.table.columns if self.table else {name: at for at, name in enumerate(self.layout.columns)}
        names = {at: name for name, at in columns.items()}
        rows = [[values.get(names[at], "") if at in names else "" for at in range(max(names) + 1)] for values in append]
        if self.table:
            return [EditRows(self.name, [row.index for row in delete], rows)] if rows or delete else []
        if self.exists:
            return [EditRows(self.name, (), [[name.title for name in columns], *rows])]
        cells = [[Cell(name.title, HEADER) for name in columns], *([Cell(value) for value in row] for row in rows)]
        widths = [max(10, *(min(40, len(str(row[at].value)) + 2) for row in cells[:50])) for at in names]
        return [Sheet(self.name, cells, widths)]

    def set(self, row: Row, values: Values) -> Change:
        columns = row.table.columns
        return SetCells(
            self.name, row.index, {columns[name]: value for name, value in values.items() if name in columns}
        )


def record_tab(snapshot: Snapshot, layout: Layout, findings: Findings) -> RecordTab:
    """A tab is ours if it has our required headers, or is empty."""

    def table(tab: Tab) -> Table | None:
        found = match_header(tab, layout, findings)
        return found if all(name in found.columns for name in layout.required) else None

    name = own_name(layout.tab.title, snapshot, lambda tab: bool(table(tab)) or not top_rows(tab))
    tab = snapshot.tabs.get(name)
    return RecordTab(layout, name, table(tab) if tab else None, tab is not None)
