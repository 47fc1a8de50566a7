"""What every store offers. Cells are read as text, so the same cells mean the same week wherever they are kept."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Protocol

from ...errors import UserError
from .changes import Change, StyledTab

MOST_CELLS = 10_000_000


class ConflictError(Exception):
    """The workbook was written by someone else after it was read. Nothing was changed."""


@dataclass(frozen=True)
class Tab:
    name: str
    rows: Sequence[Sequence[str]]  # ragged
    url: str | None = None

    def cell(self, row: int, column: int) -> str:
        cells = self.rows[row]
        return cells[column].strip() if column < len(cells) else ""


@dataclass(frozen=True)
class Snapshot:
    names: tuple[str, ...]  # of every tab, read or not
    tabs: Mapping[str, Tab]  # those that were wanted, except charts, which have no cells
    version: object  # the store's own token, by which it notices a later write
    zone: str | None = None


class Workbook(Protocol):
    @property
    def name(self) -> str:
        """Its address or path, for messages."""

    @property
    def url(self) -> str | None: ...

    def read(self, wanted: Callable[[str], bool], top: int | None = None) -> Snapshot:
        """Reads the tabs whose names are wanted, or just the text of their `top` rows."""

    def write(self, basis: Snapshot, changes: Sequence[Change]) -> object:
        """Makes all the changes or none, and gives the version that a read would now find.

        Raises ConflictError if the workbook was written since `basis` was read. A snapshot that has that version, and
        the changed tabs and names, can be the basis of the next write.
        """

    def draw(self, sheets: Sequence[StyledTab], drop: Sequence[str] = ()) -> Mapping[str, str]:
        """Creates or overwrites whole tabs, and gives the link to each if it has one. Safe to repeat."""

    def formulas(self, tab: str) -> list[tuple[int, str]]:
        """Those that a write to the tab could damage, each with its column."""

    def check_writable(self) -> None:
        """Raises the error that a write would, and changes nothing."""


def as_text(value: object, shows_time: bool = False) -> str:
    """Spells a typed cell so that the parsers cannot mistake it. Only its format tells midnight from a date."""
    match value:
        case None:
            return ""
        case bool():
            return str(value).upper()
        case float():
            text = f"{value:.9f}".rstrip("0").removesuffix(".")
            # With exactly three decimals, the point could be a thousands separator.
            return text + "0" if text[-4:-3] == "." else text
        case datetime():
            moment = (value + timedelta(milliseconds=500)).replace(microsecond=0)
            return moment.isoformat(" ").replace(" 00:00:00", " 00:00" * shows_time)
        case date():
            return value.isoformat()
        case time():
            return as_text(timedelta(hours=value.hour, minutes=value.minute, seconds=value.second))
        case timedelta():
            return "{:02}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    return str(value)


def fill_merged(rows: list[list[str]], merges: Iterable[tuple[int, int, int, int]]) -> None:
    """Copies each merged range's value to all its cells. A range is (top, left, bottom, right), ends excluded."""
    filled = 0
    for top, left, bottom, right in merges:
        if top < len(rows) and left < len(rows[top]) and (value := rows[top][left]):
            rows.extend([] for _ in range(min(bottom, top + 1000) - len(rows)))
            for row in rows[top:bottom]:
                row.extend([""] * (right - len(row)))
                row[left:right] = [value] * (right - left)
                refuse_too_many_cells(filled := filled + right)


def refuse_too_many_cells(cells: int) -> None:
    if cells > MOST_CELLS:
        raise UserError(f"A tab has over {MOST_CELLS:,} cells. Delete the rows and columns that are not needed.")
