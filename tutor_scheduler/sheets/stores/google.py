"""A Google spreadsheet. A read is three requests and a write is one, however large the team.

Google has no compare-and-swap, so one is built from a hidden tab. Each write deletes that tab by the ID it had when
the spreadsheet was read, and adds it again with a new ID. A batch is all or nothing, so it fails whole if another write
came between. The new ID also tells, after a timeout, whether the write took effect.
"""

import re
import secrets
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import chain, repeat
from typing import Any

from gspread.exceptions import APIError
from gspread.utils import absolute_range_name

from ...solver.words import listed
from .changes import Change, Sheet
from .google_client import Client, compact
from .google_requests import Request, edit_requests, sheet_requests
from .workbook import ConflictError, Snapshot, Tab, as_text, fill_merged

GUARD = "tutor-scheduler lock"
MOST_BATCH_BYTES = 1_900_000
DAY_ZERO = datetime(1899, 12, 30)  # noqa: DTZ001 - a cell's date has no zone

# A number cell may be a date or a percentage, and only the way it is shown tells.
SHOWN = {"valueRenderOption": "FORMATTED_VALUE"}
PLAIN = {"valueRenderOption": "UNFORMATTED_VALUE", "dateTimeRenderOption": "SERIAL_NUMBER"}


@dataclass(frozen=True)
class GoogleSheet:
    key: str
    client: Client

    @property
    def url(self) -> str:
        return f"https://docs.google.com/spreadsheets/d/{self.key}/edit"

    @property
    def name(self) -> str:
        return self.url

    def read(self, wanted: Callable[[str], bool], top: int | None = None) -> Snapshot:
        retrying = self.client.retrying()
        with self.client.explained(self.url, "read"):
            outline = retrying(self._outline)
            ids = _ids(outline)
            sheets = [sheet for sheet in outline["sheets"] if _title(sheet) != GUARD and wanted(_title(sheet))]
            ranges = [absolute_range_name(_title(sheet), f"1:{top}" if top else None) for sheet in sheets]
            shown = retrying(self._values, ranges, SHOWN) if ranges else []
            plain = retrying(self._values, ranges, PLAIN) if ranges and not top else shown
        tabs = {}
        for sheet, plain_rows, shown_rows in zip(sheets, plain, shown, strict=True):
            rows = [[_text(*pair) for pair in _paired(*row, "")] for row in _paired(plain_rows, shown_rows, [])]
            fill_merged(rows, map(_merge, sheet.get("merges", ())))
            tabs[_title(sheet)] = Tab(_title(sheet), rows, self._link(ids[_title(sheet)]))
        return Snapshot(tuple(name for name in ids if name != GUARD), tabs, ids, outline["properties"].get("timeZone"))

    def write(self, basis: Snapshot, changes: Sequence[Change]) -> object:
        assert isinstance(basis.version, dict)
        ids, old, new = dict(basis.version), basis.version.get(GUARD), _new_id()
        size = {"rowCount": 1, "columnCount": 1}
        requests: list[Request] = [] if old is None else [{"deleteSheet": {"sheetId": old}}]
        requests += [
            {"addSheet": {"properties": {"sheetId": new, "title": GUARD, "hidden": True, "gridProperties": size}}}
        ]
        for change in changes:
            if isinstance(change, Sheet):
                ids[change.name] = _new_id()
                requests += sheet_requests(change, ids[change.name], exists=False)
            else:
                requests += edit_requests(change, ids[change.tab])

        def send() -> None:
            try:
                self.client.batch_update(self.key, {"requests": requests})
            except APIError as error:
                if error.response.status_code != 400 or (guard := _ids(self._outline()).get(GUARD)) == old:
                    raise
                if guard != new:  # else an earlier try, whose answer was lost, took effect
                    raise ConflictError from error

        names = dict.fromkeys(change.name if isinstance(change, Sheet) else change.tab for change in changes)
        with self.client.explained(self.url, f"write {listed([*names])} in"):
            self.client.retrying()(send)
        return ids | {GUARD: new}

    def draw(self, sheets: Sequence[Sheet], drop: Sequence[str] = ()) -> Mapping[str, str]:
        def send() -> Mapping[str, str]:
            existing = _ids(self._outline())
            ids = {sheet.name: existing.get(sheet.name, _new_id()) for sheet in sheets}
            requests = [
                part for sheet in sheets for part in sheet_requests(sheet, ids[sheet.name], sheet.name in existing)
            ]
            requests += [{"deleteSheet": {"sheetId": existing[name]}} for name in drop if name in existing]
            for batch in _batches(requests):
                self.client.batch_update(self.key, {"requests": batch})
            return {name: self._link(sheet_id) for name, sheet_id in ids.items()}

        with self.client.explained(self.url, f"write {listed([sheet.name for sheet in sheets])} in"):
            return self.client.retrying()(send)

    def formulas(self, tab: str) -> list[tuple[int, str]]:
        with self.client.explained(self.url, "read"):
            [rows] = self.client.retrying()(self._values, [absolute_range_name(tab)], {"valueRenderOption": "FORMULA"})
        return [(at, cell) for row in rows for at, cell in enumerate(row) if str(cell).startswith("=")]

    def check_writable(self) -> None:
        trial = _new_id()
        requests = [
            {"addSheet": {"properties": {"sheetId": trial, "title": str(trial)}}},
            {"deleteSheet": {"sheetId": trial}},
        ]
        with self.client.explained(self.url, "write to"):
            self.client.retrying()(self.client.batch_update, self.key, {"requests": requests})

    def _outline(self) -> Mapping[str, Any]:
        fields = "properties(timeZone),sheets(properties(sheetId,title),merges)"
        return self.client.fetch_sheet_metadata(self.key, {"fields": fields})

    def _values(self, ranges: list[str], rendering: Mapping[str, str]) -> list[list[list[Any]]]:
        answer = self.client.values_batch_get(self.key, ranges, dict(rendering))
        return [found.get("values", []) for found in answer["valueRanges"]]

    def _link(self, sheet_id: int) -> str:
        return f"{self.url}#gid={sheet_id}"


