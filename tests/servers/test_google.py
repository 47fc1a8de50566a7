from datetime import date, time

import gspread
import pytest
import requests
from google.auth.exceptions import RefreshError
from google.oauth2.service_account import Credentials
from gspread.exceptions import APIError

from . import FormulaError, GoogleServer, Percent

TUTORS = [["Name", "From"], ["Ada", date(2026, 1, 5), None, time(18), Percent(0.5), True, FormulaError()], [], [1.5]]


@pytest.fixture
def google(monkeypatch):
    monkeypatch.setenv("NO_GCE_CHECK", "true")
    with GoogleServer() as server:
        yield server


@pytest.fixture
def book(google):
    return google.add("plan", {"Tutors": TUTORS, "Ada's week": []})


@pytest.fixture
def client(google, book):
    return connect(google)


def connect(google, scope="spreadsheets"):
    class LocalClient(gspread.HTTPClient):
        def request(self, method, endpoint, **options):
            path = endpoint.removeprefix("https://sheets.googleapis.com")
            assert path.startswith("/")
            return super().request(method, google.url + path, **options)

    scopes = [f"https://www.googleapis.com/auth/{scope}"]
    return LocalClient(Credentials.from_service_account_info(google.key, scopes=scopes))


def update(client, *changes):
    return client.batch_update("plan", {"requests": changes})


def text(value, row=0, column=0):
    rows = [{"values": [{"userEnteredValue": {"stringValue": value}}]}]
    start = {"sheetId": 0, "rowIndex": row, "columnIndex": column}
    return {"updateCells": {"start": start, "rows": rows, "fields": "userEnteredValue"}}


def add(**properties):
    return {"addSheet": {"properties": properties}}


def set_grid(**grid):
    fields = f"gridProperties({','.join(grid)})"
    return {"updateSheetProperties": {"properties": {"sheetId": 0, "gridProperties": grid}, "fields": fields}}


def rows(start, end):
    return {"range": {"sheetId": 0, "dimension": "ROWS", "startIndex": start, "endIndex": end}}


def test_values_come_back_ragged_and_rendered_as_asked(client, book):
    options = {"valueRenderOption": "UNFORMATTED_VALUE"}
    tutors, empty = client.values_batch_get("plan", ["'Tutors'", "'Ada''s week'"], options)["valueRanges"]
    assert tutors["values"][1][:6] == ["Ada", 46027, "", 0.75, 0.5, True]
    assert tutors["values"][2:] == [[], [1.5]]
    assert "values" not in empty
    shown = client.values_get("plan", "Tutors!B2:Z")["values"]
    assert shown == [["1/5/2026", "", "6:00:00 PM", "50%", "TRUE", "#REF!"]]
    assert book.rows("Tutors") == TUTORS


@pytest.mark.parametrize("name", ["Missing", "Ada's week", "Tutors!A1001"])
def test_one_bad_range_fails_the_whole_read(client, name):
    with pytest.raises(APIError, match="400"):
        client.values_batch_get("plan", ["Tutors", name])


def test_metadata_has_only_the_fields_asked_for(client, book):
    book.hide("Ada's week")
    assert client.fetch_sheet_metadata("plan", {"fields": "properties.timeZone,sheets(properties(hidden))"}) == {
        "properties": {"timeZone": "America/Toronto"},
        "sheets": [{"properties": {}}, {"properties": {"hidden": True}}],
    }


