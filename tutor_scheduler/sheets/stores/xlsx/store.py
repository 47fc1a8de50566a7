"""An .xlsx file. Every write saves a new file and renames it over the old one."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import groupby
from pathlib import Path

from ....errors import UserError
from ..changes import Change, Edit, SetCells, StyledTab, tab_of, values_in
from ..local import LocalStore, check_folder, fingerprint, refuse_name_clashes, write_durably
from ..workbook import ConflictError, Snapshot
from .drawing import xlsx_bytes
from .editing.document import Document
from .editing.movable_features import refuse_what_cannot_move
from .editing.package import CannotKeepError
from .editing.row_edits import edit_rows, set_cells
from .editing.tab_cells import TabCells
from .editing.whole_tabs import copy_tab, drop_tab
from .reading import checksums, explaining_damage, read_packed_xlsx, read_xlsx, refuse_too_large

MOST_CHARACTERS = 32_767  # in one cell
TAB_THAT_LOSES_ROWS = re.compile(
    r"\s*(shifts|runs|versions|drafts|requests|messages|undelivered)\s*(\(scheduler.*)?", re.IGNORECASE
)


class XlsxFile(LocalStore):
    def read(self, wanted: Callable[[str], bool], top: int | None = None) -> Snapshot:
        version = self._version()
        names, tabs = read_xlsx(self.path, wanted, top) if version else ((), {})
        return Snapshot(names, tabs, version)

    def draw(self, tabs: Sequence[StyledTab], drop: Sequence[str] = ()) -> Mapping[str, str]:
        try:
            with self._writing():
                self._save(tabs, drop, self._version())
        except ConflictError:
            raise UserError(f"Someone saved {self.path} while tabs were being drawn in it. Try again.") from None
        return {}

    def check_writable(self) -> None:
        check_folder(self.path.resolve().parent)
        if self.path.exists():
            with self._refusing():
                document = self._editable()
                for tab in document.tabs.values():
                    if TAB_THAT_LOSES_ROWS.fullmatch(tab.name):
                        refuse_what_cannot_move(document, tab)

    def _read_packed(self, names: Sequence[str]) -> Snapshot:
        version = checksums(self.path, names)  # first, so that a save during the read is noticed next time
        return Snapshot(*read_packed_xlsx(self.path, names), version)

    def _seems_unchanged(self, snapshot: Snapshot) -> bool:
        return snapshot.version == checksums(self.path, snapshot.tabs)

    def _beside(self, suffix: str) -> Path:
        """Names a hidden file in the workbook's folder."""
        real = self.path.resolve()
        return real.with_name(f".{real.name}.{suffix}")

    def _lock_file(self) -> Path:
        return self._beside("lock")

    def _version(self) -> object:
        return fingerprint(self.path)

    def _save(self, changes: Sequence[Change], drop: Sequence[str], version: object) -> None:
        with self._refusing():
            content = self._changed(changes, drop)
        new = self._beside("new")
        write_durably(new, content, like=self.path)
        if self._version() != version:  # Excel, which takes no lock, saved the file meanwhile
            new.unlink()
            raise ConflictError
        new.replace(self.path.resolve())  # a symbolic link must go on leading to it

    def _changed(self, changes: Sequence[Change], drop: Sequence[str]) -> bytes:
        """Gives the content of the file as it is after the changes."""
        _refuse_long_text(changes)
        tabs = [change for change in changes if isinstance(change, StyledTab)]
        if self.path.exists():
            document = self._editable()
            refuse_name_clashes(self.path, document.tabs, tabs)
            for styled in tabs:
                copy_tab(document, Document(xlsx_bytes([styled])), styled.position)
        else:
            document = Document(xlsx_bytes(tabs))
        _edit(document, [change for change in changes if not isinstance(change, StyledTab)])
        for name, tab in document.tabs.items():
            if name in drop:
                drop_tab(document, tab)
        return document.package.saved()

    def _editable(self) -> Document:
        with explaining_damage(self.path):
            refuse_too_large(self.path)
            document = Document(self.path.read_bytes())
            formula = document.first_formula()
        if formula:
            raise UserError(
                f"{self.path} holds formulas, the first at {formula}. They cannot be recalculated here, so nothing was "
                "written. Paste them as values, use --out to get the schedule as a file of its own, "
                "or keep the workbook in Google Sheets."
            )
        return document

    @contextmanager
    def _refusing(self) -> Iterator[None]:
        try:
            yield
        except CannotKeepError as error:
            raise UserError(f"Nothing was written to {self.path}. {error}") from error


def _edit(document: Document, changes: Sequence[Edit]) -> None:
    for name, of_tab in groupby(sorted(changes, key=lambda change: change.tab), key=lambda change: change.tab):
        tab = document.tabs[name]
        cells = TabCells(document, tab)
        for change in of_tab:
            if isinstance(change, SetCells):
                set_cells(document, tab, cells, change)
            else:
                edit_rows(document, tab, cells, change)
        cells.store()


def _refuse_long_text(changes: Sequence[Change]) -> None:
    for change in changes:
        if text := next((value for value in values_in(change) if len(str(value)) > MOST_CHARACTERS), None):
            raise CannotKeepError(
                f"A cell holds at most {MOST_CHARACTERS:,} characters, and the text for the {tab_of(change)} tab that "
                f"begins “{str(text)[:40]}” is longer. Shorten it, or keep the workbook as a folder of CSV files."
            )
