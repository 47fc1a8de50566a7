"""A linear program over binary variables, and two solvers that are handed exactly the same one."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import NamedTuple

from ortools.sat.python import cp_model

from tutor_scheduler.solver.problem import Deadline, Options

Ones = frozenset[int]  # a solution, as the variables that are 1


class AtMost(NamedTuple):
    terms: Mapping[int, int]  # each variable's coefficient
    most: int


@dataclass(frozen=True)
class Program:
    variables: int
    rows: Sequence[AtMost]
    maximise: Collection[int] = ()  # the sum of these; with none, any solution will do
    hint: Ones | None = None


class Ending(NamedTuple):
    infeasible: bool
    bound: float | None


# A solver calls its last argument with each better solution.
Solver = Callable[[Program, Options, Deadline, Callable[[Ones], None]], Ending]


def cp_sat(program: Program, options: Options, deadline: Deadline, found: Callable[[Ones], None]) -> Ending:
    model = cp_model.CpModel()
    variables = [model.new_bool_var("") for _ in range(program.variables)]
    for terms, most in program.rows:
        model.add(cp_model.LinearExpr.weighted_sum([variables[n] for n in terms], list(terms.values())) <= most)
    if program.maximise:
        model.maximize(cp_model.LinearExpr.sum([variables[n] for n in program.maximise]))
    if program.hint is not None:
        for n, variable in enumerate(variables):
            model.add_hint(variable, n in program.hint)

    class Watcher(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            found(frozenset(n for n, value in enumerate(self.response_proto.solution) if value))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = deadline.left
    solver.parameters.num_workers = options.workers
    solver.parameters.random_seed = options.seed
    solver.parameters.catch_sigint_signal = False
    status = solver.solve(model, Watcher())
    solved = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return Ending(status == cp_model.INFEASIBLE, solver.best_objective_bound if solved else None)


def scip(program: Program, options: Options, deadline: Deadline, found: Callable[[Ones], None]) -> Ending:
    """Solves with SCIP, whose branch and bound runs on one core."""
    from ortools.math_opt.python import mathopt  # late, so that it is no part of CP-SAT's time and memory

    model = mathopt.Model()
    variables = [model.add_binary_variable() for _ in range(program.variables)]
    for terms, most in program.rows:
        row = model.add_linear_constraint(ub=most)
        for n, coefficient in terms.items():
            row.set_coefficient(variables[n], coefficient)
    model.maximize(mathopt.fast_sum(variables[n] for n in program.maximise))
    hints = []
    if program.hint is not None:
        hints.append(mathopt.SolutionHint({variable: n in program.hint for n, variable in enumerate(variables)}))

    def report(values: Mapping[mathopt.Variable, float]) -> mathopt.CallbackResult:
        found(frozenset(variable.id for variable, value in values.items() if value > 0.5))
        return mathopt.CallbackResult()

    result = mathopt.solve(
        model,
        mathopt.SolverType.GSCIP,
        params=mathopt.SolveParameters(time_limit=timedelta(seconds=deadline.left), random_seed=options.seed),
        model_params=mathopt.ModelSolveParameters(solution_hints=hints),
        callback_reg=mathopt.CallbackRegistration(events={mathopt.Event.MIP_SOLUTION}),
        cb=lambda data: report(data.solution or {}),
    )
    if not result.has_primal_feasible_solution():
        return Ending(result.termination.reason == mathopt.TerminationReason.INFEASIBLE, None)
    report(result.variable_values())  # a solution from presolve reaches no callback
    return Ending(infeasible=False, bound=min(result.best_objective_bound(), len(program.maximise)))
