"""Reads tabs that may have a million rows, and keeps them while they are unchanged."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import Any, ClassVar, Protocol, runtime_checkable

from .workbook import Snapshot, Workbook

# In a store that does not show every edit: how often to look for one, and how long a read may serve at most.
BETWEEN_LOOKS, LONGEST_KEPT = timedelta(minutes=1), timedelta(hours=2)


@dataclass(frozen=True)
class LargeRead:
    snapshot: Snapshot  # whose rows are packed
    read_at: datetime
    is_certain: bool = True  # or else a cell may have been edited since it was read
    worked_out: dict[Hashable, Any] = field(default_factory=dict)  # for its reader to keep results for just as long


@runtime_checkable
class ReadsLargeTabs(Protocol):
    def read_large(self, names: Sequence[str], now: datetime, *, recent_will_do: bool) -> LargeRead: ...


def read_large(workbook: Workbook, names: Sequence[str], now: datetime, *, recent_will_do: bool) -> LargeRead:
    """Gives some tabs as they are now, or if `recent_will_do`, as they were lately and still seem to be.

    Raises TooLongError if one is over a limit.
    """
    if isinstance(workbook, ReadsLargeTabs):
        return workbook.read_large(names, now, recent_will_do=recent_will_do)
    return LargeRead(packed(workbook.read(lambda name: name in names)), now)


def packed(snapshot: Snapshot) -> Snapshot:
    from .packed_rows import pack  # with numpy, which a workbook without a long tab never needs

    tabs = {name: replace(tab, rows=pack(name, tab.rows)) for name, tab in snapshot.tabs.items()}
    return replace(snapshot, tabs=tabs)


@dataclass
class _Kept:
    last: tuple[Sequence[str], LargeRead] | None = None  # with the names that were asked for
    looked_at: datetime | None = None  # when it last seemed unchanged
    reading: threading.Lock = field(default_factory=threading.Lock)


@dataclass(frozen=True)
class KeepsLargeTabs(ABC):
    """The part of a store that keeps its last large read, for all the threads of a process."""

    shows_every_edit: ClassVar[bool] = True  # to `_seems_unchanged`
    _kept: _Kept = field(default_factory=_Kept, init=False, compare=False, repr=False)

    def read_large(self, names: Sequence[str], now: datetime, *, recent_will_do: bool) -> LargeRead:
        kept, last = self._kept, self._kept.last
        if found := self._still_good(names, now, recent_will_do=recent_will_do):
            return found
        with kept.reading:  # a crowd waits for one read
            if kept.last is not last and (found := self._still_good(names, now, recent_will_do=recent_will_do)):
                return found
            try:
                found = LargeRead(self._read_packed(names), now)
            except BaseException:
                kept.last = None
                raise
            if kept.last and kept.last[1].snapshot.tabs == found.snapshot.tabs:
                found = replace(found, worked_out=kept.last[1].worked_out)
            kept.last, kept.looked_at = (names, found), now
            return found

    def _still_good(self, names: Sequence[str], now: datetime, *, recent_will_do: bool) -> LargeRead | None:
        kept = self._kept
        asked_for, found = kept.last or ((), None)
        if found is None or asked_for != names:
            return None
        if self.shows_every_edit:
            return found if self._seems_unchanged(found.snapshot) else None
        if not recent_will_do or not timedelta(0) <= now - found.read_at < LONGEST_KEPT:
            return None
        if kept.looked_at is None or now - kept.looked_at >= BETWEEN_LOOKS:
            if not self._seems_unchanged(found.snapshot):
                return None
            kept.looked_at = now
        return replace(found, is_certain=False)

    @abstractmethod
    def _read_packed(self, names: Sequence[str]) -> Snapshot:
        """Reads tabs without ever holding all their rows as text. Its version serves only `_seems_unchanged`."""

    @abstractmethod
    def _seems_unchanged(self, snapshot: Snapshot) -> bool:
        """Says, at little cost, whether those tabs are still as they were."""
