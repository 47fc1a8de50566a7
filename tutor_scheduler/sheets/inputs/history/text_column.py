"""A column of a long tab, in which each different text is parsed once however many rows have it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ....solver.forecast.array_types import Flags
from ...stores.packed_rows import Codes

Integers = NDArray[np.integer[Any]]


@dataclass(frozen=True)
class TextColumn:
    texts: Sequence[str]  # each different one, in the order in which they first come
    codes: Codes  # each row's place in `texts`

    @classmethod
    def of(cls, texts: Sequence[str], codes: Integers) -> "TextColumn":
        """Makes a column from `texts` that may be in any order, and of which some may not be used."""
        first = first_places(codes, len(texts))
        used = np.argsort(first)[: np.count_nonzero(first < len(codes))]
        renumbered = np.zeros(len(texts), np.int32)
        renumbered[used] = np.arange(len(used))
        return cls([texts[code] for code in used], renumbered[codes])

    @classmethod
    def filled_with(cls, text: str, rows: int) -> "TextColumn":
        return cls.of([text], np.zeros(rows, np.int32))

    def __getitem__(self, row: int) -> str:
        return self.texts[int(self.codes[row])]

    def take(self, rows: Flags | Integers) -> "TextColumn":
        return TextColumn.of(self.texts, self.codes[rows])

    def flags(self, test: Callable[[str], object]) -> Flags:
        """Flags the rows whose text passes a test."""
        return np.fromiter((bool(test(text)) for text in self.texts), bool)[self.codes]

    def respelled(self, texts: Sequence[str]) -> "TextColumn":
        """Puts new texts in place of `self.texts`. Some may now be the same."""
        return self if texts == self.texts else _with_each_text_once(texts, self.codes)

    def combined(self, other: "TextColumn", combine: Callable[[str, str], str]) -> "TextColumn":
        """Makes a column from the two texts in each row."""
        pairs = group_numbers(self.codes, other.codes)
        texts = [combine(self[row], other[row]) for row in first_places(pairs)]
        column = TextColumn.of(texts, pairs)
        return _with_each_text_once(column.texts, column.codes)


def _with_each_text_once(texts: Sequence[str], codes: Codes) -> TextColumn:
    numbers: dict[str, int] = {}
    renumbered = np.fromiter((numbers.setdefault(text, len(numbers)) for text in texts), np.int32)
    return TextColumn(list(numbers), renumbered[codes])


def group_numbers(*columns: Integers) -> Codes:
    """Numbers rows from 0, so that two have the same number only if they are the same in every column."""
    numbers = _ranks(columns[0])
    for column in columns[1:]:
        ranks = _ranks(column)
        numbers = _ranks(numbers.astype(np.int64) * (int(ranks.max(initial=0)) + 1) + ranks)
    return numbers


def first_places(numbers: Integers, size: int | None = None) -> Codes:
    """Gives the first row that has each number from 0, or the count of rows for a number that none has."""
    first = np.full(int(numbers.max(initial=-1)) + 1 if size is None else size, len(numbers), np.int32)
    np.minimum.at(first, numbers, np.arange(len(numbers), dtype=np.int32))
    return first


def _ranks(values: Integers) -> Codes:
    """Gives each value's place among the different ones. It takes a third of the memory that `np.unique` does."""
    ordered = np.sort(values)
    different = np.concatenate([ordered[:1], ordered[1:][ordered[1:] != ordered[:-1]]])
    return np.searchsorted(different, values).astype(np.int32)
