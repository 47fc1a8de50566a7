"""What the two local stores share: the guarded write, the size limit, and errors in a person's words."""

import os
import tempfile
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock

from ...errors import UserError
from .changes import Change, StyledTab
from .large_tabs import KeepsLargeTabs
from .workbook import ConflictError, Snapshot

MOST_BYTES = 50 * 2**20


@dataclass(frozen=True)
class LocalStore(KeepsLargeTabs):
    """A workbook on this computer. A lock file keeps its writers apart."""

    path: Path
    url: None = None

    @property
    def name(self) -> str:
        return str(self.path)

    def write(self, basis: Snapshot, changes: Sequence[Change]) -> object:
        with self._writing():
            if self._version() != basis.version:
                raise ConflictError
            self._save(changes, drop=(), version=basis.version)
            return self._version()

    def share_of_limit(self, basis: Snapshot, changes: Sequence[Change]) -> float:
        return 0

    def formulas(self, tab: str) -> list[tuple[int, str]]:
        return []  # a CSV file has none, and an .xlsx file that has any is never written

    @contextmanager
    def _writing(self) -> Iterator[None]:
        with explaining_errors("write", self.path), FileLock(self._lock_file(), timeout=60):  # which makes its folder
            yield

    @abstractmethod
    def _lock_file(self) -> Path: ...

    @abstractmethod
    def _version(self) -> object: ...

    @abstractmethod
    def _save(self, changes: Sequence[Change], drop: Sequence[str], version: object) -> None:
        """Makes all the changes or none, and drops tabs. The lock is held, and the workbook was last at `version`."""


def too_large(path: Path) -> UserError:
    return UserError(f"{path} holds over {MOST_BYTES // 2**20} MB. Remove the tabs or rows that are not needed.")


def refuse_name_clashes(path: Path, names: Iterable[str], tabs: Sequence[StyledTab]) -> None:
    """Refuses a tab whose name differs from another's only in case. Excel, Windows and macOS take them for one."""
    taken = {name.casefold(): name for name in names}
    for tab in tabs:
        if (other := taken.setdefault(tab.name.casefold(), tab.name)) != tab.name:
            raise UserError(
                f"Nothing was written to {path}. It needs a tab called {tab.name}, and already has {other}. "
                "Rename that one."
            )


def fingerprint(path: Path) -> tuple[int, int, int] | None:
    """Gives a value that changes whenever the file does."""
    if not path.exists():
        return None
    status = path.stat()
    return status.st_ino, status.st_size, status.st_mtime_ns


def strict_fingerprint(path: Path) -> object:
    """Gives a fingerprint that changes even if a program puts the file's time back, and also if it is only moved."""
    return fingerprint(path), path.exists() and path.stat().st_ctime_ns


@contextmanager
def explaining_errors(action: str, path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise UserError(
            f"Could not {action} {path}: {error.strerror or error}. "
            "Check the path and its permissions, and close the file if it is open elsewhere."
        ) from error


def check_folder(path: Path) -> None:
    """Raises the error that making a file in the folder would. The folder need not exist yet."""
    nearest = next(folder for folder in (path, *path.parents) if folder.exists())
    with explaining_errors("write", path), tempfile.TemporaryFile(dir=nearest):
        pass


def write_durably(path: Path, content: bytes, like: Path) -> None:
    """Writes a file that is about to replace `like`, with its permissions."""
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    if like.exists():
        path.chmod(like.stat().st_mode)
