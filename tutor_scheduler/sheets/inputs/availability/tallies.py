"""Tells the columns or rows of a grid that count or score the answers from those that are people's."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...cells.text import can_read, folded
from .marks import mark

NUMBER = re.compile(r"-?\d+(?:[.,]\d+)? ?%?|\d+ ?(?:/|of) ?\d+")
TALLY = re.compile(
    r"^#(?! ?\d)|%|\b(?:totals?|totale|totaal|counts?|sum|summe|somme|suma|anzahl|gesamt|scores?|votes?|tally|average"
    r"|avg|headcount|coverage|number of|available(?! (?:from|to|until))|availability|can make it|needed"
    r"|required|demand|capacity|target|minimum|maximum|slots|spots)\b"
)
FEWEST_COUNTED = 2


class Line(NamedTuple):
    """A column or row that may be a person's."""

    label: str
    cells: Sequence[str]  # one for each slot


def is_called_a_tally(line: Line) -> bool:
    """Says whether a line holds only numbers, under a label such as `Score` or `Staff needed`."""
    return bool(TALLY.search(folded(line.label).replace("_", " "))) and _holds_numbers(line)


def tallies(lines: Mapping[int, Line]) -> set[int]:
    """Finds the lines of numbers that are labelled as tallies, add up the others, or are unlike anybody's marks."""
    found = {at for at, line in lines.items() if is_called_a_tally(line)}
    others = {at: line for at, line in lines.items() if at not in found and any(line.cells)}
    numeric = {at for at, line in others.items() if _holds_numbers(line)}
    if 2 * len(numeric) < len(others):
        found |= {at for at in numeric if not _holds_marks(others[at])}
    # Ones and zeros alone may be a person's, whatever they add up to.
    above_one = {at for at in numeric if {*others[at].cells} - {"", "0", "1"}}
    marked = [line for at, line in others.items() if at not in above_one]
    if above_one and len(marked) >= FEWEST_COUNTED:
        counts = [str(sum(map(_says_yes, slot))) for slot in zip(*(line.cells for line in marked), strict=True)]
        found |= {at for at in above_one if [cell or "0" for cell in others[at].cells] == counts}
    return found


def _holds_numbers(line: Line) -> bool:
    return any(line.cells) and all(NUMBER.fullmatch(cell) for cell in line.cells if cell)


def _holds_marks(line: Line) -> bool:
    return all(can_read(mark, cell) for cell in line.cells)


def _says_yes(cell: str) -> bool:
    return can_read(mark, cell) and mark(cell).kind not in ("blank", "busy")
