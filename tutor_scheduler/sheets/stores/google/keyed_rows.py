"""Works out what edits will do to a Google tab's rows, keeping track of which row is which."""

from collections.abc import Hashable, Iterable, Mapping, Sequence

from ..changes import EditRows, SetCells, Value

Edit = SetCells | EditRows
Rows = dict[Hashable, tuple[Value, ...]]  # in order; a row keeps its key wherever it moves


def keyed(rows: Iterable[Sequence[Value]]) -> Rows:
    return _without_blank_end({index: tuple(row) for index, row in enumerate(rows)})


def edited(rows: Rows, edits: Sequence[Edit], author: Hashable) -> Rows:
    """Gives the rows after the edits. A new row's key is made from `author`, so two authors' rows stay distinct."""
    rows = dict(rows)
    for step, edit in enumerate(edits):
        if isinstance(edit, SetCells):
            rows |= {(author, step, index): () for index in range(len(rows), edit.row + 1)}
            key = list(rows)[edit.row]
            rows[key] = with_cells(rows[key], edit.values)
        else:
            rows |= {(author, step, index): tuple(row) for index, row in enumerate(edit.append)}
            deleted = set(edit.delete)
            rows = {key: row for index, (key, row) in enumerate(rows.items()) if index not in deleted}
        rows = _without_blank_end(rows)
    return rows


def with_cells(row: Sequence[Value], values: Mapping[int, Value]) -> tuple[Value, ...]:
    cells = {**dict(enumerate(row)), **values}
    return tuple(cells.get(column, "") for column in range(max(cells, default=-1) + 1))


def _without_blank_end(rows: Rows) -> Rows:
    """Google appends after the last row that holds a value."""
    while rows and all(cell == "" for cell in next(reversed(rows.values()))):
        rows.popitem()
    return rows