def test_a_batch_applies_in_order(client, book):
    bold = {"userEnteredFormat": {"textFormat": {"bold": True}}}
    width = {"range": {"dimension": "COLUMNS", "endIndex": 1}, "properties": {"pixelSize": 90}, "fields": "pixelSize"}
    update(
        client,
        set_grid(rowCount=4, frozenRowCount=1),
        {"appendCells": {"sheetId": 0, "rows": text("Bo")["updateCells"]["rows"], "fields": "*"}},
        {"deleteDimension": rows(1, 4)},
        {"insertDimension": rows(1, 2)},
        {"repeatCell": {"range": {"endRowIndex": 1}, "cell": bold, "fields": "userEnteredFormat.textFormat"}},
        {"mergeCells": {"range": {"endRowIndex": 1, "endColumnIndex": 2}, "mergeType": "MERGE_ALL"}},
        {"setDataValidation": {"range": {"startRowIndex": 1}, "rule": {"condition": {"type": "BOOLEAN"}}}},
        {"updateDimensionProperties": width},
        {"updateSheetProperties": {"properties": {"index": 2}, "fields": "index"}},
    )
    tab = book.tab("Tutors")
    assert book.rows("Tutors") == [["Name"], [], ["Bo"]]
    assert book.titles == ["Ada's week", "Tutors"]
    assert (tab.frozen_rows, tab.widths, list(map(str, tab.merges))) == (1, {"A": 90}, ["A1:B1"])
    assert tab.cell("A1").items() >= bold.items()
    assert "dataValidation" in tab.cell("B3")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ([add(title="TUTORS")], "already exists"),
        ([add(sheetId=0)], "already exists"),
        ([add(title="x" * 101)], "100 characters"),
        ([add(colour="red")], "Unknown name"),
        ([add(sheetId=2**31)], "Invalid value"),
        ([add(sheetType="TABLE")], "Invalid value"),
        ([add(gridProperties={"rowCount": 400_000})], "10000000 cells"),
        ([{"deleteSheet": {"sheetId": 7}}], "No grid"),
        ([{"sortRange": {}}], "does not implement"),
        ([text("x", row=1000)], "after the last row"),
        ([text("x" * 50_001)], "50000 characters"),
        ([text("x" * 50_000)] * 40, "payload size"),
        ([set_grid(frozenRowCount=1000)], "freeze all"),
        ([set_grid(frozenRowCount=1), {"deleteDimension": rows(1, 1000)}], "non-frozen"),
        ([set_grid(frozenRowCount=1), {"mergeCells": {"range": {"endRowIndex": 2}}}], "merge frozen"),
    ],
)
def test_a_bad_request_undoes_its_whole_batch(client, book, changes, message):
    before = book.describe()
    with pytest.raises(APIError, match=message):
        update(client, text("changed"), add(title="New"), *changes)
    assert (book.describe(), book.rows("Tutors")) == (before, TUTORS)


def test_a_protected_range_cannot_be_written(client, book):
    book.protect("Tutors", "A1:B1")
    update(client, text("free", row=1))
    with pytest.raises(APIError, match="protected"):
        update(client, text("locked"))


@pytest.mark.parametrize(
    ("options", "status"),
    [
        ({"access": "none"}, "PERMISSION_DENIED"),
        ({"access": "reader"}, "PERMISSION_DENIED"),
        ({"xlsx": True}, "FAILED_PRECONDITION"),
    ],
)
def test_only_a_real_spreadsheet_shared_for_editing_can_be_written(google, options, status):
    google.add("plan", **options)
    with pytest.raises(APIError) as caught:
        update(connect(google), text("x"))
    assert caught.value.error["status"] == status


def test_a_call_needs_a_live_key_and_the_right_scope(google, client):
    assert requests.get(f"{google.url}/v4/spreadsheets/plan", timeout=5).status_code == 401
    with pytest.raises(APIError, match="scopes"):
        update(connect(google, "spreadsheets.readonly"), text("x"))
    google.key_revoked = True
    with pytest.raises(RefreshError):
        update(client, text("x"))


def test_the_sixty_first_read_must_wait_for_the_minute_to_pass(google, client):
    for _ in range(60):
        client.fetch_sheet_metadata("plan")
    with pytest.raises(APIError, match="429"):
        client.fetch_sheet_metadata("plan")
    google.clock.advance(60)
    client.fetch_sheet_metadata("plan")


@pytest.mark.parametrize(
    ("kind", "error", "written"),
    [
        (429, APIError, False),
        (500, APIError, False),
        (502, APIError, False),
        ("drop_before", requests.ConnectionError, False),
        ("drop_after", requests.ConnectionError, True),
        ("hold_after", requests.Timeout, True),
    ],
)
def test_a_failed_write_may_have_happened(google, client, book, kind, error, written):
    fault = google.faults.add(kind, nth=2, matching="batchUpdate")
    update(client, text("first"))
    client.set_timeout(0.1 if kind == "hold_after" else 5)
    with pytest.raises(error):
        update(client, text("second"))
    google.wait_for(lambda: fault.fired and book.rows("Tutors")[0][0] == ("second" if written else "first"))
