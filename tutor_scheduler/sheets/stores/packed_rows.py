"""The rows of a very long tab, held as a number for each cell and one copy of each text."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, islice, zip_longest
from typing import overload

import numpy as np
from numpy.typing import NDArray

from ...errors import UserError

Codes = NDArray[np.int32]

MOST_ROWS = 1_000_000
MOST_TEXTS = 1_000_000  # different ones
MOST_CELLS = 10_000_000  # in the columns that hold anything
BATCH = 500  # rows


class TooLongError(UserError):
    """Raised as soon as a tab is known to be over a limit. It says which, and whoever reads the tab says what to do."""

    def __init__(self, tab: str, most: int, what: str) -> None:
        super().__init__(f"{tab} has over {most:,} {what}, which is the most.")


@dataclass(frozen=True, eq=False)
class PackedRows(Sequence[Sequence[str]]):
    """Rows that take four bytes a cell. One at a time they are slow to read, so work on `columns`."""

    texts: Sequence[str]  # the first is the empty one
    columns: Mapping[int, Codes]  # each cell's place in `texts`, for the columns that hold anything
    widths: Codes  # of each row

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, PackedRows)
            and (self.texts, self.columns.keys()) == (other.texts, other.columns.keys())
            and np.array_equal(self.widths, other.widths)
            and all(np.array_equal(codes, other.columns[at]) for at, codes in self.columns.items())
        )

    def __hash__(self) -> int:
        return len(self)

    def __len__(self) -> int:
        return len(self.widths)

    @overload
    def __getitem__(self, index: int) -> list[str]: ...

    @overload
    def __getitem__(self, index: slice) -> list[list[str]]: ...

    def __getitem__(self, index: int | slice) -> list[str] | list[list[str]]:
        if isinstance(index, slice):
            return [self[row] for row in range(len(self))[index]]
        cells = range(self.widths[index])
        return [self.texts[self.columns[at][index]] if at in self.columns else "" for at in cells]

    def with_row(self, index: int, cells: Sequence[str]) -> "PackedRows":
        """Gives a copy in which some filled cells of a row have other text."""
        texts, columns = self.texts, dict(self.columns)
        for at, (old, new) in enumerate(zip(self[index], cells, strict=True)):
            if new != old:
                columns[at] = columns[at].copy() if at in columns else np.zeros(len(self), np.int32)
                columns[at][index] = len(texts)
                texts = [*texts, new]
        return PackedRows(texts, columns, self.widths)


def pack(tab: str, rows: Iterable[Sequence[str]]) -> PackedRows:
    """Packs rows as they come, less the empty ones at the end. Raises TooLongError before memory runs out."""
    if isinstance(rows, PackedRows):
        return rows
    numbers = defaultdict[str, int](count(1).__next__, {"": 0})
    parts: dict[int, list[tuple[int, Codes]]] = {}  # for each column, with the row at which each part starts
    widths, height = [np.zeros(0, np.int32)], 0
    for top, batch in zip(count(0, BATCH), _batches(rows), strict=False):
        widths.append(np.fromiter(map(len, batch), np.int32))
        for at, cells in enumerate(zip_longest(*batch, fillvalue="")):
            if any(cells):
                codes = np.fromiter(map(numbers.__getitem__, cells), np.int32)
                codes = codes[: np.flatnonzero(codes)[-1] + 1]
                parts.setdefault(at, []).append((top, codes))
                height = max(height, top + len(codes))
        _refuse_too_long(tab, rows=height, texts=len(numbers), cells=height * len(parts))
    columns = {at: _joined(parts.pop(at), height) for at in sorted(parts)}
    return PackedRows(list(numbers), columns, np.concatenate(widths)[:height])


def _batches(rows: Iterable[Sequence[str]]) -> Iterator[list[Sequence[str]]]:
    remaining = iter(rows)
    while batch := list(islice(remaining, BATCH)):
        yield batch


def _joined(parts: Iterable[tuple[int, Codes]], height: int) -> Codes:
    column = np.zeros(height, np.int32)
    for top, codes in parts:
        column[top : top + len(codes)] = codes
    return column


def _refuse_too_long(tab: str, *, rows: int, texts: int, cells: int) -> None:
    if rows > MOST_ROWS:
        raise TooLongError(tab, MOST_ROWS, "rows")
    if texts > MOST_TEXTS:
        raise TooLongError(tab, MOST_TEXTS, "cells that all differ, such as times and IDs")
    if cells > MOST_CELLS:
        raise TooLongError(tab, MOST_CELLS, "cells")
