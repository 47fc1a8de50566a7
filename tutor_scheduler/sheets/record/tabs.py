"""Finds the bot's own tabs without ever taking over a tab of the user's that has the same name."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from zoneinfo import ZoneInfo

from ...errors import UserError
from ...solver.english import listed
from ..cells import dates
from ..cells.colours_and_fonts import HEADER
from ..cells.findings import Finding, Findings, Place, place
from ..cells.table import Name, Row, Table, TabSpec, match_header, top_rows
from ..stores.changes import Cell, Change, EditRows, SetCells, StyledTab, Value
from ..stores.workbook import Snapshot, Tab

Values = Mapping[Name, Value]

NOT_AS_WRITTEN = "This row is not as the bot wrote it, and was ignored. Undo the edit."


def stamp(moment: datetime | None, zone: ZoneInfo) -> str:
    return moment.astimezone(zone).isoformat(timespec="seconds") if moment else ""


def stamped(row: Row, column: Name, zone: ZoneInfo) -> datetime | None:
    return dates.moment(row.text(column), zone, row.table.date_order) if row.text(column) else None


def own_name(title: str, snapshot: Snapshot, is_ours: Callable[[Tab], bool]) -> str:
    """Finds our tab with this title, or the name to give it: `Runs`, else `Runs (scheduler)`, and so on."""
    ours = [name for name, tab in snapshot.tabs.items() if is_named(name, title) and is_ours(tab)]
    if ours:
        return min(ours, key=lambda name: ("(scheduler" not in name, len(name)))
    taken = {name.casefold() for name in snapshot.names}
    names = (title, f"{title} (scheduler)", *(f"{title} (scheduler {n})" for n in range(2, len(taken) + 2)))
    return next(name for name in names if name.casefold() not in taken)


def is_named(name: str, title: str) -> bool:
    """Says whether the bot could have given a tab this name. Any other, such as `Coverage (May)`, is a person's."""
    return bool(re.fullmatch(re.escape(title) + r"( \(scheduler( \d+)?\))?", name.strip(), re.IGNORECASE))


@dataclass(frozen=True)
class RecordTab:
    """One of the record's tabs, which may not exist yet. Values go under its headers, in whatever order they are."""

    layout: TabSpec
    name: str
    table: Table | None
    exists: bool
    fault: Finding | None = None  # which a person must mend before anything is written to it

    def __iter__(self) -> Iterator[Row]:
        return iter(self.table or ())

    def check_sound(self) -> None:
        if self.fault:
            raise UserError(str(self.fault))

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
        self.check_sound()
        columns = self.table.columns if self.table else {name: at for at, name in enumerate(self.layout.columns)}
        names = {at: name for name, at in columns.items()}
        rows = [[values.get(names[at], "") if at in names else "" for at in range(max(names) + 1)] for values in append]
        if self.table:
            return [EditRows(self.name, [row.index for row in delete], rows)] if rows or delete else []
        if self.exists:
            return [EditRows(self.name, (), [[name.title for name in columns], *rows])]
        cells = [[Cell(name.title, HEADER) for name in columns], *([Cell(value) for value in row] for row in rows)]
        widths = [max(10, *(min(40, len(str(row[at].value)) + 2) for row in cells[:50])) for at in names]
        return [StyledTab(self.name, cells, widths)]

    def set(self, row: Row, values: Values) -> Change:
        self.check_sound()
        columns = row.table.columns
        return SetCells(
            self.name, row.index, {columns[name]: value for name, value in values.items() if name in columns}
        )


def record_tab(snapshot: Snapshot, layout: TabSpec, findings: Findings) -> RecordTab:
    """Finds one of the record's tabs. A tab is ours if it has our required headers, or is empty."""
    title = layout.tab.title
    tables = {
        name: match_header(tab, layout, findings) for name, tab in snapshot.tabs.items() if layout.tab.matches(name)
    }
    headed = {name: table for name, table in tables.items() if set(layout.required) <= set(table.columns)}
    name = own_name(title, snapshot, lambda tab: tab.name in headed or not top_rows(tab))
    if name not in snapshot.tabs and headed:  # it was given a remark in brackets
        name = min(headed, key=len)
    in_use = [name for name, table in headed.items() if is_named(name, title) and any(table)]
    fault = None
    if len(in_use) > 1:
        fault = _split_in_two(title, in_use)
    elif in_use:
        name = in_use[0]
    else:
        fault = next(filter(None, (_mistyped_header(table, layout) for table in tables.values())), None)
    if fault:
        findings.error(fault.place, fault.message)
    return RecordTab(layout, name, headed.get(name), name in snapshot.tabs, fault)


def _split_in_two(title: str, names: Sequence[str]) -> Finding:
    fix = f"Move the rows that are right into {title}, and delete the other tab."
    return Finding("error", Place(names[-1]), f"{listed(names)} both hold the record, and only one can. {fix}")


def _mistyped_header(table: Table, layout: TabSpec) -> Finding | None:
    """Recognises our tab by the rest of its headers. Starting another beside it would forget all that it holds."""
    missing = [name.title for name in layout.required if name not in table.columns]
    if not missing or len(table.columns) < max(3, len(layout.columns) * 2 / 3) or not any(table):
        return None
    message = f"The header row has no {listed(missing)}. Type it back above its column."
    return Finding("error", place(table.tab, table.header, 0), message)
