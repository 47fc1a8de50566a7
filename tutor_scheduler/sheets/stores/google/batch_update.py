"""Changes, spelled as the requests of `spreadsheets.batchUpdate`."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any

from ....errors import ServiceError
from ....solver.calendar import spans
from ..changes import Cell, EditRows, SetCells, Style, StyledTab, Value
from .client import compact
from .keyed_rows import Edit
from .merges import Unmerge, around_merges
from .outline import Area, Outline, TabOutline
from .overlapping_writes import Journal

Request = dict[str, Any]

MOST_CHARACTERS = 50_000
MOST_BATCH_BYTES = 1_900_000
PIXELS_PER_CHARACTER = 7
ROWS_PER_REQUEST = 100  # so that a large tab can be spread over several batches
SPARE_ROWS = 200  # in a tab that people will type in


def sheet_requests(sheet: StyledTab, sheet_id: int, exists: bool) -> Iterator[Request]:
    """An existing tab is redrawn in place, so that links to it keep working."""
    _refuse_long_text(sheet.name, (cell.value for row in sheet.rows for cell in row))
    height = max(len(sheet.rows), sheet.frozen[0] + 1)
    if sheet.text_columns:
        height += SPARE_ROWS
    grid = {
        "rowCount": height,
        "columnCount": len(sheet.widths),
        "frozenRowCount": sheet.frozen[0],
        "frozenColumnCount": sheet.frozen[1],
    }
    properties = {"sheetId": sheet_id, "title": sheet.name, "gridProperties": grid}
    whole = {"sheetId": sheet_id}
    if exists:
        yield {"unmergeCells": {"range": whole}}
        yield {"updateSheetProperties": {"properties": properties, "fields": "gridProperties"}}
        yield {"updateCells": {"range": whole, "fields": "userEnteredValue,note"}}
    else:
        yield {"addSheet": {"properties": properties | ({} if sheet.position is None else {"index": sheet.position})}}

    for first in range(0, len(sheet.rows), ROWS_PER_REQUEST):
        rows = [{"values": [_cell(cell) for cell in row]} for row in sheet.rows[first : first + ROWS_PER_REQUEST]]
        yield {"updateCells": {"start": whole | {"rowIndex": first}, "rows": rows, "fields": "userEnteredValue,note"}}
    yield _styled(whole, sheet.style)
    for index, row in enumerate(sheet.rows):
        for style, start, end in _runs([cell.style for cell in row]):
            if style:
                yield _styled(_range(sheet_id, Area(index, start, index + 1, end)), style)
    for width, start, end in _runs(sheet.widths):
        columns = whole | {"dimension": "COLUMNS", "startIndex": start, "endIndex": end}
        size = {"pixelSize": width * PIXELS_PER_CHARACTER + 5}
        yield {"updateDimensionProperties": {"range": columns, "properties": size, "fields": "pixelSize"}}
    yield from _typing_aids(sheet, sheet_id, height)


def edit_requests(edits: Sequence[Edit], tab: TabOutline, rows: Sequence[Sequence[str]]) -> Iterator[Request]:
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


def lock_requests(before: Outline, lock: int, name: str, journal: Journal, others: Sequence[Request]) -> list[Request]:
    """Gives a batch that replaces the lock tab, and then makes the other requests."""
    cells = journal.to_cells()
    if len(compact(others)) + sum(map(len, cells)) > MOST_BATCH_BYTES:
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


def delete_tab(sheet_id: int) -> Request:
    return {"deleteSheet": {"sheetId": sheet_id}}


def rename_tab(sheet_id: int, name: str) -> Request:
    return {"updateSheetProperties": {"properties": {"sheetId": sheet_id, "title": name}, "fields": "title"}}


def batches(requests: Iterable[Request]) -> Iterator[list[Request]]:
    """Splits requests that need not be applied together into batches of a size that Google takes."""
    batch: list[Request] = []
    size = 0
    for request in requests:
        length = len(compact(request)) + 1
        if batch and size + length > MOST_BATCH_BYTES:
            yield batch
            batch, size = [], 0
        batch.append(request)
        size += length
    if batch:
        yield batch


def _refuse_long_text(tab: str, values: Iterable[Value]) -> None:
    longest = max((len(value) for value in values if isinstance(value, str)), default=0)
    if longest > MOST_CHARACTERS:
        raise ServiceError(
            f"Nothing was written, because a cell of {tab} would have {longest:,} characters, and Google allows "
            f"{MOST_CHARACTERS:,}. Shorten the text that it is made from, such as a very long note or name."
        )


def _columns_needed(edit: Edit) -> int:
    if isinstance(edit, EditRows):
        return max(map(len, edit.append), default=0)
    return max(edit.values, default=-1) + 1 if edit.new_column else 0


def _unmerge(merge: Unmerge, sheet_id: int) -> Iterator[Request]:
    yield {"unmergeCells": {"range": _range(sheet_id, merge.area)}}
    top, left, bottom, right = merge.area
    # The first cell is left alone, since it may hold a formula.
    for rest in Area(top, left + 1, top + 1, right), Area(top + 1, left, bottom, right):
        if rest.top < rest.bottom and rest.left < rest.right:
            cell = _cell(Cell(merge.text))
            yield {"repeatCell": {"range": _range(sheet_id, rest), "cell": cell, "fields": "userEnteredValue"}}


def _set_cells(change: SetCells, sheet_id: int) -> Iterator[Request]:
    _refuse_long_text(change.tab, change.values.values())
    for column, value in change.values.items():
        start = {"sheetId": sheet_id, "rowIndex": change.row, "columnIndex": column}
        yield {"updateCells": {"start": start, "rows": [_row([value])], "fields": "userEnteredValue"}}


def _edit_rows(change: EditRows, sheet_id: int) -> Iterator[Request]:
    _refuse_long_text(change.tab, (value for row in change.append for value in row))
    # Google refuses to delete the last unfrozen row, so rows are added first, and a blank one if there are none.
    if change.append:
        rows = [_row(row) for row in change.append]
        yield {"appendCells": {"sheetId": sheet_id, "rows": rows, "fields": "userEnteredValue"}}
    elif change.delete:
        yield {"appendDimension": {"sheetId": sheet_id, "dimension": "ROWS", "length": 1}}
    for gap in reversed(spans(change.delete)):
        deleted = {"sheetId": sheet_id, "dimension": "ROWS", "startIndex": gap.start, "endIndex": gap.end}
        yield {"deleteDimension": {"range": deleted}}


def _typing_aids(sheet: StyledTab, sheet_id: int, height: int) -> Iterator[Request]:
    for column in sheet.text_columns:
        cells = _range(sheet_id, Area(sheet.frozen[0], column, height, column + 1))
        text = {"userEnteredFormat": {"numberFormat": {"type": "TEXT"}}}
        yield {"repeatCell": {"range": cells, "cell": text, "fields": "userEnteredFormat.numberFormat"}}
    for (row, column), choices in sheet.drop_downs.items():
        top, bottom = (sheet.frozen[0], height) if row is None else (row, row + 1)
        condition = {"type": "ONE_OF_LIST", "values": [{"userEnteredValue": choice} for choice in choices]}
        rule = {"condition": condition, "showCustomUi": True, "strict": False}
        yield {"setDataValidation": {"range": _range(sheet_id, Area(top, column, bottom, column + 1)), "rule": rule}}


def _runs(values: Sequence[Any]) -> Iterator[tuple[Any, int, int]]:
    start = 0
    for value, equal in groupby(values):
        end = start + len(list(equal))
        yield value, start, end
        start = end


def _range(sheet_id: int, area: Area) -> Request:
    rows = {"startRowIndex": area.top, "endRowIndex": area.bottom}
    return {"sheetId": sheet_id, **rows, "startColumnIndex": area.left, "endColumnIndex": area.right}


def _row(values: Sequence[Value]) -> Request:
    return {"values": [_cell(Cell(value)) for value in values]}


def _cell(cell: Cell) -> Request:
    value = cell.value
    typed = {"stringValue": value} if isinstance(value, str) else {"numberValue": value}
    return ({"userEnteredValue": typed} if value != "" else {}) | ({"note": cell.note} if cell.note else {})


def _styled(cells: Request, style: Style) -> Request:
    look: Request = {
        "textFormat": {"bold": style.bold, "fontSize": style.size, "foregroundColor": _colour(style.colour)},
        "horizontalAlignment": "CENTER" if style.centred else "LEFT",
        "verticalAlignment": "MIDDLE",
    }
    look |= {"wrapStrategy": "WRAP"} if style.wrap else {}
    look |= {"backgroundColor": _colour(style.fill)} if style.fill else {}
    return {"repeatCell": {"range": cells, "cell": {"userEnteredFormat": look}, "fields": "userEnteredFormat"}}


def _colour(code: str) -> Request:
    parts = zip(("red", "green", "blue"), bytes.fromhex(code), strict=True)
    return {name: round(level / 255, 3) for name, level in parts if level}
