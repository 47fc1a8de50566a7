"""The batchUpdate requests that change tabs and the size of their grids."""

from .errors import GoogleError, MalformedError
from .schema import overlay, parse_mask
from .tab import COUNTS, Area, Tab

MAX_TITLE = 100
MAX_CELLS = 10_000_000
MAX_COLUMNS = 18_278


def find_tab(book, holder):
    sheet_id = holder.get("sheetId", 0)
    for tab in book.tabs:
        if tab.id == sheet_id:
            return tab
    raise GoogleError(f"No grid with id: {sheet_id}")


def add_sheet(book, request):
    given = request.get("properties", {})
    grid = {"rowCount": 1000, "columnCount": 26} | given.get("gridProperties", {})
    tab = Tab({"sheetId": book.free_id(), "title": f"Sheet{len(book.tabs) + 1}"} | given | {"gridProperties": grid})
    if tab.id < 0:
        raise MalformedError("Sheet id must be non-negative.")
    if any(other.id == tab.id for other in book.tabs):
        raise GoogleError(f"Sheet with id {tab.id} already exists.")
    index = _index(book, given)
    book.tabs.insert(index, tab)
    _check_properties(book, tab)
    return {"addSheet": tab.describe(index)}


def delete_sheet(book, request):
    tab = find_tab(book, request)
    tab.check_editable(tab.grid)
    book.tabs.remove(tab)
    if all(other.hidden for other in book.tabs):
        raise GoogleError(f"You can't remove all the {'visible ' if book.tabs else ''}sheets in a document.")


def update_sheet_properties(book, request):
    given, mask = request.get("properties", {}), parse_mask(request.get("fields"), "SheetProperties")
    tab = find_tab(book, given)
    tab.check_editable()
    properties = overlay(tab.properties, given, mask) | {"sheetId": tab.id}
    for dimension, name in COUNTS.items():
        count = properties.get("gridProperties", {}).get(name, 0)
        if count < tab.count(dimension):
            tab.check_editable(_band(tab, dimension, range(count, tab.count(dimension))))
            tab.splice(dimension, count, count - tab.count(dimension))
    tab.properties = properties
    _check_properties(book, tab)
    if not mask or "index" in mask:
        index = _index(book, given)  # counted before the move
        book.tabs = [*(it for it in book.tabs[:index] if it is not tab), tab] + [
            it for it in book.tabs[index:] if it is not tab
        ]


def append_dimension(book, request):
    tab, dimension = find_tab(book, request), _dimension(request)
    if request.get("length", 0) < 1:
        raise MalformedError("length must be greater than 0.")
    grow(book, tab, dimension, tab.count(dimension), request["length"])


def insert_dimension(book, request):
    tab, dimension, span = _span(book, request)
    inherits = request.get("inheritFromBefore", False)
    if inherits and span.start == 0:
        raise MalformedError("range.startIndex must not be 0 when inheritFromBefore is true.")
    if span.start >= tab.count(dimension) + inherits:
        raise GoogleError(f"range.startIndex must be less than the grid size ({tab.count(dimension)}).")
    grow(book, tab, dimension, span.start, len(span))


def delete_dimension(book, request):
    tab, dimension, span = _span(book, request)
    count, what = tab.count(dimension), dimension.lower()
    if span.start >= count:
        raise GoogleError(f"Cannot delete a {what[:-1]} that doesn't exist. Tried index {span.start} of {count}.")
    tab.check_editable(_band(tab, dimension, span))
    tab.splice(dimension, span.start, span.start - min(span.stop, count))
    if tab.count(dimension) == 0:
        raise GoogleError(f"You can't delete all the {what} on the sheet.")
    if tab.count(dimension) <= tab.frozen(dimension):
        raise GoogleError(f"Sorry, it is not possible to delete all non-frozen {what}.")


def update_dimension_properties(book, request):
    tab, dimension, span = _span(book, request)
    mask = parse_mask(request.get("fields"), "DimensionProperties")
    tab.check_editable()
    if span.stop > tab.count(dimension):
        raise GoogleError(f"Cannot update a {dimension.lower()[:-1]} that doesn't exist.")
    store = tab.row_properties if dimension == "ROWS" else tab.column_properties
    for index in span:
        store[index] = overlay(store.get(index), request.get("properties", {}), mask)


def grow(book, tab, dimension, start, count):
    tab.check_editable()
    tab.splice(dimension, start, count)
    _check_size(book, tab)


def _index(book, properties):
    index = properties.get("index", len(book.tabs))
    if not 0 <= index <= len(book.tabs):
        raise GoogleError(f"The sheet index {index} is out of range.")
    return index


def _dimension(holder):
    if holder.get("dimension") not in COUNTS:
        raise MalformedError("No dimension specified.")
    return holder["dimension"]


def _span(book, request):
    given = request.get("range", {})
    tab, dimension = find_tab(book, given), _dimension(given)
    span = range(given.get("startIndex", 0), given.get("endIndex", tab.count(dimension)))
    if span.start < 0 or not span:
        raise MalformedError(f"startIndex[{span.start}] must be at least 0 and before endIndex[{span.stop}].")
    return tab, dimension, span


def _band(tab, dimension, span):
    return Area(span, tab.grid.columns) if dimension == "ROWS" else Area(tab.grid.rows, span)


def _check_properties(book, tab):
    if not 0 < len(tab.title) <= MAX_TITLE:
        raise MalformedError(f"The sheet name cannot be empty or greater than {MAX_TITLE} characters.")
    if any(other is not tab and other.title.lower() == tab.title.lower() for other in book.tabs):
        raise GoogleError(f'A sheet with the name "{tab.title}" already exists. Please enter another name.')
    if all(other.hidden for other in book.tabs):
        raise GoogleError("You can't hide all the sheets in a document.")
    for dimension in COUNTS:
        if tab.count(dimension) < 1:
            raise GoogleError(f"You can't delete all the {dimension.lower()} on the sheet.")
        if tab.frozen(dimension) >= tab.count(dimension):
            raise GoogleError(f"You can't freeze all visible {dimension.lower()} on the sheet.")
        spans = (getattr(merge, dimension.lower()) for merge in tab.merges)
        if any(span.start < tab.frozen(dimension) < span.stop for span in spans):
            raise GoogleError(f"You can't freeze {dimension.lower()} which contain only part of a merged cell.")
    _check_size(book, tab)


def _check_size(book, tab):
    if tab.count("COLUMNS") > MAX_COLUMNS:
        raise GoogleError(f"This action would increase the number of columns above the limit of {MAX_COLUMNS}.")
    if sum(other.count("ROWS") * other.count("COLUMNS") for other in book.tabs) > MAX_CELLS:
        raise GoogleError(
            f"This action would increase the number of cells in the workbook above the limit of {MAX_CELLS} cells."
        )
