"""Asks CP-SAT the two questions: can these floors hold, and what is the best schedule within them?"""

from dataclasses import dataclass
from math import ceil

from ortools.sat.python import cp_model

from ..floors import Floors
from ..problem import Deadline, Improved, Options, Problem, Verdict
from ..week import Schedule
from .model import whole_model
from .objective import Objective

SOLVED = (cp_model.OPTIMAL, cp_model.FEASIBLE)


def new_solver(options: Options, deadline: Deadline) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = deadline.left
    solver.parameters.num_workers = options.workers
    solver.parameters.random_seed = options.seed % 2**31
    solver.parameters.catch_sigint_signal = False
    # The model is already tight: these steps cost seconds and remove little.
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.symmetry_level = 0
    solver.parameters.max_presolve_iterations = 1
    return solver


class _StopAtCoverage(cp_model.CpSolverSolutionCallback):
    def __init__(self, met: cp_model.LinearExpr, enough: int) -> None:
        super().__init__()
        self.met, self.enough = met, enough

    def on_solution_callback(self) -> None:
        if self.value(self.met) >= self.enough:
            self.stop_search()


@dataclass(frozen=True)
class IlpEngine:
    problem: Problem
    options: Options

    def decide(self, floors: Floors, deadline: Deadline) -> Verdict:
        model = whole_model(self.problem, floors)
        solver = new_solver(self.options, deadline)
        status = solver.solve(model.cp)
        if status in SOLVED:
            return Verdict("feasible", model.schedule(solver))
        return Verdict("infeasible" if status == cp_model.INFEASIBLE else "undecided")

    def improve(self, floors: Floors, start: Schedule, deadline: Deadline) -> Improved:
        model = whole_model(self.problem, floors)
        model.hint(start)
        objective = Objective(model, floors, self.problem.audit(start))
        model.cp.maximize(objective.score)
        solver = new_solver(self.options, deadline)
        share = self.options.stop_at_coverage
        stop = None if share is None else _StopAtCoverage(objective.met, ceil(share * len(model.week.targets) - 1e-9))
        status = solver.solve(model.cp, stop)
        if status not in SOLVED:
            return Improved(start)
        best, bound = model.schedule(solver), solver.best_objective_bound / objective.scale
        if status != cp_model.OPTIMAL:
            return Improved(best, bound=bound)

        settled = objective.score
        for tie_break in (objective.evenness, objective.fullness, objective.thrift):
            model.cp.add(settled >= solver.value(settled))
            model.cp.clear_hints()  # type: ignore[no-untyped-call]
            model.hint(best)
            settled = tie_break()
            model.cp.maximize(settled)
            solver = new_solver(self.options, deadline.share(0.5))
            if solver.solve(model.cp) not in SOLVED:
                break
            best = max(best, model.schedule(solver), key=lambda schedule: self.problem.audit(schedule).merit)
        return Improved(best, optimal=True, bound=bound)
