"""The search as its callers see it."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from math import inf
from zoneinfo import ZoneInfo

import numpy as np

from ..calendar import Calendar
from ..floors import Floor, Floors
from ..problem import Deadline, Options, Problem
from ..week import Schedule, Tutor, Week
from .adaptive_penalties import FIRST_PENALTY
from .annealing import for_floors, for_score, for_thrift
from .arrays import HourFlags, Instance, Parameters
from .chain import Chain
from .packing import PackedProblem
from .restarts import Restarts


@dataclass(frozen=True)
class Found:
    legal: Schedule | None  # the best by `Audit.merit` that keeps every rule and the floors
    # Keeps every rule that no tier relaxes, with the fewest tutor-hours under the floors.
    # None only if the fixed shifts alone exceed the budget.
    closest: Schedule | None
    strained: tuple[Floor, ...] = ()  # when nothing is legal: the floors that stayed broken or contested, worst first


class Search:
    """Simulated annealing on one problem. Bounded by `sweeps` as well as time, one seed gives one schedule."""

    def __init__(self, problem: Problem, options: Options) -> None:
        self.problem, self.options = problem, options
        self.random = np.random.default_rng(options.seed % 2**64)
        self.packed = PackedProblem(problem, self.random)

    def find(
        self, floors: Floors, deadline: Deadline, start: Schedule | None = None, sweeps: int | None = None
    ) -> Found:
        """Seeks any schedule in which the floors hold, and returns as soon as it has one."""
        return self._run(floors, deadline, start, sweeps, for_floors, enough=0)

    def improve(
        self, floors: Floors, deadline: Deadline, start: Schedule | None = None, sweeps: int | None = None
    ) -> Found:
        """Seeks the best score, and never returns worse than a legal start."""
        return self._run(floors, deadline, start, sweeps, for_score, self.options.enough(self.problem.week))

    def economise(self, floors: Floors, deadline: Deadline, start: Schedule, sweeps: int) -> Found:
        """Seeks as good a score with fewer hours, where that takes several tutors to change at once."""
        return self._run(floors, deadline, start, sweeps, for_thrift, enough=inf)

    def _run(
        self,
        floors: Floors,
        deadline: Deadline,
        start: Schedule | None,
        sweeps: int | None,
        params_at: Callable[[Instance, float], Parameters],
        enough: float,
    ) -> Found:
        packed = self.packed
        if packed.fixed_cost > packed.instance.budget:
            return Found(legal=None, closest=None)
        tallies = packed.tallies_under(floors)

        def new_chain(working: HourFlags | None) -> Chain:
            return Chain(packed, tallies, int(self.random.integers(2**63)), working)

        flags = None if start is None else packed.flags(start)
        unpackable = start if flags is not None and packed.schedule(flags) != start else None
        workers, work = max(1, self.options.workers), inf if sweeps is None else sweeps
        best = Restarts(new_chain, params_at, float(enough), workers, deadline, work).best(flags)
        schedule = packed.schedule(best.state.best)
        if unpackable is not None and self._beats(unpackable, schedule, floors):
            return Found(unpackable, unpackable)
        return Found(schedule, schedule) if best.legal else Found(None, schedule, self._strained(best, floors))

    def _beats(self, start: Schedule, found: Schedule, floors: Floors) -> bool:
        """Says whether a start that the arrays cannot hold, such as a hand edit, is legal and better than `found`."""
        given, other = self.problem.audit(start), self.problem.audit(found)
        return not (given.breaches or given.under(floors)) and (bool(other.under(floors)) or given.merit > other.merit)

    def _strained(self, chain: Chain, floors: Floors) -> tuple[Floor, ...]:
        """Lists the floors that the closest schedule breaks, and then those whose penalty had to rise."""
        tallies = chain.state.tallies[[self.packed.index(floor) for floor in floors]]
        missing, penalty = np.maximum(0, tallies["floor"] - tallies["count"]), tallies["penalty"]
        names = list(floors)
        return tuple(names[n] for n in np.lexsort((-penalty, -missing)) if missing[n] or penalty[n] > FIRST_PENALTY)


def warm_up() -> None:
    """Compiles the search, or loads it from the cache."""
    tutor = Tutor("", "", rate=0, min_hours=0, max_hours=3, topics=frozenset(), available=frozenset(range(3)))
    week = Week(Calendar(date(2024, 1, 1), ZoneInfo("UTC")), (tutor,))
    Search(Problem(week), Options(workers=1)).improve({}, Deadline(inf), sweeps=1)
