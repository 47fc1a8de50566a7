"""A piece of work for the solver, in a form that can cross to a child process."""

import pkgutil
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

from ...solver.problem import Options
from ...solver.result import Progress

T = TypeVar("T")
OnProgress = Callable[[Progress], None]


@dataclass(frozen=True)
class Job(Generic[T]):
    """A call that gives a T. Its function is named, not imported, so that the bot itself never loads an engine."""

    function: str  # as "module:name"
    arguments: tuple[object, ...] = ()
    options: Options | None = None
    searches: bool = False  # whether it is sure to load the compiled search

    def call(self, on_progress: OnProgress | None) -> T:
        """Calls the function here, with the arguments, and then the options and the callback if there are any."""
        optional = [each for each in (self.options, on_progress) if each is not None]
        result: T = pkgutil.resolve_name(self.function)(*self.arguments, *optional)
        return result


class Solver(Protocol):
    def run(self, job: Job[T], on_progress: OnProgress | None = None) -> T: ...

    def standing_by(self) -> AbstractContextManager[None]:
        """Loads the search while the caller reads the week that it will solve. Nothing is kept afterwards."""
