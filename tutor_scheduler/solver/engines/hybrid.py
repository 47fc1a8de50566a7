"""The `hybrid` engine: the search finds and improves schedules, and the ILP proves what the search cannot.

OR-Tools takes most of a second to import, so that happens only once it is needed.
"""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cached_property
from threading import Event
from typing import TYPE_CHECKING

from ..floors import Floors
from ..problem import Deadline, Improved, Options, Problem, Verdict
from ..search import Search
from ..week import Schedule
from .counting_proofs import least_cost
from .tie_breaks import spread
from .until_done import improve_until_done
from .usual_time import TIE_BREAKS, most_seconds

if TYPE_CHECKING:
    from .ilp.engine import IlpEngine

QUICK_SWEEPS = 200
BUDGET_SWEEPS = 150  # for each budget of a bisection: what these reach, a quick try reaches with room to spare
PROVING = 0.6  # of the usual time, for the optimum of a small week
CLOSE = 1.01  # two costs in this ratio are as good as equal


@dataclass(frozen=True)
class HybridEngine:
    problem: Problem
    options: Options

    @cached_property
    def _search(self) -> Search:
        return Search(self.problem, self.options)

    @cached_property
    def _ilp(self) -> "IlpEngine":
        from .ilp.engine import IlpEngine

        return IlpEngine(self.problem, self.options)

    def try_quickly(self, floors: Floors, deadline: Deadline) -> Verdict:
        found = self._search.find(floors, deadline, sweeps=QUICK_SWEEPS)
        if found.legal is not None:
            return Verdict("feasible", found.legal)
        return Verdict("undecided", strained=found.strained)

    def try_harder(self, floors: Floors, quick_verdict: Verdict, deadline: Deadline) -> Verdict:
        """Races the search against the ILP on half of the cores each. The first to answer calls the other off."""
        answered = Event()
        race = replace(deadline, called_off=answered)
        half = replace(self.options, workers=max(1, self.options.workers // 2))

        def seek() -> Schedule | None:
            legal = Search(self.problem, replace(half, seed=half.seed + 1)).find(floors, race).legal
            if legal is not None:
                answered.set()
            return legal

        with ThreadPoolExecutor(1) as pool:
            seeking = pool.submit(seek)
            try:
                verdict = self._prove(floors, quick_verdict, half, race)
            finally:
                answered.set()
        return verdict if (legal := seeking.result()) is None else Verdict("feasible", legal)

    def _prove(self, floors: Floors, quick_verdict: Verdict, options: Options, deadline: Deadline) -> Verdict:
        from .ilp.proofs import decide, refute

        # A small proof takes a moment, and is not to be lost because the import used up this tier's time.
        moment = replace(deadline, at=Deadline.after(max(deadline.left / 2, min(0.5, options.time_limit / 6))).at)
        core = None if self.problem.small else refute(self.problem, floors, quick_verdict.strained, options, moment)
        if core is not None:
            return Verdict("infeasible", core=core)
        return decide(self.problem, floors, options, max(deadline, moment, key=lambda each: each.at))

    def approach(self, floors: Floors, deadline: Deadline) -> Schedule:
        return self._search.find(floors, deadline, sweeps=QUICK_SWEEPS).closest or self.problem.bare

    def cheapen(self, floors: Floors, start: Schedule, deadline: Deadline) -> Schedule:
        """Bisects on the budget, between a lower bound and the cost of the cheapest schedule so far."""
        if self.problem.small:
            return self._ilp.cheapen(floors, start, deadline)
        low, high = least_cost(self.problem, floors), self.problem.audit(start).cost
        rate = max(tutor.rate for tutor in self.problem.week.tutors)
        budget = min(int(low * CLOSE), high)  # promised hours are often nearly all of the cost
        while high > low * CLOSE + 1 and deadline.left:
            on_budget = self.problem.with_budget(budget)
            closest = Search(on_budget, self.options).find(floors, deadline.share(0.4), sweeps=BUDGET_SWEEPS).closest
            found = on_budget.audit(closest or on_budget.bare)
            if missing := found.hours_under(floors):
                # Paying for the hours that are missing is a better guess than the middle, if it is less.
                low = budget + 1
                budget = min((low + high) // 2, max(int(low * CLOSE), low + self.problem.week.cents(missing * rate)))
            else:
                start, high = found.schedule, found.cost
                budget = (low + high) // 2
        return start

    def improve(self, floors: Floors, start: Schedule, deadline: Deadline) -> Improved:
        exact, problem, options = Improved(start), self.problem, self.options
        if self.problem.small:
            start = self._search.improve(floors, deadline.share(0.1), start, QUICK_SWEEPS).closest or start
            exact = self._ilp.optimise(floors, start, deadline.share(0.4, most_seconds(problem, options, PROVING)))
            if exact.optimal:
                return exact
        has_cuts = any(floors.get(floor, 0) < need for floor, need in self.problem.wanted.items() if floor.tutor >= 0)
        searching = deadline.share(0.97 if has_cuts else 1)
        if options.stop_when_done:
            best = improve_until_done(self._search, floors, exact.schedule, searching)
        else:
            best = self._search.improve(floors, searching, exact.schedule).closest or start
        if has_cuts:
            best = spread(problem, floors, best, deadline.share(1, most_seconds(problem, options, TIE_BREAKS)))
        return replace(exact, schedule=best)
