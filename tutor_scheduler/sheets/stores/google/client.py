"""Signs in to Google, and turns its failures into messages that say what to do."""

import json
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import google.auth
import requests
from google.auth import exceptions as auth
from google.auth.credentials import Credentials
from google.auth.transport.requests import AuthorizedSession, Request
from google.oauth2 import service_account
from gspread import HTTPClient
from gspread.exceptions import APIError
from tenacity import Retrying

from ....errors import ServiceError, UserError
from ....retry_loop import retrying

RETRY_PAUSES = (1, 4, 16, 45)  # seconds between tries; together they outlast a minute's quota
GOOGLE = "https://sheets.googleapis.com"
SCOPES = ["https://www.googleapis.com/auth/spreadsheets"]
FAILURES = (APIError, requests.RequestException, auth.GoogleAuthError)

_turns: dict[tuple[str, str], threading.Lock] = {}  # one for each spreadsheet, shared by all of this process's clients


def turn_to_write(base_url: str, key: str) -> threading.Lock:
    """Gives the lock to hold while writing to a spreadsheet, since Google may not put overlapping batches in order."""
    return _turns.setdefault((base_url, key), threading.Lock())


class GoogleClient(HTTPClient):
    """A signed-in connection to the Sheets API, which every spreadsheet of a process can share."""

    def __init__(
        self, credentials: Credentials, base_url: str | None, timeout: float, pauses: tuple[float, ...]
    ) -> None:
        signing_in = requests.Session()
        signing_in.hooks["response"].append(_raise_server_error)
        super().__init__(credentials, AuthorizedSession(credentials, auth_request=Request(signing_in)))  # type: ignore[no-untyped-call]
        self.auth = credentials
        self.set_timeout(timeout)
        self.base_url = (base_url or GOOGLE).rstrip("/").removesuffix("/v4")
        self.pauses = pauses

    @property
    def account(self) -> str:
        """Gives the address to share a spreadsheet with. A cloud host's credentials say `default` until used."""
        email = str(getattr(self.auth, "service_account_email", ""))
        return email if "@" in email else "the Google account that the bot runs as"

    def turn_to_write(self, key: str) -> threading.Lock:
        return turn_to_write(self.base_url, key)

    def update(self, key: str, batch: Sequence[Mapping[str, Any]], fields: str) -> Mapping[str, Any]:
        """Sends a batch, and gives those fields of the spreadsheet that it leaves. That costs no read."""
        answer = self.request(
            "post",
            f"{GOOGLE}/v4/spreadsheets/{key}:batchUpdate",
            params={"fields": f"updatedSpreadsheet({fields})"},
            json={"requests": batch, "includeSpreadsheetInResponse": True},
        )
        spreadsheet: Mapping[str, Any] = answer.json()["updatedSpreadsheet"]
        return spreadsheet

    def request(self, method: str, endpoint: str, *args: Any, **kwargs: Any) -> requests.Response:
        endpoint = endpoint.replace(GOOGLE, self.base_url)
        if (body := kwargs.pop("json", None)) is not None:  # without spaces, a large team's week is a tenth smaller
            kwargs |= {"data": compact_json(body), "headers": {"Content-Type": "application/json"}}
        return super().request(method, endpoint, *args, **kwargs)

    def retrying(self) -> Retrying:
        return retrying(self.pauses, is_temporary)

    @contextmanager
    def explaining_errors(self, url: str, action: str) -> Iterator[None]:
        try:
            yield
        except FAILURES as error:
            raise ServiceError(f"Could not {action} {url}. {self._remedy(error)}") from error

    def _remedy(self, error: Exception) -> str:
        if isinstance(error, auth.RefreshError) and not is_temporary(error):
            return "Google refused the bot's credentials. Make a new service account key for GOOGLE_CREDENTIALS."
        if not isinstance(error, APIError):
            return "Google Sheets could not be reached. Check the network, and try again in a few minutes."
        status, reason = error.response.status_code, str(error.error.get("message", ""))
        if status == 429:
            return "Google's quota of requests is used up. Try again in a minute."
        if status >= 500:
            return f"Google Sheets is failing (error {status}). Try again in a few minutes."
        if status == 409:
            return "Google Sheets is busy with other changes to it. Try again in a minute."
        if status == 413 or "payload size" in reason:
            return "The change is too large for one request to Google. Split the team between two workbooks."
        if "number of cells" in reason:
            return "It has reached Google's limit of 10 million cells. Move old rows of Archive or History elsewhere."
        if status == 404:
            return "There is no such spreadsheet. Check the link."
        if "SERVICE_DISABLED" in error.response.text or "has not been used" in reason:
            return f"Enable the Google Sheets API in the Google Cloud project of {self.account}."
        if "scope" in reason:
            return f"The credentials lack the scope {SCOPES[0]}. Grant it, or set GOOGLE_CREDENTIALS."
        if status == 403:
            return f"Open it, press Share, and add {self.account} as an Editor."
        if "protected" in reason:
            return f"A tab that the bot writes is protected. Under Data > Protect sheets, let {self.account} edit it."
        if error.error.get("status") == "FAILED_PRECONDITION":
            return "It is an Excel file kept in Drive. Use File > Save as Google Sheets, and give the new link."
        return f"Google Sheets answered: {reason}"


def compact_json(body: object) -> bytes:
    return json.dumps(body, separators=(",", ":")).encode()


def is_temporary(error: BaseException) -> bool:
    """Says whether the same request may well work if it is sent again."""
    if isinstance(error, APIError):
        return error.response.status_code in (408, 409, 429) or error.response.status_code >= 500
    if isinstance(error, auth.RefreshError):
        return bool(error.retryable) or isinstance(error.__cause__, auth.TransportError)
    return isinstance(error, requests.RequestException | auth.TransportError)


def is_refusal(error: BaseException) -> bool:
    """Says whether Google found that a request does not fit the spreadsheet, and so did none of it."""
    return isinstance(error, APIError) and error.response.status_code == 400


def _raise_server_error(response: requests.Response, **_: object) -> None:
    """Raises a 5xx from the token endpoint, which google-auth would report as it does a revoked key."""
    if response.status_code >= 500:
        response.raise_for_status()


def load_credentials(key: str | None) -> Credentials:
    credentials: Credentials
    try:
        if key:
            credentials = service_account.Credentials.from_service_account_info(json.loads(key), scopes=SCOPES)  # type: ignore[no-untyped-call]
        else:
            credentials, _ = google.auth.default(SCOPES)
    except auth.DefaultCredentialsError as error:
        raise UserError(
            "There are no Google credentials. Set GOOGLE_CREDENTIALS to the contents of a service account's JSON key, "
            "in single quotes if it is in a .env file."
        ) from error
    except (ValueError, TypeError, AttributeError):
        # The cause is left out because it can quote the key.
        raise UserError(
            "GOOGLE_CREDENTIALS is not a service account key. Set it to the whole contents of the key's JSON file, "
            "in single quotes if it is in a .env file."
        ) from None
    return credentials
