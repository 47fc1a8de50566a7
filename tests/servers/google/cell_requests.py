"""The batchUpdate requests that change cells."""

from itertools import filterfalse

from .errors import GoogleError, MalformedError
from .schema import overlay, parse_mask
from .tab import Area
from .tab_requests import find_tab, grow

MAX_CHARACTERS = 50_000


def update_cells(book, request):
    if ("start" in request) == ("range" in request):
        raise MalformedError("Exactly one of start and range must be set.")
    mask = parse_mask(request.get("fields"), "CellData")
    if "range" in request:
        tab, area = _area(book, request)
        given = _place(request, area)
        tab.check_editable(area)
        cells = dict.fromkeys(tab.cells.keys() & area, {}) | given  # noqa: RUF024 - cells are never changed in place
    else:
        start = request["start"]
        tab, row, column = find_tab(book, start), start.get("rowIndex", 0), start.get("columnIndex", 0)
        if row not in tab.grid.rows or column not in tab.grid.columns:
            raise GoogleError(f"GridCoordinate[{row}, {column}] is after the last row or column in grid[{tab.id}]")
        cells = _place(request, Area(tab.grid.rows[row:], tab.grid.columns[column:]))
    _write(book, tab, cells, mask)


def append_cells(book, request):
    tab, mask = find_tab(book, request), parse_mask(request.get("fields"), "CellData")
    first = tab.rows_in_use()
    if (missing := first + len(request.get("rows", [])) - tab.count("ROWS")) > 0:
        grow(book, tab, "ROWS", tab.count("ROWS"), missing)
    _write(book, tab, _place(request, Area(tab.grid.rows[first:], tab.grid.columns)), mask)


def repeat_cell(book, request):
    tab, area = _area(book, request)
    _repeat(book, tab, area, request.get("cell", {}), parse_mask(request.get("fields"), "CellData"))


def set_data_validation(book, request):
    tab, area = _area(book, request)
    condition = request.get("rule", {}).get("condition", {})
    if "rule" in request and "type" not in condition:
        raise MalformedError("A rule needs a condition with a type.")
    if condition.get("type") == "ONE_OF_LIST" and not condition.get("values"):
        raise MalformedError("ConditionType 'ONE_OF_LIST' requires at least one ConditionValue.")
    _repeat(book, tab, area, {"dataValidation": request.get("rule")}, {"dataValidation": {}})


def merge_cells(book, request):
    tab, area = _area(book, request)
    _check_merges_whole(tab, area)
    parts = {
        "MERGE_ROWS": [Area(range(row, row + 1), area.columns) for row in area.rows],
        "MERGE_COLUMNS": [Area(area.rows, range(column, column + 1)) for column in area.columns],
    }.get(request.get("mergeType"), [area])
    for part in parts:
        for what, span, frozen in ("rows", part.rows, tab.frozen_rows), ("columns", part.columns, tab.frozen_columns):
            if span.start < frozen < span.stop:
                raise GoogleError(f"You can't merge frozen and non-frozen {what}.")
        if len(part.rows) * len(part.columns) > 1:
            tab.merge(part)


def unmerge_cells(book, request):
    tab, area = _area(book, request)
    _check_merges_whole(tab, area)
    tab.merges = [merge for merge in tab.merges if not merge & area]


def _check_merges_whole(tab, area):
    tab.check_editable(area)
    if any(merge & area and merge & area != merge for merge in tab.merges):
        raise GoogleError("You must select all cells in a merged range to merge or unmerge them.")


def _area(book, request):
    if "range" not in request:
        raise MalformedError("range must be set.")
    given = request["range"]
    tab = find_tab(book, given)
    rows, columns = tab.count("ROWS"), tab.count("COLUMNS")
    area = Area(
        range(given.get("startRowIndex", 0), given.get("endRowIndex", rows)),
        range(given.get("startColumnIndex", 0), given.get("endColumnIndex", columns)),
    )
    for span, count in (area.rows, rows), (area.columns, columns):
        if span.start >= count or span.stop > count:
            raise GoogleError(
                f"Range ({tab.title}!{area}) exceeds grid limits. Max rows: {rows}, max columns: {columns}"
            )
        if not 0 <= span.start <= span.stop:
            raise MalformedError(f"The start index [{span.start}] must be between 0 and the end index [{span.stop}].")
    return tab, area


def _place(request, area):
    """The request's cells by position, laid out from the area's corner."""
    cells = {}
    for row, data in enumerate(request.get("rows", []), area.rows.start):
        for column, cell in enumerate(data.get("values", []), area.columns.start):
            cells[row, column] = cell
            for what, index, span in ("row", row, area.rows), ("column", column, area.columns):
                if index >= span.stop:
                    raise GoogleError(
                        f"Attempting to write {what}: {index}, beyond the last requested {what} of: {span.stop - 1}"
                    )
    return cells


def _repeat(book, tab, area, given, mask):
    """Writes one cell all over an area. Most of a large area is empty, and comes out alike."""
    tab.check_editable(area)
    if not area:
        return
    merged = {at for merge in tab.merges if merge & area for at in merge & area}
    singly = {area.corner} | merged | tab.cells.keys() & area
    _write(book, tab, dict.fromkeys(sorted(singly), given), mask)
    if alike := _written(None, given, mask):
        tab.cells.update(dict.fromkeys(filterfalse(singly.__contains__, area), alike))


def _write(book, tab, cells, mask):
    tab.check_editable()
    for area in tab.protected_areas:
        if any(at in cells for at in area):
            tab.check_editable(area)
    covered = {at for merge in tab.merges for at in merge if at != merge.corner}
    results = {}  # in a long range, most cells are one object. Each is kept here, so that its id is not used again.
    for at, given in cells.items():
        value = given.get("userEnteredValue", {})
        if "errorValue" in value:
            raise MalformedError("errorValue cannot be written.")
        if len(value.get("stringValue", "")) > MAX_CHARACTERS:
            raise MalformedError(
                f"Your input contains more than the maximum of {MAX_CHARACTERS} characters in a single cell."
            )
        if "formulaValue" in value:
            book.formulas.append(value["formulaValue"])
        old = tab.cells.pop(at, None)
        if (pair := (id(old), id(given))) not in results:
            results[pair] = old, _written(old, given, mask)
        written = results[pair][1]
        if cell := overlay(written, {}, {"userEnteredValue": {}}) if at in covered else written:
            tab.cells[at] = cell


def _written(old, given, mask):
    cell = overlay(old, given, mask)
    return (
        overlay(cell, {}, {"formattedValue": {}}) if "userEnteredValue" in mask and "formattedValue" in cell else cell
    )
