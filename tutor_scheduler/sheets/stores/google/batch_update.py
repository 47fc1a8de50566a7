"""Changes, spelled as the requests of `spreadsheets.batchUpdate`."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any

from ....errors import ServiceError
from ....solver.calendar import spans
from ..cell_text import Area
from ..changes import Cell, Change, Edit, EditRows, SetCells, Style, StyledTab, Value, tab_of, values_in
from .client import compact_json
from .merges import Unmerge, around_merges
from .outline import Outline, TabOutline
from .overlapping_writes import Journal

SheetsRequest = dict[str, Any]

MOST_CHARACTERS = 50_000
MOST_BATCH_BYTES = 1_900_000
PIXELS_PER_CHARACTER = 7
ROWS_PER_REQUEST = 100  # so that a large tab can be spread over several batches
SPARE_ROWS = 200  # in a tab that people will type in


def whole_tab_requests(styled: StyledTab, sheet_id: int, *, exists: bool) -> Iterator[SheetsRequest]:
    """Spells a whole tab. One that exists is redrawn in place, so that links to it keep working."""
    _refuse_long_text(styled)
    height = max(len(styled.rows), styled.frozen_rows + 1)
    if styled.text_columns:
        height += SPARE_ROWS
    grid = {
        "rowCount": height,
        "columnCount": len(styled.widths),
        "frozenRowCount": styled.frozen_rows,
        "frozenColumnCount": styled.frozen_columns,
    }
    properties = {"sheetId": sheet_id, "title": styled.name, "gridProperties": grid}
    whole = {"sheetId": sheet_id}
    if exists:
        yield {"unmergeCells": {"range": whole}}
        yield {"updateSheetProperties": {"properties": properties, "fields": "gridProperties"}}
        yield {"updateCells": {"range": whole, "fields": "userEnteredValue,note"}}
    else:
        yield {"addSheet": {"properties": properties | ({} if styled.position is None else {"index": styled.position})}}

    for first in range(0, len(styled.rows), ROWS_PER_REQUEST):
        rows = [{"values": [_cell(cell) for cell in row]} for row in styled.rows[first : first + ROWS_PER_REQUEST]]
        yield {"updateCells": {"start": whole | {"rowIndex": first}, "rows": rows, "fields": "userEnteredValue,note"}}
    yield from _looks(styled, sheet_id)
    yield from _typing_aids(styled, sheet_id, height)


def edit_requests(edits: Sequence[Edit], tab: TabOutline, rows: Sequence[Sequence[str]]) -> Iterator[SheetsRequest]:
    """Spells one tab's edits. Its `rows`, as they were read, are needed only if it has merged cells."""
    if (missing := max(map(_columns_needed, edits)) - tab.columns) > 0:
        yield {"appendDimension": {"sheetId": tab.id, "dimension": "COLUMNS", "length": missing}}
    for step in around_merges(edits, rows, tab.merges) if tab.merges else edits:
        match step:
            case Unmerge():
                yield from _unmerge(step, tab.id)
            case SetCells():
                yield from _set_cells(step, tab.id)
            case EditRows():
                yield from _edit_rows(step, tab.id)


def lock_requests(
    before: Outline, lock: int, name: str, journal: Journal, others: Sequence[SheetsRequest]
) -> list[SheetsRequest]:
    """Gives a batch that replaces the lock tab, and then makes the other requests."""
    cells = journal.to_cells()
    if len(compact_json(others)) + sum(map(len, cells)) > MOST_BATCH_BYTES:
        cells = [""]  # the write matters more, and without a journal an overlap is still noticed
    size = {"rowCount": len(cells), "columnCount": 1}
    rows = [_row([cell]) for cell in cells]
    requests = [] if before.lock is None else [delete_tab(before.lock)]
    return [
        *requests,
        {"addSheet": {"properties": {"sheetId": lock, "title": name, "hidden": True, "gridProperties": size}}},
        {"updateCells": {"start": {"sheetId": lock}, "rows": rows, "fields": "userEnteredValue"}},
        *others,
    ]


def delete_tab(sheet_id: int) -> SheetsRequest:
    return {"deleteSheet": {"sheetId": sheet_id}}


def rename_tab(sheet_id: int, name: str) -> SheetsRequest:
    return {"updateSheetProperties": {"properties": {"sheetId": sheet_id, "title": name}, "fields": "title"}}


def batches(requests: Iterable[SheetsRequest]) -> Iterator[list[SheetsRequest]]:
    """Splits requests that need not be applied together into batches of a size that Google takes."""
    batch: list[SheetsRequest] = []
    size = 0
    for request in requests:
        length = len(compact_json(request)) + 1
        if batch and size + length > MOST_BATCH_BYTES:
            yield batch
            batch, size = [], 0
        batch.append(request)
        size += length
    if batch:
        yield batch


def _refuse_long_text(change: Change) -> None:
    longest = max((len(value) for value in values_in(change) if isinstance(value, str)), default=0)
    if longest > MOST_CHARACTERS:
        raise ServiceError(
            f"Nothing was written, because a cell of {tab_of(change)} would have {longest:,} characters, and Google "
            f"allows {MOST_CHARACTERS:,}. Shorten the text that it is made from, such as a very long note or name."
        )


def _columns_needed(edit: Edit) -> int:
    if isinstance(edit, EditRows):
        return max(map(len, edit.append), default=0)
    return max(edit.values, default=-1) + 1 if edit.new_column else 0


