"""Tabs that are held in memory, to be read as a workbook. Nothing can be written to them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NoReturn

from ...errors import UserError
from .changes import Change, StyledTab
from .workbook import Snapshot, Tab


@dataclass(frozen=True)
class TabsInMemory:
    name: str
    tabs: Sequence[Tab]
    zone: str | None = None
    url: str | None = None

    def read(self, wanted: Callable[[str], bool], top: int | None = None) -> Snapshot:
        tabs = {tab.name: replace(tab, rows=tab.rows[:top]) for tab in self.tabs if wanted(tab.name)}
        return Snapshot(tuple(tab.name for tab in self.tabs), tabs, version=None, zone=self.zone)

    def write(self, basis: Snapshot, changes: Sequence[Change]) -> object:
        self.check_writable()

    def draw(self, tabs: Sequence[StyledTab], drop: Sequence[str] = ()) -> Mapping[str, str]:
        self.check_writable()

    def share_of_limit(self, basis: Snapshot, changes: Sequence[Change]) -> float:
        return 0

    def formulas(self, tab: str) -> list[tuple[int, str]]:
        return []

    def check_writable(self) -> NoReturn:
        raise UserError(f"{self.name} is only read. Make a workbook around it with init --from.")
