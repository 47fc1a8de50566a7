"""Failures that a test schedules for coming calls."""

import threading
from collections.abc import Callable
from dataclasses import dataclass

KINDS = (409, 429, 500, 502, "drop_before", "drop_after", "hold_after")


@dataclass(frozen=True)
class Refusal:
    """Slack answers HTTP 200 with this error name, and the call has no effect."""

    name: str


@dataclass
class Fault:
    kind: int | str | Refusal | Callable
    nth: int
    matching: str | Callable
    times: float
    retry_after: int
    seen: int = 0
    fired: int = 0

    def strikes(self, call):
        if not (self.matching(call) if callable(self.matching) else self.matching in call.method):
            return False
        self.seen += 1
        return self.seen >= self.nth and self.fired < self.times


class Faults:
    def __init__(self):
        self._faults = []
        self._released = threading.Event()

    def add(self, kind, *, nth=1, matching="", times=1, retry_after=1):
        """Fail `times` calls in a row, from the `nth` one that matches, counting from now.

        `matching` is part of a method's name, or a predicate on the `Call`. `kind` is one of:

        - 409 (Google only), 429, 500 or 502 (an HTML page), with no effect;
        - "drop_before" or "drop_after": the connection closes before or after the call takes effect;
        - "hold_after": the call takes effect, and its answer waits for `release()`;
        - a `Refusal`;
        - a function, run just before the call is served, to play somebody else getting there first.
        """
        if kind not in KINDS and not callable(kind) and not isinstance(kind, Refusal):
            raise ValueError(f"A fault is a function or one of {KINDS}, not {kind!r}")
        self._faults.append(Fault(kind, nth, matching, times, retry_after))
        return self._faults[-1]

    def clear(self):
        self._faults = []

    def release(self):
        """Let the answers that are held now go."""
        released, self._released = self._released, threading.Event()
        released.set()

    def next_release(self):
        return self._released

    def take(self, call):
        # Every fault counts the call, though only the first that is due fires.
        due = [fault for fault in self._faults if fault.strikes(call)]
        if not due:
            return None
        due[0].fired += 1
        return due[0]