def _unmerge(merge: Unmerge, sheet_id: int) -> Iterator[SheetsRequest]:
    yield {"unmergeCells": {"range": _range(sheet_id, merge.area)}}
    top, left, bottom, right = merge.area
    # The first cell is left alone, since it may hold a formula.
    for rest in Area(top, left + 1, top + 1, right), Area(top + 1, left, bottom, right):
        if rest.top < rest.bottom and rest.left < rest.right:
            cell = _cell(Cell(merge.text))
            yield {"repeatCell": {"range": _range(sheet_id, rest), "cell": cell, "fields": "userEnteredValue"}}


def _set_cells(change: SetCells, sheet_id: int) -> Iterator[SheetsRequest]:
    _refuse_long_text(change)
    for columns in spans(change.values):  # neighbours share a request, which halves the size of a replaced week
        start = {"sheetId": sheet_id, "rowIndex": change.row, "columnIndex": columns.start}
        row = _row([change.values[column] for column in range(*columns)])
        yield {"updateCells": {"start": start, "rows": [row], "fields": "userEnteredValue"}}


def _edit_rows(change: EditRows, sheet_id: int) -> Iterator[SheetsRequest]:
    _refuse_long_text(change)
    # Google refuses to delete the last unfrozen row, so rows are added first, and a blank one if there are none.
    if change.append:
        rows = [_row(row) for row in change.append]
        yield {"appendCells": {"sheetId": sheet_id, "rows": rows, "fields": "userEnteredValue"}}
    elif change.delete:
        yield {"appendDimension": {"sheetId": sheet_id, "dimension": "ROWS", "length": 1}}
    for gap in reversed(spans(change.delete)):
        deleted = {"sheetId": sheet_id, "dimension": "ROWS", "startIndex": gap.start, "endIndex": gap.end}
        yield {"deleteDimension": {"range": deleted}}


def _looks(styled: StyledTab, sheet_id: int) -> Iterator[SheetsRequest]:
    yield _styled({"sheetId": sheet_id}, styled.style)
    for index, row in enumerate(styled.rows):
        for style, start, end in _stretches([cell.style for cell in row]):
            if style:
                yield _styled(_range(sheet_id, Area(index, start, index + 1, end)), style)
    for width, start, end in _stretches(styled.widths):
        columns = {"sheetId": sheet_id, "dimension": "COLUMNS", "startIndex": start, "endIndex": end}
        size = {"pixelSize": width * PIXELS_PER_CHARACTER + 5}
        yield {"updateDimensionProperties": {"range": columns, "properties": size, "fields": "pixelSize"}}


def _typing_aids(styled: StyledTab, sheet_id: int, height: int) -> Iterator[SheetsRequest]:
    for column in styled.text_columns:
        cells = _range(sheet_id, Area(styled.frozen_rows, column, height, column + 1))
        text = {"userEnteredFormat": {"numberFormat": {"type": "TEXT"}}}
        yield {"repeatCell": {"range": cells, "cell": text, "fields": "userEnteredFormat.numberFormat"}}
    for (row, column), choices in styled.drop_downs.items():
        top, bottom = (styled.frozen_rows, height) if row is None else (row, row + 1)
        condition = {"type": "ONE_OF_LIST", "values": [{"userEnteredValue": choice} for choice in choices]}
        rule = {"condition": condition, "showCustomUi": True, "strict": False}
        yield {"setDataValidation": {"range": _range(sheet_id, Area(top, column, bottom, column + 1)), "rule": rule}}


def _stretches(values: Sequence[Any]) -> Iterator[tuple[Any, int, int]]:
    """Yields each stretch of equal values: the value, its start and its end."""
    start = 0
    for value, equal in groupby(values):
        end = start + len(list(equal))
        yield value, start, end
        start = end


def _range(sheet_id: int, area: Area) -> SheetsRequest:
    rows = {"startRowIndex": area.top, "endRowIndex": area.bottom}
    return {"sheetId": sheet_id, **rows, "startColumnIndex": area.left, "endColumnIndex": area.right}


def _row(values: Sequence[Value]) -> SheetsRequest:
    return {"values": [_cell(Cell(value)) for value in values]}


def _cell(cell: Cell) -> SheetsRequest:
    spelled: SheetsRequest = {}
    if cell.value != "":
        spelled["userEnteredValue"] = {"stringValue" if isinstance(cell.value, str) else "numberValue": cell.value}
    if cell.note:
        spelled["note"] = cell.note
    return spelled


def _styled(cells: SheetsRequest, style: Style) -> SheetsRequest:
    look: SheetsRequest = {
        "textFormat": {"bold": style.bold, "fontSize": style.size, "foregroundColor": _colour(style.colour)},
        "horizontalAlignment": "CENTER" if style.centred else "LEFT",
        "verticalAlignment": "MIDDLE",
    }
    if style.wrap:
        look["wrapStrategy"] = "WRAP"
    if style.fill:
        look["backgroundColor"] = _colour(style.fill)
    return {"repeatCell": {"range": cells, "cell": {"userEnteredFormat": look}, "fields": "userEnteredFormat"}}


def _colour(code: str) -> SheetsRequest:
    parts = zip(("red", "green", "blue"), bytes.fromhex(code), strict=True)
    return {name: round(level / 255, 3) for name, level in parts if level}
