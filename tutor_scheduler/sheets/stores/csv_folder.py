"""A folder with one `Tab.csv` for each tab.

A write stages its files in a hidden folder, and one rename of that folder commits them all. They are then moved into
place. If the process dies before that ends, readers take them from the hidden folder and the next write finishes it.
"""

import shutil
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from ...errors import UserError
from .applying import after_edit
from .changes import Change, StyledTab
from .csv_text import CsvFile, escape_formula, packed_csv, parse_csv
from .local import (
    MOST_BYTES,
    LocalStore,
    check_folder,
    explaining_errors,
    fingerprint,
    refuse_name_clashes,
    strict_fingerprint,
    too_large,
    write_durably,
)
from .workbook import Snapshot

STAGED, COMMITTED, LOCK = ".tutor-scheduler.staged", ".tutor-scheduler.committed", ".tutor-scheduler.lock"


class CsvFolder(LocalStore):
    def read(self, wanted: Callable[[str], bool], top: int | None = None) -> Snapshot:
        with explaining_errors("read", self.path):
            files = self._files()
            version = self._version()
            if sum(path.stat().st_size for name, path in files.items() if wanted(name)) > MOST_BYTES:
                raise too_large(self.path)
            tabs = {name: _load(path).as_tab(name, top) for name, path in files.items() if wanted(name)}
        return Snapshot(tuple(files), tabs, version)

    def draw(self, tabs: Sequence[StyledTab], drop: Sequence[str] = ()) -> Mapping[str, str]:
        with self._writing():
            self._save(tabs, drop, self._version())
        return {}

    def check_writable(self) -> None:
        check_folder(self.path)

    def _read_packed(self, names: Sequence[str]) -> Snapshot:
        with explaining_errors("read", self.path):
            files = {name: path for name, path in self._files().items() if name in names}
            version = {name: strict_fingerprint(path) for name, path in files.items()}
            if sum(path.stat().st_size for path in files.values()) > MOST_BYTES:
                raise too_large(max(files.values(), key=lambda path: path.stat().st_size))
            tabs = {name: packed_csv(name, path.name, path.read_bytes()) for name, path in files.items()}
            return Snapshot(tuple(self._files()), tabs, version)

    def _seems_unchanged(self, snapshot: Snapshot) -> bool:
        with explaining_errors("read", self.path):
            files = {name: path for name, path in self._files().items() if name in snapshot.tabs}
            return snapshot.version == {name: strict_fingerprint(path) for name, path in files.items()}

    def _files(self) -> dict[str, Path]:
        return _tabs_in(self.path) | _tabs_in(self.path / COMMITTED)

    def _version(self) -> object:
        return {name: fingerprint(path) for name, path in self._files().items()}

    def _lock_file(self) -> Path:
        return self.path / LOCK

    def _save(self, changes: Sequence[Change], drop: Sequence[str], version: object) -> None:
        self._move_into_place()  # an earlier write may have been cut short
        self._stage(changes).rename(self.path / COMMITTED)
        self._move_into_place()
        for name, path in self._files().items():
            if name in drop:
                path.unlink()

    def _stage(self, changes: Sequence[Change]) -> Path:
        """Writes the changed files in a hidden folder, and gives that folder."""
        files, staged = self._files(), self.path / STAGED
        refuse_name_clashes(self.path, files, [change for change in changes if isinstance(change, StyledTab)])
        edited = _edited_files(files, changes)
        shutil.rmtree(staged, ignore_errors=True)
        staged.mkdir()
        for name, file in edited.items():
            final = files.get(name, self.path / f"{name}.csv")
            if final.is_symlink():
                raise UserError(
                    f"Nothing was written, because {final} is a link to another file, which would not get the change. "
                    "Put the file itself in the folder."
                )
            write_durably(staged / final.name, file.encoded(final.name), like=final)
        return staged

    def _move_into_place(self) -> None:
        committed = self.path / COMMITTED
        if committed.exists():
            # Shifts.csv goes first, so that nothing in the folder claims a week that it does not hold yet.
            for path in sorted(committed.iterdir(), key=lambda path: path.stem.lower() != "shifts"):
                path.replace(self.path / path.name)
            committed.rmdir()


def _tabs_in(folder: Path) -> dict[str, Path]:
    tabs: dict[str, Path] = {}
    for path in sorted(folder.iterdir()) if folder.exists() else ():
        is_tab = path.suffix.lower() == ".csv" and path.name[0] not in ".~"
        if is_tab and (other := tabs.setdefault(path.stem, path)) != path:
            raise UserError(
                f"{folder} has two files for the {path.stem} tab, {other.name} and {path.name}. Rename or remove one."
            )
    return tabs


def _load(path: Path) -> CsvFile:
    return parse_csv(path.name, path.read_bytes())


def _edited_files(files: Mapping[str, Path], changes: Sequence[Change]) -> dict[str, CsvFile]:
    edited: dict[str, CsvFile] = {}
    for change in changes:
        if isinstance(change, StyledTab):
            edited[change.name] = CsvFile([[escape_formula(cell.value) for cell in row] for row in change.rows])
        else:
            file = edited[change.tab] = edited.get(change.tab) or _load(files[change.tab])
            file.rows = after_edit(file.rows, change, spell=escape_formula)
    return edited
