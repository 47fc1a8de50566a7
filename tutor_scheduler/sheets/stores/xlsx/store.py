"""An .xlsx file. Every write saves a new file and renames it over the old one."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from ....errors import UserError
from ..changes import Change, EditRows, SetCells, StyledTab, Value
from ..local import check_folder, fingerprint, refuse_name_clashes, write_durably, writing
from ..workbook import ConflictError, Snapshot
from .drawing import xlsx_bytes
from .editing.document import Book
from .editing.movable_features import refuse_what_cannot_move
from .editing.package import CannotKeepError
from .editing.row_edits import edit_rows, set_cells
from .editing.tab_cells import Grid
from .editing.whole_tabs import copy_tab, drop_tab
from .reading import opening, read_xlsx, refuse_too_large

__all__ = ["XlsxFile", "xlsx_bytes"]

MOST_CHARACTERS = 32_767  # in one cell
# The tabs from which the bot deletes rows.
RECORD_TAB = re.compile(
    r"\s*(shifts|runs|versions|drafts|requests|messages|undelivered)\s*(\(scheduler.*)?", re.IGNORECASE
)


@dataclass(frozen=True)
class XlsxFile:
    path: Path
    url: None = None

    @property
    def name(self) -> str:
        return str(self.path)

    def read(self, wanted: Callable[[str], bool], top: int | None = None) -> Snapshot:
        version = fingerprint(self.path)
        names, tabs = read_xlsx(self.path, wanted, top) if version else ((), {})
        return Snapshot(names, tabs, version)

    def write(self, basis: Snapshot, changes: Sequence[Change]) -> object:
        with writing(self.path, self._beside("lock")):
            if fingerprint(self.path) != basis.version or not self._save(changes, (), basis.version):
                raise ConflictError
            return fingerprint(self.path)

    def draw(self, sheets: Sequence[StyledTab], drop: Sequence[str] = ()) -> Mapping[str, str]:
        with writing(self.path, self._beside("lock")):
            if not self._save(sheets, drop, fingerprint(self.path)):
                raise UserError(f"Someone saved {self.path} while tabs were being drawn in it. Try again.")
        return {}

    def formulas(self, tab: str) -> list[tuple[int, str]]:
        return []  # a file that has any is never written

    def check_writable(self) -> None:
        check_folder(self.path.resolve().parent)
        if self.path.exists():
            with self._refusing():
                book = self._editable()
                for tab in book.tabs.values():
                    if RECORD_TAB.fullmatch(tab.name):
                        refuse_what_cannot_move(book, tab)

    def _beside(self, suffix: str) -> Path:
        real = self.path.resolve()
        return real.with_name(f".{real.name}.{suffix}")

    def _save(self, changes: Sequence[Change], drop: Sequence[str], version: object) -> bool:
        """Saves the changes and says so, unless Excel, which takes no lock, saved the file meanwhile."""
        with self._refusing():
            content = self._changed(changes, drop)
        write_durably(self._beside("new"), content, like=self.path)
        if fingerprint(self.path) != version:
            self._beside("new").unlink()
            return False
        self._beside("new").replace(self.path.resolve())  # a symbolic link must go on leading to it
        return True

    def _changed(self, changes: Sequence[Change], drop: Sequence[str]) -> bytes:
        _refuse_long_text(changes)
        sheets = [change for change in changes if isinstance(change, StyledTab)]
        if self.path.exists():
            book = self._editable()
            refuse_name_clashes(self.path, book.tabs, sheets)
            for sheet in sheets:
                copy_tab(book, Book(xlsx_bytes([sheet])), sheet.position)
        else:
            book = Book(xlsx_bytes(sheets))
        _edit(book, [change for change in changes if not isinstance(change, StyledTab)])
        for name, tab in book.tabs.items():
            if name in drop:
                drop_tab(book, tab)
        return book.package.saved()

    def _editable(self) -> Book:
        with opening(self.path):
            refuse_too_large(self.path)
            book = Book(self.path.read_bytes())
            formula = book.first_formula()
        if formula:
            raise UserError(
                f"{self.path} holds formulas, the first at {formula}. They cannot be recalculated here, so nothing was "
                "written. Paste them as values, use --out to get the schedule as a file of its own, "
                "or keep the workbook in Google Sheets."
            )
        return book

    @contextmanager
    def _refusing(self) -> Iterator[None]:
        try:
            yield
        except CannotKeepError as error:
            raise UserError(f"Nothing was written to {self.path}. {error}") from error


def _edit(book: Book, changes: Sequence[SetCells | EditRows]) -> None:
    for name, of_tab in groupby(sorted(changes, key=lambda change: change.tab), key=lambda change: change.tab):
        tab = book.tabs[name]
        grid = Grid(book, tab)
        for change in of_tab:
            if isinstance(change, SetCells):
                set_cells(book, tab, grid, change)
            else:
                edit_rows(book, tab, grid, change)
        grid.store()


def _refuse_long_text(changes: Sequence[Change]) -> None:
    for change in changes:
        values: list[Value]
        if isinstance(change, StyledTab):
            tab, values = change.name, [cell.value for row in change.rows for cell in row]
        elif isinstance(change, SetCells):
            tab, values = change.tab, [*change.values.values()]
        else:
            tab, values = change.tab, [value for row in change.append for value in row]
        if text := next((value for value in values if len(str(value)) > MOST_CHARACTERS), None):
            raise CannotKeepError(
                f"A cell holds at most {MOST_CHARACTERS:,} characters, and the text for the {tab} tab that begins "
                f"“{str(text)[:40]}” is longer. Shorten it, or keep the workbook as a folder of CSV files."
            )
