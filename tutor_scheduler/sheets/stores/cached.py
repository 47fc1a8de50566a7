"""One workbook as the threads of a process share it, so that they neither use up a quota nor undo each other."""

import threading
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import NamedTuple

from .applying import after_changes
from .changes import Change, EditRows, StyledTab, tab_of
from .workbook import ConflictError, Snapshot, Workbook

WRITES_REMEMBERED = 200


class _CachedRead(NamedTuple):
    snapshot: Snapshot
    read_at: datetime
    asked: Callable[[str], bool]  # for which tabs; a chart is asked for in vain


class _Write(NamedTuple):
    before: object  # the workbook's version
    after: object
    tabs: set[str]
    adds_a_tab: bool


@dataclass
class CachedWorkbook:
    """Keeps the last read for other threads to use, and makes their writes take turns."""

    workbook: Workbook
    now: Callable[[], datetime]
    write_lock: threading.RLock = field(
        default_factory=threading.RLock
    )  # hold it to keep the process's other writes out
    _cached: _CachedRead | None = None
    _writes: deque[_Write] = field(default_factory=lambda: deque(maxlen=WRITES_REMEMBERED))
    _write_attempts: int = 0
    _reading: threading.Lock = field(default_factory=threading.Lock)
    _caching: threading.Lock = field(default_factory=threading.Lock)

    def read(self, wanted: Callable[[str], bool], age: timedelta) -> Snapshot:
        """Gives at least the wanted tabs, as they were read within `age`, with this process's writes since.

        While such a read is at hand, this waits for no other read or write.
        """
        if snapshot := self._recent(wanted, age):
            return snapshot
        with self._reading:  # a crowd waits for one read
            if snapshot := self._recent(wanted, age):
                return snapshot
            attempts, snapshot = self._write_attempts, self.workbook.read(wanted)
            with self._caching:
                if attempts == self._write_attempts:  # else a write may have come too late to be in it
                    self._cached = _CachedRead(snapshot, self.now(), wanted)
            return snapshot

    def write(self, basis: Snapshot, changes: Sequence[Change]) -> None:
        """Writes as `Workbook.write` does, but this process's writes to tabs that `basis` lacks are no conflict."""
        with self.write_lock:
            before = self._version_now(basis)
            cached, updated = self._cached, None
            try:
                version = self.workbook.write(replace(basis, version=before), changes)
                adds_a_tab = any(isinstance(change, StyledTab) for change in changes)
                self._writes.append(_Write(before, version, {*map(tab_of, changes)}, adds_a_tab))
                # Another snapshot's row numbers may not fit the cached one, if someone edited by hand between the two.
                if cached and cached.snapshot is basis and _is_predictable(basis, changes):
                    updated = cached._replace(snapshot=replace(after_changes(basis, changes), version=version))
            finally:
                with self._caching:
                    self._cached, self._write_attempts = updated, self._write_attempts + 1

    def _recent(self, wanted: Callable[[str], bool], age: timedelta) -> Snapshot | None:
        cached = self._cached
        if cached is None or not timedelta(0) <= self.now() - cached.read_at < age:
            return None
        return cached.snapshot if all(map(cached.asked, filter(wanted, cached.snapshot.names))) else None

    def _version_now(self, basis: Snapshot) -> object:
        """Gives the version that `basis` would have if it were read again, or raises if its cells would differ."""
        version = basis.version
        for write in self._writes:
            if write.before == version != write.after:
                if write.adds_a_tab or not write.tabs.isdisjoint(basis.tabs):
                    raise ConflictError
                version = write.after
        return version


def _is_predictable(basis: Snapshot, changes: Sequence[Change]) -> bool:
    """Says whether the cells after a write can be known without reading them.

    Stores differ on where a row is added to a tab that ends in an empty one, and on whether that is read.
    """
    edited = {change.tab for change in changes if isinstance(change, EditRows)}
    tabs = [tab for each in (basis, after_changes(basis, changes)) for name, tab in each.tabs.items() if name in edited]
    return all(any(tab.rows[-1]) for tab in tabs if tab.rows)
