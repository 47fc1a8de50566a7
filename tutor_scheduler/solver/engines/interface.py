"""What the ladder asks of an engine, and which one it gets. Each is heavy, and is imported only when chosen."""

from collections.abc import Callable
from importlib import import_module
from typing import Protocol

from ..floors import Floors
from ..problem import Deadline, Improved, Options, Problem, Verdict
from ..result import Progress
from ..week import Schedule


class Engine(Protocol):
    """A way to find schedules.

    The fixed shifts must be within the budget. Every schedule given back keeps the rules that no tier relaxes.
    """

    @property
    def problem(self) -> Problem: ...

    def try_quickly(self, floors: Floors, deadline: Deadline) -> Verdict:
        """Decides whether the floors can hold, if that is easy."""

    def try_harder(self, floors: Floors, quick_verdict: Verdict, deadline: Deadline) -> Verdict:
        """Tries everything on floors that a quick try left undecided."""

    def approach(self, floors: Floors, deadline: Deadline) -> Schedule:
        """Finds a schedule with few tutor-hours missing from the floors."""

    def cheapen(self, floors: Floors, start: Schedule, deadline: Deadline) -> Schedule:
        """Finds the cheapest schedule within the floors, whatever its score."""

    def improve(self, floors: Floors, start: Schedule, deadline: Deadline) -> Improved:
        """Seeks the fewest tutor-hours missing from the floors, if `start` misses any, and then the best merit."""


def engine_for(problem: Problem, options: Options) -> Engine:
    if options.engine == "ilp":
        from .ilp.engine import IlpEngine

        return IlpEngine(problem, options)
    from .hybrid import HybridEngine

    return HybridEngine(problem, options)


def get_ready(options: Options, tell: Callable[[Progress], None]) -> None:
    """Does the one-off work that the time limit leaves out."""
    if options.engine == "hybrid":
        tell(Progress((), "Loading the search (slow only the first time)"))
        from ..search import warm_up

        warm_up()
    else:
        import_module(f"{__package__}.ilp.engine")  # loading OR-Tools could use up a short limit
