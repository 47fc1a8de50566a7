"""The search as its callers see it: rounds of annealing, on as many threads as it is given."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import date
from math import ceil, inf
from threading import Event
from zoneinfo import ZoneInfo

import numpy as np

from ..calendar import Calendar
from ..floors import Floor, Floors
from ..problem import Deadline, Options, Problem
from ..week import Schedule, Tutor, Week
from . import climates
from .arrays import Climate, Layout
from .chain import Chain
from .packing import Packed

FIRST_ROUND = 100  # sweeps


@dataclass(frozen=True)
class Found:
    legal: Schedule | None  # the best by `Audit.merit` that keeps every rule and the floors
    # Keeps every rule that no tier relaxes, with the fewest tutor-hours under the floors.
    # None only if the fixed shifts alone exceed the budget.
    closest: Schedule | None
    strained: tuple[Floor, ...] = ()  # when nothing is legal: the floors that stayed broken or contested, worst first


class Search:
    """With `sweeps`, a run is bounded by work as well as time, and one seed then gives one schedule."""

    def __init__(self, problem: Problem, options: Options) -> None:
        self.problem, self.options = problem, options
        self.random = np.random.default_rng(options.seed % 2**64)
        self.packed = Packed(problem, self.random)

    def find(
        self, floors: Floors, deadline: Deadline, start: Schedule | None = None, sweeps: int | None = None
    ) -> Found:
        """Aimed at feasibility: returns as soon as the floors hold."""
        return self._run(floors, deadline, start, sweeps, climates.seeking, 0)

    def improve(
        self, floors: Floors, deadline: Deadline, start: Schedule | None = None, sweeps: int | None = None
    ) -> Found:
        """The best score, and never worse than a legal start."""
        share = self.options.stop_at_coverage
        enough = inf if share is None else ceil(share * len(self.problem.week.targets) - 1e-9)
        return self._run(floors, deadline, start, sweeps, climates.annealing, enough)

    def _run(
        self,
        floors: Floors,
        deadline: Deadline,
        start: Schedule | None,
        sweeps: int | None,
        weather: Callable[[Layout, float], Climate],
        enough: float,
    ) -> Found:
        packed, layout = self.packed, self.packed.layout
        if packed.fixed_cost > layout.budget:
            return Found(None, None)
        tallies, tutors = packed.tallies_under(floors), len(layout.tutors)
        chains = [Chain(packed, tallies, int(seed)) for seed in self.random.integers(2**63, size=self.options.workers)]
        if start is not None:
            flags = packed.flags(start)
            for chain in chains:
                chain.adopt(flags)
        done = Event()

        def anneal(chain: Chain, length: float) -> None:
            began, left, taken = time.monotonic(), deadline.left, 0
            while not (chain.legal and chain.totals["best_met"] >= enough):
                by_time = 1.0 if not deadline.left else 0.0 if sweeps else (time.monotonic() - began) / left
                progress = max(taken / (length * tutors), by_time)
                if progress >= 1 or done.is_set():
                    return
                turns = int(min(4000, length * tutors / 20 + 1))
                chain.run(weather(layout, progress)._replace(enough=float(enough)), turns)
                taken += turns
            if sweeps is None:
                done.set()

        def walk(chain: Chain) -> None:
            length, spent, agreed = float(FIRST_ROUND), 0.0, 0
            while tutors and agreed < 4 and deadline.left and spent < (sweeps or inf) and not done.is_set():
                began, before = time.monotonic(), chain.standing
                anneal(chain, min(length, (sweeps or inf) - spent))
                chain.polish(climates.polishing(layout), lambda: deadline.left > 0)
                if chain.legal and chain.totals["best_met"] >= enough:
                    return
                agreed = agreed + 1 if chain.legal and chain.standing == before else 0
                spent, length = spent + length, length * (4 if enough else 2)
                if enough and sweeps is None and (time.monotonic() - began) * 40 > deadline.left:
                    length = inf
            chain.polish(climates.polishing(layout), lambda: deadline.left > 0)

        with ThreadPoolExecutor(len(chains)) as pool:
            list(pool.map(walk, chains))
        best = max(chains, key=lambda chain: chain.standing)
        schedule = packed.schedule(best.state.best)
        if best.legal:
            return Found(schedule, schedule)
        penalties = np.mean([chain.state.tallies["penalty"] for chain in chains], axis=0)
        ends = best.state.tallies
        strain = {
            f: (bool(ends["count"][n := packed.index(f)] < need), float(penalties[n])) for f, need in floors.items()
        }
        strained = sorted((f for f in floors if strain[f] > (False, 3.0)), key=lambda f: strain[f], reverse=True)
        return Found(None, schedule, tuple(strained))


def warm_up() -> None:
    """Compiles the search, or loads it from the cache."""
    tutor = Tutor("", "", 0, 0, 3, frozenset(), frozenset(range(3)))
    week = Week(Calendar(date(2024, 1, 1), ZoneInfo("UTC")), (tutor,))
    Search(Problem(week), Options(workers=1)).improve({}, Deadline(inf), sweeps=1)
