"""Turns what a person calls a workbook into a store."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from ...errors import UserError
from .csv_folder import CsvFolder
from .workbook import Snapshot, Workbook

if TYPE_CHECKING:
    from .google.client import GoogleClient

LINK = re.compile(r"https?://docs\.google\.com/(?:a/[^/]+/)?spreadsheets/(?:u/\d+/)?d/(?!e/)([\w-]+)")
BARE_ID = re.compile(r"(?=.*[A-Z0-9])[A-Za-z0-9_-]{25,}")


def google_key(source: str) -> str | None:
    """Gives the spreadsheet's ID if the source is a Google Sheets link, or an ID and not a path."""
    if link := LINK.match(source):
        return link[1]
    return source if BARE_ID.fullmatch(source) and not Path(source[:200]).exists() else None


def lone_file(source: str) -> Path | None:
    """Gives the source's path if it is a file on this computer, rather than a link or a folder."""
    if "://" in source or google_key(source.strip()):
        return None
    path = Path(source.strip()).expanduser().absolute()
    return path if path.is_file() else None


@dataclass(frozen=True)
class Opener:
    """Opens a link or a path, and holds the one Google sign-in.

    Stores are imported when needed, which keeps start-up short.
    """

    google_credentials: str | None = field(default=None, repr=False)  # a service account key as JSON
    google_url: str | None = None
    timeout: float = 60
    pauses: tuple[float, ...] | None = None  # between tries, in place of the client's own

    @cached_property
    def google(self) -> "GoogleClient":
        from .google.client import RETRY_PAUSES, GoogleClient, load_credentials

        credentials = load_credentials(self.google_credentials)
        return GoogleClient(credentials, self.google_url, self.timeout, self.pauses or RETRY_PAUSES)

    def open(self, source: str, may_be_new: bool = False) -> Workbook:
        source = source.strip()
        if key := google_key(source):
            from .google.store import GoogleSheet

            return GoogleSheet(key, self.google)
        if "://" in source:
            raise UserError(f"{source} is not a Google Sheets link. Copy the address from the open spreadsheet.")
        path = Path(source).expanduser().absolute()
        if not path.exists() and not may_be_new:
            raise UserError(
                f"There is nothing at {path}. Give a Google Sheets link, an .xlsx file or a folder of CSVs."
            )
        if path.suffix.lower() == ".xlsx" and not path.is_dir():
            from .xlsx.store import XlsxFile

            return XlsxFile(path.resolve())
        if path.is_file() or (path.suffix.lower() in (".csv", ".xls", ".ods") and not path.is_dir()):
            raise UserError(
                f"{path} is not a workbook. Give an .xlsx file, or a folder with a CSV file for each tab. "
                "To make one around a file of availability, use: tutor-scheduler init team.xlsx --from FILE"
            )
        return CsvFolder(path)

    def read_whole(self, source: str) -> Snapshot:
        """Reads every tab of a workbook, or of a lone file in any format."""
        if path := lone_file(source):
            from .lone_file import read_lone_file

            return read_lone_file(path)
        return self.open(source).read(lambda _: True)
