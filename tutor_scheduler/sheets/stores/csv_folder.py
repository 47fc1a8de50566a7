"""A folder with one `Tab.csv` for each tab.

A write stages its files in a hidden folder, and one rename of that folder commits them all. They are then moved into
place. If the process dies before that ends, readers take them from the hidden folder and the next write finishes it.
"""

import shutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...errors import UserError
from .changes import Change, EditRows, SetCells, StyledTab
from .csv_text import CsvFile, guarded, parse_csv, unguarded
from .local import (
    MOST_BYTES,
    check_folder,
    explaining_errors,
    fingerprint,
    refuse_name_clashes,
    too_large,
    write_durably,
    writing,
)
from .workbook import ConflictError, Snapshot, Tab

STAGED, COMMITTED, LOCK = ".tutor-scheduler.staged", ".tutor-scheduler.committed", ".tutor-scheduler.lock"


@dataclass(frozen=True)
class CsvFolder:
    path: Path
    url: None = None

    @property
    def name(self) -> str:
        return str(self.path)

    def read(self, wanted: Callable[[str], bool], top: int | None = None) -> Snapshot:
        with explaining_errors("read", self.path):
            files = self._files()
            version = self._version()
            if sum(path.stat().st_size for name, path in files.items() if wanted(name)) > MOST_BYTES:
                raise too_large(self.path)
            tabs = {
                name: Tab(name, [[unguarded(cell) for cell in row] for row in _load(path).rows[:top]])
                for name, path in files.items()
                if wanted(name)
            }
        return Snapshot(tuple(files), tabs, version)

    def write(self, basis: Snapshot, changes: Sequence[Change]) -> object:
        with writing(self.path, self.path / LOCK):
            if self._version() != basis.version:
                raise ConflictError
            self._commit(changes)
            return self._version()

    def draw(self, sheets: Sequence[StyledTab], drop: Sequence[str] = ()) -> Mapping[str, str]:
        with writing(self.path, self.path / LOCK):
            self._commit(sheets)
            for name, path in self._files().items():
                if name in drop:
                    path.unlink()
        return {}

    def formulas(self, tab: str) -> list[tuple[int, str]]:
        return []

    def check_writable(self) -> None:
        check_folder(self.path)

    def _files(self) -> dict[str, Path]:
        return _tabs_in(self.path) | _tabs_in(self.path / COMMITTED)

    def _version(self) -> object:
        return {name: fingerprint(path) for name, path in self._files().items()}

    def _commit(self, changes: Sequence[Change]) -> None:
        self._move_into_place()
        files, staged = self._files(), self.path / STAGED
        refuse_name_clashes(self.path, files, [change for change in changes if isinstance(change, StyledTab)])
        edited: dict[str, CsvFile] = {}
        for change in changes:
            if isinstance(change, StyledTab):
                edited[change.name] = CsvFile([[guarded(cell.value) for cell in row] for row in change.rows])
            else:
                edited[change.tab] = edited.get(change.tab) or _load(files[change.tab])
                _apply(change, edited[change.tab].rows)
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
        staged.rename(self.path / COMMITTED)
        self._move_into_place()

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


def _apply(change: SetCells | EditRows, rows: list[list[str]]) -> None:
    if isinstance(change, SetCells):
        rows.extend([] for _ in range(change.row + 1 - len(rows)))
        row = rows[change.row]
        for column, value in change.values.items():
            row.extend([""] * (column + 1 - len(row)))
            row[column] = guarded(value)
    else:
        deleted = set(change.delete)
        rows[:] = [row for index, row in enumerate(rows) if index not in deleted]
        rows.extend([guarded(value) for value in row] for row in change.append)
