"""Ranges of cells, and where they are once rows have been deleted. Rows and columns count from 1, as in the file."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from openpyxl.utils import get_column_letter, range_boundaries

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384
FIRST_DATA_ROW = 2

_CELL, _ROW, _COLUMN = r"\$?[A-Z]{1,3}\$?\d+", r"\$?\d+", r"\$?[A-Z]{1,3}"
# Quoted text and bracketed column names are matched first, so that nothing inside them is taken for a reference.
REFERENCE = re.compile(
    rf"""
    "[^"]*" | \[[^\]]*\](?![\w.]+!) |
    (?<![\w.$])
    (?: (?P<tab> '(?:[^']|'')+' | (?:\[\d+\])?[\w.]+ ) ! )?
    (?P<cells> {_CELL}(?::{_CELL})? | {_ROW}:{_ROW} | {_COLUMN}:{_COLUMN} )
    (?![\w.(!\[])
    """,
    re.VERBOSE,
)
ROW_NUMBER = re.compile(r"(\$?)(\d+)")

Heirs = dict[tuple[int, int], int]  # by the row and column of a merge's deleted first cell, the row that took its value


class A1Range(NamedTuple):
    """A range as the file spells it, such as `A2:C9`: counted from 1, with both its ends."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def of(cls, text: str) -> "A1Range":
        left, top, right, bottom = range_boundaries(text)
        return cls(top or 1, left or 1, bottom or LAST_ROW, right or LAST_COLUMN)

    def __str__(self) -> str:
        first, last = cell_name(self.top, self.left), cell_name(self.bottom, self.right)
        return first if first == last else f"{first}:{last}"

    def cells(self) -> Iterator[tuple[int, int]]:
        return product(range(self.top, self.bottom + 1), range(self.left, self.right + 1))

    def overlaps(self, other: "A1Range") -> bool:
        shares_rows = self.top <= other.bottom and other.top <= self.bottom
        return shares_rows and self.left <= other.right and other.left <= self.right

    def without(self, hole: "A1Range") -> list["A1Range"]:
        """Gives the pieces above, below, to the left and to the right of a hole that overlaps it."""
        beside = self._replace(top=max(self.top, hole.top), bottom=min(self.bottom, hole.bottom))
        pieces = (
            self._replace(bottom=hole.top - 1),
            self._replace(top=hole.bottom + 1),
            beside._replace(right=hole.left - 1),
            beside._replace(left=hole.right + 1),
        )
        return [piece for piece in pieces if piece.top <= piece.bottom and piece.left <= piece.right]


class RowMove:
    """Works out what becomes of rows when some are deleted, and `added` more follow the `last` filled one."""

    def __init__(self, tab: str, deleted: Iterable[int], last: int, added: int) -> None:
        self.tab, self.last, self.added = tab, last, added
        self.deleted = frozenset(deleted)
        self._in_order = sorted(self.deleted)
        self.new_last = last - bisect_right(self._in_order, last)  # before any are added

    def row(self, row: int) -> int:
        """Gives a row's new number. For a deleted row, that is the number of the row that takes its place."""
        return row - bisect_left(self._in_order, row)

    def first_kept(self, top: int, bottom: int) -> int | None:
        return next((row for row in range(top, bottom + 1) if row not in self.deleted), None)

    def span(self, top: int, bottom: int, *, grows: bool | None = None) -> tuple[int, int] | None:
        """Gives the new first and last row of a range, unless nothing is left of it.

        A range that `grows` and reaches the last filled row takes in the added rows. By default those grow that cover
        every row of data or reach past them. Else a rule for a whole table would go with the rows that it first had.
        """
        if grows is None:
            grows = top < bottom and (top <= FIRST_DATA_ROW or bottom > self.last)
        new_bottom = bottom if bottom == LAST_ROW else self.row(bottom + 1) - 1
        if grows and top - 1 <= self.last <= bottom:
            new_bottom = max(new_bottom, self.new_last + self.added)
        return (self.row(top), new_bottom) if self.row(top) <= new_bottom else None

    def area(self, area: A1Range, *, grows: bool | None = None) -> A1Range | None:
        """Moves a range as `span` does."""
        rows = self.span(area.top, area.bottom, grows=grows)
        return area._replace(top=rows[0], bottom=rows[1]) if rows else None

    def areas(self, text: str, *, grows: bool | None = None) -> str:
        """Moves a list of ranges, such as `A2:A9 C4`, and leaves out those of which nothing is left."""
        moved = (self.area(A1Range.of(each), grows=grows) for each in text.split())
        return " ".join(str(area) for area in moved if area)

    def formula(self, text: str, *, on_tab: bool, rule_rise: int | None = None, grows: bool | None = None) -> str:
        """Moves a formula's references to the tab. One with no tab's name counts if the formula is `on_tab`.

        In a rule for many rows, a row with no `$` is relative to the rule's first row, which moved up by `rule_rise`.
        """

        def moved(found: re.Match[str]) -> str:
            if not found["cells"] or not (self._is_named(found["tab"]) if found["tab"] else on_tab):
                return found[0]
            if not (rows := ROW_NUMBER.findall(found["cells"])):
                return found[0]  # whole columns
            numbers = [int(number) for _, number in rows]
            new = self.span(min(numbers), max(numbers), grows=grows)
            if rule_rise is not None and not all(dollar for dollar, _ in rows):
                ends = [self.row(int(n)) if dollar else max(1, int(n) - rule_rise) for dollar, n in rows]
            elif new:
                ends = [*new]
            else:
                return found[0].removesuffix(found["cells"]) + "#REF!"
            cells = ROW_NUMBER.sub(lambda row: f"{row[1]}{ends.pop(0)}", found["cells"])
            return found[0].removesuffix(found["cells"]) + cells

        return REFERENCE.sub(moved, text)

    def _is_named(self, spelled: str) -> bool:
        return _unquoted(spelled).casefold() == self.tab.casefold()


def tabs_named_in(formula: str) -> set[str]:
    return {_unquoted(found["tab"]).casefold() for found in REFERENCE.finditer(formula) if found["tab"]}


def cell_name(row: int, column: int) -> str:
    return f"{get_column_letter(column)}{row}"


def _unquoted(tab: str) -> str:
    return tab[1:-1].replace("''", "'") if tab.startswith("'") else tab
