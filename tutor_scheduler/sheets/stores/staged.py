"""Collects writes in memory, so that many can be sent as one."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime

from .applying import after_changes, with_cells
from .changes import Cell, Change, EditRows, SetCells, StyledTab, Value, tab_of
from .large_tabs import LargeRead, read_large
from .opener import Opener
from .workbook import Snapshot, Workbook


@dataclass
class StagedWorkbook:
    """A workbook whose tabs are each read once, and whose writes are only collected. Later reads see them."""

    source: Workbook
    snapshot: Snapshot | None = None  # with the changes so far
    asked: set[str] = field(default_factory=set)  # the tabs that have been read, even charts, which have no cells
    changes: list[Change] = field(default_factory=list)
    reads: float = 0  # of the source
    _formulas: dict[str, list[tuple[int, str]]] = field(default_factory=dict)
    _large: dict[tuple[str, ...], LargeRead] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.source.name

    @property
    def url(self) -> str | None:
        return self.source.url

    def read(self, wanted: Callable[[str], bool], top: int | None = None) -> Snapshot:
        snapshot = self.snapshot
        if snapshot is None:
            snapshot = self.source.read(wanted)
            self.reads += 1
        elif missing := set(filter(wanted, snapshot.names)) - snapshot.tabs.keys() - self.asked:
            more = self.source.read(missing.__contains__)
            self.reads += 1
            snapshot = replace(snapshot, tabs={**snapshot.tabs, **more.tabs})
        self.snapshot = snapshot
        self.asked.update(filter(wanted, snapshot.names))
        tabs = {name: replace(tab, rows=tab.rows[:top]) for name, tab in snapshot.tabs.items() if wanted(name)}
        return replace(snapshot, tabs=tabs)

    def read_large(self, names: Sequence[str], now: datetime, *, recent_will_do: bool) -> LargeRead:
        """Reads large tabs once. They are never written, so they have no changes to show."""
        found = self._large.get(tuple(names))
        if found is None or not (found.is_certain or recent_will_do):
            found = self._large[tuple(names)] = read_large(self.source, names, now, recent_will_do=recent_will_do)
        return found

    def write(self, basis: Snapshot, changes: Sequence[Change]) -> object:
        self.snapshot = after_changes(self.snapshot or basis, changes)
        self.changes += changes
        return self.snapshot.version

    def draw(self, tabs: Sequence[StyledTab], drop: Sequence[str] = ()) -> Mapping[str, str]:
        return self.source.draw(tabs, drop)

    def share_of_limit(self, basis: Snapshot, changes: Sequence[Change]) -> float:
        return self.source.share_of_limit(basis, changes)

    def formulas(self, tab: str) -> list[tuple[int, str]]:
        if any(isinstance(change, StyledTab) and change.name == tab for change in self.changes):
            return []
        if tab not in self._formulas:
            self._formulas[tab] = self.source.formulas(tab)
            self.reads += 1 / 3  # it takes one request, and a read takes three
        return self._formulas[tab]

    def check_writable(self) -> None:
        self.source.check_writable()


@dataclass(frozen=True, kw_only=True)
class StagedOpener(Opener):
    """Opens each workbook once, as a `StagedWorkbook`."""

    opener: Opener
    opened: dict[str, StagedWorkbook] = field(default_factory=dict)

    def open(self, source: str, may_be_new: bool = False) -> Workbook:
        if source not in self.opened:
            self.opened[source] = StagedWorkbook(self.opener.open(source, may_be_new=may_be_new))
        return self.opened[source]


def as_one_write(basis: Snapshot, changes: Sequence[Change]) -> list[Change]:
    """Turns changes that each followed the last into one write, whose row numbers are all those of `basis`."""
    by_tab: dict[str, list[Change]] = {}
    for change in changes:
        by_tab.setdefault(tab_of(change), []).append(change)
    return [change for name, own in by_tab.items() for change in _as_one_write_to_tab(basis, name, own)]


def _as_one_write_to_tab(basis: Snapshot, name: str, changes: Sequence[Change]) -> Iterator[Change]:
    new_tab = changes[0] if isinstance(changes[0], StyledTab) else None
    height = len(new_tab.rows if new_tab else basis.tabs[name].rows)
    remaining = list(range(height))  # the rows of the basis that are still there, which the added ones follow
    added: list[Sequence[Value]] = []
    edits: list[SetCells] = []
    for change in changes:
        if isinstance(change, SetCells) and change.row < len(remaining):
            edits.append(replace(change, row=remaining[change.row]))
        elif isinstance(change, SetCells):
            index = change.row - len(remaining)
            added[index] = with_cells(added[index], change.values)
        elif isinstance(change, EditRows):
            gone = set(change.delete)
            added = [row for index, row in enumerate(added, len(remaining)) if index not in gone] + [*change.append]
            remaining = [row for index, row in enumerate(remaining) if index not in gone]
    if new_tab:
        rows = list(new_tab.rows)
        for edit in edits:
            rows[edit.row] = [*map(Cell, with_cells([cell.value for cell in rows[edit.row]], edit.values))]
        yield replace(new_tab, rows=[*(rows[index] for index in remaining), *([*map(Cell, row)] for row in added)])
        return
    deleted = set(range(height)).difference(remaining)
    yield from (edit for edit in edits if edit.row not in deleted)
    if deleted or added:
        yield EditRows(name, sorted(deleted), added)
