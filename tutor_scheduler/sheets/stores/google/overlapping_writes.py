"""Takes back a write that Google applied together with another process's.

Each write leaves a journal of its edits in its lock tab. From the winner's journal and its own basis, the loser can
tell what the tabs should hold. It changes them only if the two writes account for every cell that is there now.
"""

import base64
import json
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations, zip_longest

from ..applying import with_cells
from ..cell_text import as_text
from ..changes import Edit, EditRows, SetCells, Value
from .keyed_rows import KeyedRows, edited, keyed

CHARACTERS_PER_CELL = 40_000


@dataclass(frozen=True)
class Journal:
    """The edits of one write, as it leaves them in its lock tab."""

    follows: int | None  # the lock that the write replaced
    edits: Sequence[Edit]

    def of_tab(self, name: str) -> list[Edit]:
        return [edit for edit in self.edits if edit.tab == name]

    def to_cells(self) -> list[str]:
        plain = json.dumps({"follows": self.follows, "edits": [_to_json(edit) for edit in self.edits]})
        packed = base64.b64encode(zlib.compress(plain.encode())).decode()
        return [packed[at : at + CHARACTERS_PER_CELL] for at in range(0, len(packed), CHARACTERS_PER_CELL)]


def parse_journal(cells: Sequence[str]) -> Journal | None:
    """Reads a lock tab's cells. Gives None if they are empty, as after a very large write, or were typed in."""
    try:
        plain = json.loads(zlib.decompress(base64.b64decode("".join(cells))))
        edits = [
            SetCells(edit["tab"], edit["row"], dict(edit["values"])) if "row" in edit else EditRows(**edit)
            for edit in plain["edits"]
        ]
        return Journal(plain["follows"], edits)
    except (ValueError, KeyError, TypeError, zlib.error):
        return None


def edits_to_undo(
    tab: str, before: Sequence[Sequence[str]], now: Sequence[Sequence[str]], winner: Journal, loser: Journal
) -> list[Edit] | None:
    """Gives the edits that leave a tab with only the winner's write, or None if something else has changed it too.

    A row that has to be put back goes at the end.
    """
    start, won, lost = keyed(before), winner.of_tab(tab), loser.of_tab(tab)
    wanted, found = edited(start, won, author="winner"), _texts(keyed(now))
    mixed = next((rows for rows in _possible_results(start, won, lost) if _texts(rows) == found), None)
    if mixed is None:
        return None
    edits: list[Edit] = []
    for index, (key, row) in enumerate(mixed.items()):
        if key in wanted and (values := _differences(row, wanted[key])):
            edits.append(SetCells(tab, index, values))
    extra = [index for index, key in enumerate(mixed) if key not in wanted]
    missing = [row for key, row in wanted.items() if key not in mixed]
    if extra or missing:
        edits.append(EditRows(tab, extra, missing))
    return edits


def _possible_results(start: KeyedRows, won: Sequence[Edit], lost: Sequence[Edit]) -> Iterator[KeyedRows]:
    """Yields what two writes may make. Google does not say if the later one's row numbers allow for the earlier."""
    writes = {"winner": won, "loser": lost}
    for first, second in permutations(writes):
        earlier = edited(start, writes[first], author=first)
        yield edited(earlier, writes[second], author=second)
        yield _combined(start, earlier, edited(start, writes[second], author=second))


def _combined(start: KeyedRows, earlier: KeyedRows, later: KeyedRows) -> KeyedRows:
    """Gives the rows when each write reaches the rows that it meant, wherever the other has moved them."""
    rows: KeyedRows = {}
    for key, row in earlier.items():
        if key not in start:
            rows[key] = row
        elif key in later:
            rows[key] = with_cells(row, _differences(start[key], later[key]))
    return rows | {key: row for key, row in later.items() if key not in start}


def _differences(old: Sequence[Value], new: Sequence[Value]) -> dict[int, Value]:
    pairs = enumerate(zip_longest(old, new, fillvalue=""))
    return {column: after for column, (before, after) in pairs if as_text(before) != as_text(after)}


def _texts(rows: KeyedRows) -> list[dict[int, str]]:
    return [{column: as_text(cell) for column, cell in enumerate(row) if cell != ""} for row in rows.values()]


def _to_json(edit: Edit) -> dict[str, object]:
    if isinstance(edit, SetCells):
        return {"tab": edit.tab, "row": edit.row, "values": list(edit.values.items())}
    return {"tab": edit.tab, "delete": list(edit.delete), "append": [list(row) for row in edit.append]}