def _title(sheet: Mapping[str, Any]) -> str:
    return str(sheet["properties"]["title"])


def _ids(outline: Mapping[str, Any]) -> dict[str, int]:
    return {_title(sheet): sheet["properties"].get("sheetId", 0) for sheet in outline["sheets"]}


def _new_id() -> int:
    return 1 + secrets.randbelow(2**31 - 2)


def _merge(cells: Mapping[str, int]) -> tuple[int, int, int, int]:
    return (
        cells.get("startRowIndex", 0),
        cells.get("startColumnIndex", 0),
        cells["endRowIndex"],
        cells["endColumnIndex"],
    )


def _paired(plain: list[Any], shown: list[Any], blank: object) -> Iterator[tuple[Any, Any]]:
    return zip(plain, chain(shown, repeat(blank)), strict=False)


def _text(value: Any, shown: str) -> str:
    if type(value) not in (int, float):
        is_error = shown.startswith("#") and str(value).startswith(f"{shown} (")  # with Google's explanation
        return shown if is_error else as_text(value)
    if "%" in shown:
        return as_text(value * 100.0) + "%"
    # Whatever the locale, a number is shown with its own digits, perhaps rounded, and a date or a time is not.
    digits = int("0" + re.sub(r"\D", "", shown)[:30])
    is_number = ":" not in shown and any(abs(value * 10**places - digits) < 0.501 for places in range(16))
    if is_number or not shown or not 0 <= value < 2_000_000:
        return as_text(value)
    return as_text(timedelta(value) if value < 2 else DAY_ZERO + timedelta(value), shows_time=":" in shown)


def _batches(requests: Iterable[Request]) -> Iterator[list[Request]]:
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
