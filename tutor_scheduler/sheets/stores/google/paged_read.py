"""Reads a very long tab a page at a time, and looks at its two ends to tell whether rows have come or gone."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import repeat
from typing import Any

from gspread.utils import absolute_range_name

from ..packed_rows import MOST_ROWS, TooLongError
from .cell_values import PLAIN, SHOWN, repetitive_text_rows

PAGE = 140_000  # rows. Each page takes two of the minute's 60 requests, and memory while it is packed.
END, BEYOND = 20, 1000  # the rows that are compared at each end, and that are searched past the last

Rows = list[list[Any]]
GetValues = Callable[[list[str], Mapping[str, str]], list[Rows]]


@dataclass
class PagedTab:
    name: str
    get_values: GetValues
    first_rows: Rows = field(default_factory=list)  # as they were shown
    last_rows: Rows = field(default_factory=list)
    last_rows_top: int = 0

    def rows(self, grid_height: int) -> Iterator[list[str]]:
        """Yields the rows, and notes those at the ends. A tab that is too long is refused before any is fetched."""
        if grid_height > MOST_ROWS and self.get_values([self._range(MOST_ROWS, BEYOND)], SHOWN)[0]:
            raise TooLongError(self.name, MOST_ROWS, "rows")
        for top in range(0, grid_height, PAGE):
            height = min(PAGE, grid_height - top)
            [shown], [plain] = (self.get_values([self._range(top, height)], how) for how in (SHOWN, PLAIN))
            if not top:
                self.first_rows = shown[:END]
            if shown:
                self.last_rows, self.last_rows_top = shown[-END:], top + max(0, len(shown) - END)
            yield from repetitive_text_rows(plain, shown)
            if top + height < grid_height:  # Google leaves out the empty rows at the end of a range
                yield from repeat([], height - len(plain))
            del shown, plain

    def has_same_ends(self) -> bool:
        first, last = self.get_values([self._range(0, END), self._range(self.last_rows_top, END + BEYOND)], SHOWN)
        return [*filter(None, first)] == [*filter(None, self.first_rows)] and last == self.last_rows

    def _range(self, top: int, height: int) -> str:
        return absolute_range_name(self.name, f"{top + 1}:{top + height}")
