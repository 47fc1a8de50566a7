"""Puts off a command's housekeeping until it has given all its output."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_waiting: ContextVar[list[Callable[[], None]]] = ContextVar("waiting")


def afterwards(chore: Callable[[], None]) -> None:
    """Does a chore when the command ends, even in an error. Outside a command it is done at once."""
    if (waiting := _waiting.get(None)) is None:
        chore()
    else:
        waiting.append(chore)


@contextmanager
def doing_chores_afterwards() -> Iterator[None]:
    waiting: list[Callable[[], None]] = []
    token = _waiting.set(waiting)
    try:
        yield
    finally:
        _waiting.reset(token)
        for chore in waiting:
            sys.stdout.flush()
            chore()
