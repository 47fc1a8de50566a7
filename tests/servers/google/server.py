"""Routes, access and quotas of the Sheets API."""

import json
import re
import threading
from urllib.parse import parse_qsl, unquote

from tutor_scheduler.sheets.stores.google.client import turn_to_write

from ..web import Call, Response, Server
from .batch import batch_update
from .errors import GoogleError, MalformedError, not_enabled, over_quota
from .overlap import Overlap
from .schema import parse_mask, select
from .spreadsheet import Spreadsheet
from .tokens import Tokens, service_account_key

MAX_BODY = 2_000_000
CALLS_A_MINUTE = 60
PATH = re.compile(r"/v4/spreadsheets/(?P<id>[^/:]+)(?P<action>:batchUpdate|/values:batchGet|/values/|$)(?P<range>.*)")
METHODS = {
    ("GET", ""): "spreadsheets.get",
    ("GET", "/values/"): "values.get",
    ("GET", "/values:batchGet"): "values.batchGet",
    ("POST", ":batchUpdate"): "spreadsheets.batchUpdate",
}
# The values that each query parameter may take, the default first.
OPTIONS = {
    "valueRenderOption": ("FORMATTED_VALUE", "UNFORMATTED_VALUE", "FORMULA"),
    "dateTimeRenderOption": ("SERIAL_NUMBER", "FORMATTED_STRING"),
    "majorDimension": ("ROWS",),
    "includeGridData": ("false", "False"),
}


class GoogleServer(Server):
    """`url` stands for https://sheets.googleapis.com, and `key` is a service account that signs in here."""

    def __init__(self, clock=None):
        super().__init__(clock)
        self.url = self._origin
        self.key = service_account_key(f"{self.url}/token")
        self.api_enabled = True
        self.key_revoked = False
        self._tokens = Tokens()
        self._books = {}
        self._serving = threading.local()  # calls that overlap have different threads

    def add(self, spreadsheet_id, tabs=None, zone="America/Toronto", access="writer", *, title="Tutoring", xlsx=False):
        """`access` is the account's: "writer", "reader" or "none". `xlsx` makes it a file merely stored in Drive."""
        book = Spreadsheet(spreadsheet_id, title, zone, access, xlsx, self._changed)
        for name, rows in (tabs or {"Sheet1": []}).items():
            book.put(name, rows)
        self._books[spreadsheet_id] = book
        return book

    def overlap(self, book, other_write, *, follow_rows=False):
        """Run `other_write` while the next batch is on its way, and then apply that batch too. See `Overlap`."""

        def race():
            self._serving.overlap = Overlap(book, follow_rows)
            other_write()

        return self.faults.add(race, matching="batchUpdate")

    def _interrupt(self, request, call, somebody_else):
        """Somebody else stands for another process, which would not wait for this one's turn to write to end."""
        turn = turn_to_write(self.url, PATH.fullmatch(request.path)["id"]) if call.kind == "write" else None
        if not (turn and turn.locked()):
            somebody_else()
            return
        turn.release()
        try:
            somebody_else()
        finally:
            turn.acquire()

    def _identify(self, request):
        self._serving.overlap = None
        if (request.verb, request.path) == ("POST", "/token"):
            return Call("token", "token", len(request.body), dict(parse_qsl(request.body.decode())))
        path = PATH.fullmatch(request.path)
        method = METHODS.get((request.verb, path and path["action"]), f"{request.verb} {request.path}")
        if request.verb == "GET":
            return Call(method, "read", len(request.body), request.query)
        try:
            return Call(method, "write", len(request.body), json.loads(request.body))
        except ValueError:
            return Call(method, "write", len(request.body), {})

    def _failure(self, fault, call):
        if fault.kind == 409:
            return GoogleError("The operation was aborted.", 409).response()
        error = over_quota(call.kind) if fault.kind == 429 else GoogleError("Internal error encountered.", 500)
        return error.response()

    def _answer(self, request, call):
        if call.method == "token":
            return self._tokens.grant(call.args, self.key_revoked)
        try:
            self._admit(request, call)
            return Response(self._run(request, call))
        except GoogleError as error:
            call.error = str(error)
            if isinstance(error, MalformedError):
                self.refusals.append(call)
            return error.response()

    def _admit(self, request, call):
        self._tokens.check(request.bearer, call.kind, self.key_revoked)
        if not self.api_enabled:
            raise not_enabled()
        if self._limiter.retry_after(call.kind, CALLS_A_MINUTE, 60):
            raise over_quota(call.kind)
        if call.method not in METHODS.values():
            raise MalformedError(f"The test server does not implement {call.method}.")
        if call.size > MAX_BODY:
            raise MalformedError(f"Request payload size exceeds the limit: {MAX_BODY} bytes.")
        for name, values in request.query.items():
            if name not in ("fields", "ranges") and values[0] not in OPTIONS.get(name, ()):
                raise MalformedError(f"Invalid value at '{name}', \"{values[0]}\"")

    def _open(self, spreadsheet_id, kind):
        if not (book := self._books.get(spreadsheet_id)):
            raise GoogleError("Requested entity was not found.", 404)
        if book.access != "writer" and (book.access, kind) != ("reader", "read"):
            raise GoogleError("The caller does not have permission", 403)
        if book.xlsx:
            raise GoogleError("This operation is not supported for this document", status="FAILED_PRECONDITION")
        return book

    def _run(self, request, call):
        path, query = PATH.fullmatch(request.path), request.query
        book = self._open(path["id"], call.kind)
        rendering = [query.get(name, OPTIONS[name])[0] for name in ("valueRenderOption", "dateTimeRenderOption")]
        match call.method:
            case "spreadsheets.get":
                return select(book.describe(), parse_mask(query.get("fields", ["*"])[0], "Spreadsheet"))
            case "values.get":
                return book.value_range(unquote(path["range"]), *rendering)
            case "values.batchGet":
                ranges = [book.value_range(name, *rendering) for name in query.get("ranges", [])]
                return {"spreadsheetId": book.id} | ({"valueRanges": ranges} if ranges else {})
        mask = parse_mask(query.get("fields", ["*"])[0], "BatchUpdateSpreadsheetResponse")
        return select(batch_update(book, call.args, getattr(self._serving, "overlap", None)), mask)
