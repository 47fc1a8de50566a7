"""What every store offers. Cells are read as text, so the same cells mean the same week wherever they are kept."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

from .changes import Change, StyledTab


class ConflictError(Exception):
    """The workbook was written by someone else after it was read. Nothing was changed."""


@dataclass(frozen=True)
class Tab:
    """The text of one tab's cells, as it was read."""

    name: str
    rows: Sequence[Sequence[str]]  # ragged
    url: str | None = None
    doubt: str = ""  # for a person to hear, if its text may have been misread
    parts: Sequence[tuple[int, "Tab"]] = ()  # if it is several tabs stacked: each, with the row at which it starts

    def cell(self, row: int, column: int) -> str:
        cells = self.rows[row]
        return cells[column].strip() if column < len(cells) else ""


@dataclass(frozen=True)
class Snapshot:
    """What one read of a workbook found."""

    names: tuple[str, ...]  # of every tab, read or not
    tabs: Mapping[str, Tab]  # those that were wanted, except charts, which have no cells
    version: object  # the store's own token, by which it notices a later write
    zone: str | None = None


class Workbook(Protocol):
    """A Google spreadsheet, an .xlsx file or a folder of CSV files."""

    @property
    def name(self) -> str:
        """Gives its address or path, for messages."""

    @property
    def url(self) -> str | None: ...

    def read(self, wanted: Callable[[str], bool], top: int | None = None) -> Snapshot:
        """Reads the tabs whose names are wanted, or just the text of their `top` rows."""

    def write(self, basis: Snapshot, changes: Sequence[Change]) -> object:
        """Makes all the changes or none, and gives the version that a read would now find.

        Raises ConflictError if the workbook was written since `basis` was read. A snapshot that has that version, and
        the changed tabs and names, can be the basis of the next write.
        """

    def share_of_limit(self, basis: Snapshot, changes: Sequence[Change]) -> float:
        """Measures a write against the largest that the store takes. It is too large if this is above 1."""

    def draw(self, tabs: Sequence[StyledTab], drop: Sequence[str] = ()) -> Mapping[str, str]:
        """Creates or overwrites whole tabs, and gives the link to each if it has one. Safe to repeat."""

    def formulas(self, tab: str) -> list[tuple[int, str]]:
        """Lists the formulas that a write to the tab could damage, each with its column."""

    def check_writable(self) -> None:
        """Raises the error that a write would, and changes nothing."""
