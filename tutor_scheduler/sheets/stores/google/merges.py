"""Keeps merged cells from hiding, spreading or losing what is written.

Google holds a merged range's value in its first cell only, and the store reads it in every cell. So a range that is in
an edit's way is first split, and its other cells are given that text. Every other range stays merged.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..cell_text import Area
from ..changes import Edit, EditRows, SetCells
from .keyed_rows import edited, keyed


class Unmerge(NamedTuple):
    """A merged range to split, and the text to give each of its cells."""

    area: Area
    text: str


def around_merges(
    edits: Sequence[Edit], rows: Sequence[Sequence[str]], areas: Sequence[Area]
) -> Iterator[Edit | Unmerge]:
    """Yields one tab's edits, each after the ranges to split for it. `rows` are as they were read."""
    merges = [Unmerge(area, _first_cell(area, rows)) for area in areas]
    stored = keyed(_as_stored(rows, areas))
    for step, edit in enumerate(edits):
        for merge in [merge for merge in merges if _is_in_the_way(merge.area, edit, rows_in_use=len(stored))]:
            yield merge
            merges.remove(merge)
            stored = edited(stored, _filling(merge), author=(step, merge))
        yield edit
        stored = edited(stored, [edit], author=step)
        if isinstance(edit, EditRows):
            merges = _after_deleting(merges, sorted(set(edit.delete)))


def _is_in_the_way(area: Area, edit: Edit, rows_in_use: int) -> bool:
    if isinstance(edit, SetCells):
        return area.top <= edit.row < area.bottom and any(area.left <= column < area.right for column in edit.values)
    if edit.append and area.bottom > rows_in_use:
        return True
    return area.top in edit.delete and not set(edit.delete).issuperset(range(area.top, area.bottom))


def _first_cell(area: Area, rows: Sequence[Sequence[str]]) -> str:
    row = rows[area.top] if area.top < len(rows) else ()
    return row[area.left] if area.left < len(row) else ""


def _as_stored(rows: Sequence[Sequence[str]], areas: Sequence[Area]) -> list[list[str]]:
    """Gives the rows as Google holds them: with each merged range's text in its first cell only."""
    stored = [list(row) for row in rows]
    for area in areas:
        for index, row in enumerate(stored[area.top : area.bottom]):
            first_covered = area.left if index else area.left + 1
            for column in range(first_covered, min(area.right, len(row))):
                row[column] = ""
    return stored


def _filling(merge: Unmerge) -> list[Edit]:
    values = dict.fromkeys(range(merge.area.left, merge.area.right), merge.text)
    return [SetCells("", row, values) for row in range(merge.area.top, merge.area.bottom)] if merge.text else []


def _after_deleting(merges: Sequence[Unmerge], deleted: Sequence[int]) -> list[Unmerge]:
    remaining = []
    for area, text in merges:
        top, bottom = (edge - bisect_left(deleted, edge) for edge in (area.top, area.bottom))
        if (bottom - top) * (area.right - area.left) > 1:
            remaining.append(Unmerge(area._replace(top=top, bottom=bottom), text))
    return remaining
