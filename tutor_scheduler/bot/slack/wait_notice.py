"""Asks someone to wait if their answer is slow to come, and never after it has come."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field


@dataclass
class WaitNotice:
    _lock: threading.RLock = field(default_factory=threading.RLock)
    _timer: threading.Timer | None = None

    def send_after(self, seconds: float, send: Callable[[], None]) -> None:
        def send_unless_called_off() -> None:
            with self._lock:  # so that an answer that is just ready follows it
                if self._timer:
                    send()

        self._timer = threading.Timer(seconds, send_unless_called_off)
        self._timer.daemon = True
        self._timer.start()

    def call_off(self) -> None:
        with self._lock:
            if self._timer:
                self._timer.cancel()
            self._timer = None
