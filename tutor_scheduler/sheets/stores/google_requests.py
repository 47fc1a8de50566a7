"""Changes, spelled as the requests of `spreadsheets.batchUpdate`."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from ...solver.calendar import spans
from .changes import Cell, EditRows, SetCells, Sheet, Style, Value

Request = dict[str, Any]

MOST_CHARACTERS = 50_000
PIXELS_PER_CHARACTER = 7
ROWS_PER_REQUEST = 100  # so that a large tab can be spread over several batches
SPARE_ROWS = 200  # in a tab that people will type in


def sheet_requests(sheet: Sheet, sheet_id: int, exists: bool) -> Iterator[Request]:
    """An existing tab is redrawn in place, so that links to it keep working."""
    height = max(len(sheet.rows), sheet.frozen[0] + 1) + SPARE_ROWS * bool(sheet.text_columns)
    grid = {
        "rowCount": height,
        "columnCount": len(sheet.widths),
        "frozenRowCount": sheet.frozen[0],
        "frozenColumnCount": sheet.frozen[1],
    }
    properties = {"sheetId": sheet_id, "title": sheet.name, "gridProperties": grid}
    whole = {"sheetId": sheet_id}
    if exists:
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
                yield _styled(_range(sheet_id, index, index + 1, start, end), style)
    for width, start, end in _runs(sheet.widths):
        columns = whole | {"dimension": "COLUMNS", "startIndex": start, "endIndex": end}
        size = {"pixelSize": width * PIXELS_PER_CHARACTER + 5}
        yield {"updateDimensionProperties": {"range": columns, "properties": size, "fields": "pixelSize"}}
    yield from _typing_aids(sheet, sheet_id, height)


def edit_requests(change: SetCells | EditRows, sheet_id: int) -> Iterator[Request]:
    if isinstance(change, SetCells):
        if change.new_column:
            yield {"appendDimension": {"sheetId": sheet_id, "dimension": "COLUMNS", "length": 1}}
        for column, value in change.values.items():
            start = {"sheetId": sheet_id, "rowIndex": change.row, "columnIndex": column}
            yield {"updateCells": {"start": start, "rows": [_row([value])], "fields": "userEnteredValue"}}
        return
    # Google refuses to delete the last unfrozen row, so rows are added first, and a blank one if there are none.
    if change.append:
        rows = [_row(row) for row in change.append]
        yield {"appendCells": {"sheetId": sheet_id, "rows": rows, "fields": "userEnteredValue"}}
    elif change.delete:
        yield {"appendDimension": {"sheetId": sheet_id, "dimension": "ROWS", "length": 1}}
    for gap in reversed(spans(change.delete)):
        deleted = {"sheetId": sheet_id, "dimension": "ROWS", "startIndex": gap.start, "endIndex": gap.end}
        yield {"deleteDimension": {"range": deleted}}


def _typing_aids(sheet: Sheet, sheet_id: int, height: int) -> Iterator[Request]:
    for column in sheet.text_columns:
        cells = _range(sheet_id, sheet.frozen[0], height, column, column + 1)
        text = {"userEnteredFormat": {"numberFormat": {"type": "TEXT"}}}
        yield {"repeatCell": {"range": cells, "cell": text, "fields": "userEnteredFormat.numberFormat"}}
    for (row, column), choices in sheet.drop_downs.items():
        top, bottom = (sheet.frozen[0], height) if row is None else (row, row + 1)
        condition = {"type": "ONE_OF_LIST", "values": [{"userEnteredValue": choice} for choice in choices]}
        rule = {"condition": condition, "showCustomUi": True, "strict": False}
        yield {"setDataValidation": {"range": _range(sheet_id, top, bottom, column, column + 1), "rule": rule}}


def _runs(values: Sequence[Any]) -> Iterator[tuple[Any, int, int]]:
    start = 0
    for value, equal in groupby(values):
        end = start + len(list(equal))
        yield value, start, end
        start = end


def _range(sheet_id: int, top: int, bottom: int, left: int, right: int) -> Request:
    rows = {"startRowIndex": top, "endRowIndex": bottom}
    return {"sheetId": sheet_id, **rows, "startColumnIndex": left, "endColumnIndex": right}


def _row(values: Sequence[Value]) -> Request:
    return {"values": [_cell(Cell(value)) for value in values]}


def _cell(cell: Cell) -> Request:
    value = cell.value
    typed = {"stringValue": value[:MOST_CHARACTERS]} if isinstance(value, str) else {"numberValue": value}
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
