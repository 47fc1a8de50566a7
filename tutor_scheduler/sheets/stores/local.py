"""What the two local stores share: the size limit, the lock, and errors in a person's words."""

import os
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock

from ...errors import UserError
from .changes import StyledTab

MOST_BYTES = 50 * 2**20


def too_large(path: Path) -> UserError:
    return UserError(f"{path} holds over {MOST_BYTES // 2**20} MB. Remove the tabs or rows that are not needed.")


def refuse_name_clashes(path: Path, names: Iterable[str], sheets: Sequence[StyledTab]) -> None:
    """Refuses a tab whose name differs from another's only in case. Excel, Windows and macOS take them for one."""
    taken = {name.casefold(): name for name in names}
    for sheet in sheets:
        if (other := taken.setdefault(sheet.name.casefold(), sheet.name)) != sheet.name:
            raise UserError(
                f"Nothing was written to {path}. It needs a tab called {sheet.name}, and already has {other}. "
                "Rename that one."
            )


def fingerprint(path: Path) -> tuple[int, int, int] | None:
    """Changes whenever the file does."""
    if not path.exists():
        return None
    status = path.stat()
    return status.st_ino, status.st_size, status.st_mtime_ns


@contextmanager
def explaining_errors(action: str, path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise UserError(
            f"Could not {action} {path}: {error.strerror or error}. "
            "Check the path and its permissions, and close the file if it is open elsewhere."
        ) from error


@contextmanager
def writing(path: Path, lock: Path) -> Iterator[None]:
    with explaining_errors("write", path), FileLock(lock, timeout=60):  # which also makes the lock's folder
        yield


def check_folder(path: Path) -> None:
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
