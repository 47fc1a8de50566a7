"""Reads the key that stands beside a grid, such as `x | cannot` or `0 = possible`."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ....solver.english import listed
from ...cells.findings import Place, place
from ...cells.text import can_read, folded, quoted
from .marks import mark
from .tab_reader import TabReader

Cell = tuple[int, int]


class Entry(NamedTuple):
    symbol: str
    meaning: str
    at: Cell  # of the meaning


@dataclass(frozen=True)
class Key:
    meanings: Mapping[str, str]
    places: Collection[Place]
    rows: set[int]  # in which it stands

    def meaning(self, cell: str) -> str:
        return self.meanings.get(folded(cell), cell)

    def is_answer(self, cell: str) -> bool:
        return folded(cell) in self.meanings and not cell.lstrip("-").isdecimal()


def read_key(reader: TabReader, grid: Collection[Cell]) -> Key:
    """Finds what the tab says of the marks that are used in these cells, and tells the manager.

    Once one line of a key is understood, the lines above and below it count too, so an unknown meaning is reported.
    """
    tab = reader.tab
    entries = list(_entries(reader, grid, used={folded(tab.cell(*cell)) for cell in grid} - {""}))
    columns = {entry.at[1] for entry in entries if _is_worded_mark(entry.meaning)}
    entries = [entry for entry in entries if entry.at[1] in columns]
    meanings = {entry.symbol: entry.meaning for entry in entries}
    places = [place(tab, *entry.at) for entry in entries]
    if any(folded(meanings[entry.symbol]) != folded(entry.meaning) for entry in entries):
        reader.refuse(places[0], "The keys give one mark different meanings. Use the same key for every grid.")
    elif meanings:
        said = listed([f"{quoted(symbol)} as {quoted(meaning)}" for symbol, meaning in meanings.items()], 12)
        reader.findings.warn(places[0], f"This key was followed, which reads {said}.")
    return Key(meanings, places, {entry.at[0] for entry in entries})


def _entries(reader: TabReader, grid: Collection[Cell], used: Collection[str]) -> Iterator[Entry]:
    """Gives each text outside the grid that stands next to a mark in use."""
    for row, cells in enumerate(reader.tab.rows):
        texts = {at: text.strip() for at, text in enumerate(cells) if text.strip() and (row, at) not in grid}
        for at, text in texts.items():
            pairs = [part.partition("=") for part in re.split(r"[,;\n]", text.rpartition(":")[2]) if "=" in part]
            if not pairs and len(text) > 1 and any(map(str.isalpha, text)) and folded(text) not in used:
                following = next((texts[other] for other in texts if other > at), "")
                is_left = folded(texts.get(at - 1, "")) in used
                pairs = [(texts[at - 1] if is_left else following, "=", text)]
            for symbol, _, meaning in pairs:
                if folded(symbol) in used:
                    yield Entry(folded(symbol), meaning.strip(), (row, at))


def _is_worded_mark(text: str) -> bool:
    return can_read(mark, text) and mark(text).kind in ("free", "busy")
