"""spreadsheets.batchUpdate: in order, and all or nothing."""

from . import cell_requests, tab_requests
from .errors import GoogleError, MalformedError
from .schema import validate

REQUESTS = {
    "addSheet": tab_requests.add_sheet,
    "deleteSheet": tab_requests.delete_sheet,
    "updateSheetProperties": tab_requests.update_sheet_properties,
    "appendDimension": tab_requests.append_dimension,
    "insertDimension": tab_requests.insert_dimension,
    "deleteDimension": tab_requests.delete_dimension,
    "updateDimensionProperties": tab_requests.update_dimension_properties,
    "updateCells": cell_requests.update_cells,
    "appendCells": cell_requests.append_cells,
    "repeatCell": cell_requests.repeat_cell,
    "setDataValidation": cell_requests.set_data_validation,
    "mergeCells": cell_requests.merge_cells,
    "unmergeCells": cell_requests.unmerge_cells,
}


def batch_update(book, body, overlap=None):
    """With an `Overlap`, the batch began before another one that has since been applied."""
    validate(body, "BatchUpdateSpreadsheetRequest")
    if not body.get("requests"):
        raise MalformedError("Must specify at least one request.")
    with book.transaction():
        requests = overlap.adjusted(body["requests"]) if overlap else body["requests"]
        replies = [_apply(book, index, request) for index, request in enumerate(requests)]
    answer = {"spreadsheetId": book.id, "replies": replies}
    if body.get("includeSpreadsheetInResponse"):
        answer["updatedSpreadsheet"] = book.describe()
    return answer


def _apply(book, index, request):
    kind = next(iter(request), None)
    if kind not in REQUESTS:
        raise MalformedError(f"Invalid requests[{index}]: the test server does not implement {kind}.")
    try:
        return REQUESTS[kind](book, request[kind]) or {}
    except GoogleError as error:
        raise type(error)(f"Invalid requests[{index}].{kind}: {error}") from None
