"""Runs CP-SAT on a model, within the model's deadline."""

from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass

from ortools.sat.python import cp_model

from ...problem import Deadline, Options, Outcome
from ...week import Schedule
from .model import Model

POLL_SECONDS = 0.02  # between looks at a deadline that may be called off


@dataclass(frozen=True)
class CpSatResult:
    outcome: Outcome
    schedule: Schedule | None = None
    optimal: bool = False
    value: int = 0  # of the objective
    bound: float | None = None


class StopAt(cp_model.CpSolverSolutionCallback):
    """Ends the solve at the first schedule in which an expression is high enough."""

    def __init__(self, measure: cp_model.LinearExprT, enough: float) -> None:
        super().__init__()
        self.measure, self.enough = measure, enough

    def on_solution_callback(self) -> None:
        if self.value(self.measure) >= self.enough:
            self.stop_search()


def run_cp_sat(
    model: Model, options: Options, deadline: Deadline, stop: StopAt | None = None, *, proving: bool = True
) -> CpSatResult:
    """Solves a model. Without `proving` it skips the linear relaxation, which finds sooner but bounds nothing."""
    solver = _solver(options, deadline, proving=proving)
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solver.solve, model.cp, stop)
        try:
            while wait([solving], POLL_SECONDS).not_done:
                if not deadline.left:
                    solver.stop_search()
        finally:
            solver.stop_search()  # or Ctrl-C would wait for the time limit
    status = solving.result()
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return CpSatResult("infeasible" if status == cp_model.INFEASIBLE else "undecided")
    optimal = status == cp_model.OPTIMAL
    # Every objective is a whole number, but CP-SAT gives floats that may be a hair off.
    value, bound = round(solver.objective_value), round(solver.best_objective_bound)
    return CpSatResult("feasible", model.schedule(solver), optimal, value, bound)


def _solver(options: Options, deadline: Deadline, *, proving: bool) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.max_time_in_seconds = deadline.left
    parameters.num_workers = options.workers
    parameters.random_seed = options.seed % 2**31
    parameters.catch_sigint_signal = False
    # The model is already tight: these steps cost seconds and remove little.
    parameters.cp_model_probing_level = 0
    parameters.symmetry_level = 0
    parameters.max_presolve_iterations = 1
    parameters.linearization_level = 2 if proving else 0  # only level 2 puts the rest rule in the relaxation
    if options.workers <= 4:
        parameters.subsolvers.append("max_lp" if proving else "no_lp")
    return solver
