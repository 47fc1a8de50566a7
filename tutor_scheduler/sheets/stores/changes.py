"""What can be written to a workbook. Text is always stored as text, never as a formula."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

Value = str | int | float
DropDowns = Mapping[tuple[int | None, int], Sequence[str]]  # by row, or None for every row, and column


class Style(NamedTuple):
    bold: bool = False
    size: int = 10
    colour: str = "000000"
    fill: str | None = None
    centred: bool = False
    wrap: bool = False


class Cell(NamedTuple):
    value: Value
    style: Style | None = None  # else the tab's
    note: str = ""


@dataclass(frozen=True)
class StyledTab:
    """A whole tab to write, with its looks. As a change, it is a tab to add."""

    name: str
    rows: Sequence[Sequence[Cell]]
    widths: Sequence[int]  # in characters, one for each column
    frozen_rows: int = 1
    frozen_columns: int = 0
    style: Style = Style()  # noqa: RUF009 - a tuple
    position: int | None = None  # among the tabs; else last
    # For tabs that people will type in, by column and below the frozen rows:
    text_columns: Sequence[int] = ()  # kept as typed, so that `9-5` does not become a date
    drop_downs: DropDowns = field(default_factory=dict)


@dataclass(frozen=True)
class SetCells:
    tab: str
    row: int
    values: Mapping[int, Value]  # by column
    new_column: bool = False  # any of them may be past the tab's edge


@dataclass(frozen=True)
class EditRows:
    """Deletes rows, and adds others at the end. Row numbers of later changes to the tab are not adjusted."""

    tab: str
    delete: Sequence[int] = ()
    append: Sequence[Sequence[Value]] = ()


Edit = SetCells | EditRows
Change = StyledTab | Edit


def tab_of(change: Change) -> str:
    return change.name if isinstance(change, StyledTab) else change.tab


def values_in(change: Change) -> list[Value]:
    if isinstance(change, StyledTab):
        return [cell.value for row in change.rows for cell in row]
    if isinstance(change, SetCells):
        return [*change.values.values()]
    return [value for row in change.append for value in row]
