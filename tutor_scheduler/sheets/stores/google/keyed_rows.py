"""Works out what edits will do to a Google tab's rows, keeping track of which row is which."""

from collections.abc import Hashable, Iterable, Sequence

from ..applying import with_cells
from ..changes import Edit, SetCells, Value

KeyedRows = dict[Hashable, Sequence[Value]]  # in order; a row keeps its key wherever it moves


def keyed(rows: Iterable[Sequence[Value]]) -> KeyedRows:
    return _without_blank_end(dict(enumerate(rows)))


def edited(rows: KeyedRows, edits: Sequence[Edit], author: Hashable) -> KeyedRows:
    """Gives the rows after the edits. A new row's key is made from `author`, so two authors' rows stay distinct."""
    rows = dict(rows)
    for step, edit in enumerate(edits):
        if isinstance(edit, SetCells):
            rows |= {(author, step, index): () for index in range(len(rows), edit.row + 1)}
            key = list(rows)[edit.row]
            rows[key] = with_cells(rows[key], edit.values)
        else:
            rows |= {(author, step, index): row for index, row in enumerate(edit.append)}
            deleted = set(edit.delete)
            rows = {key: row for index, (key, row) in enumerate(rows.items()) if index not in deleted}
        rows = _without_blank_end(rows)
    return rows


def _without_blank_end(rows: KeyedRows) -> KeyedRows:
    """Removes the blank rows at the end, since Google appends after the last row that holds a value."""
    while rows and all(cell == "" for cell in next(reversed(rows.values()))):
        rows.popitem()
    return rows
