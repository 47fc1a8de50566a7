"""Keeps a read for a while, so that a crowd shares it and cannot use up a quota."""

import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Generic, TypeVar

T = TypeVar("T")


@dataclass
class TimedCache(Generic[T]):
    _kept: dict[Hashable, tuple[T, datetime]] = field(default_factory=dict)
    _version: Hashable = None
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def get(
        self,
        read: Callable[[], T],
        now: Callable[[], datetime],
        age: timedelta,
        version: Callable[[], Hashable] = lambda: None,
        key: Hashable = None,
    ) -> T:
        """Reads again unless the last read is younger than `age`, and `version` is as it was before that read."""
        with self._lock:
            if (current := version()) != self._version:
                self._kept, self._version = {}, current
            if key not in self._kept or now() - self._kept[key][1] >= age:
                self._kept[key] = read(), now()
            return self._kept[key][0]
