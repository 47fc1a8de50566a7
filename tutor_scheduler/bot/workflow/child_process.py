"""Runs each solve in a child process, so that a stuck one can be ended and its memory is given back."""

import multiprocessing
import os
import pkgutil
import signal
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from multiprocessing.connection import Connection
from typing import Any, Protocol, cast

from ...errors import UserError
from ...sheets.inputs.history.expected_demand import ExpectedDemand
from ...solver.audit import Audit
from ...solver.problem import Deadline, Options
from ...solver.repair.result import Repairs, WeekToRepair
from ...solver.result import BudgetPoint, Progress, Result
from ...solver.simulation.result import SimulationResult
from ...solver.week import Week
from ..logs import trace

OnProgress = Callable[[Progress], None]


class Solver(Protocol):
    def solve(self, week: Week, options: Options, tell: OnProgress) -> Result: ...

    def budget_curve(self, week: Week, options: Options, tell: OnProgress) -> list[BudgetPoint]: ...

    def repair(self, week: Week, published: WeekToRepair, options: Options, tell: OnProgress) -> Repairs: ...

    def solve_for_students(
        self, week: Week, expected_demand: ExpectedDemand, options: Options, tell: OnProgress
    ) -> Result: ...

    def simulate(
        self, found: Audit, expected_demand: ExpectedDemand, seed: int, surges: Sequence[float], tell: OnProgress
    ) -> list[SimulationResult]: ...


class StoppedError(UserError):
    """The bot is shutting down."""


@dataclass
class ChildSolver:
    """One solve at a time. Functions are named, not imported, so that this process never loads an engine."""

    workers: int | None = None  # else every core
    grace: float = 300  # seconds beyond the time limit, for start-up, compilation and explanations
    stopping: threading.Event = field(default_factory=threading.Event)
    _turn: threading.Lock = field(default_factory=threading.Lock)

    def solve(self, week: Week, options: Options, tell: OnProgress) -> Result:
        return cast(Result, self._solve("tutor_scheduler.solver.ladder:solve", options, tell, week))

    def budget_curve(self, week: Week, options: Options, tell: OnProgress) -> list[BudgetPoint]:
        return cast(list[BudgetPoint], self._solve("tutor_scheduler.solver.budget:budget_curve", options, tell, week))

    def repair(self, week: Week, published: WeekToRepair, options: Options, tell: OnProgress) -> Repairs:
        return cast(Repairs, self._solve("tutor_scheduler.solver.repair.solve:repair", options, tell, week, published))

    def solve_for_students(
        self, week: Week, expected_demand: ExpectedDemand, options: Options, tell: OnProgress
    ) -> Result:
        function, students = (
            "tutor_scheduler.solver.simulation.solve_for_students:solve_for_students",
            expected_demand.forecast.students,
        )
        return cast(Result, self._solve(function, options, tell, week, students, expected_demand.service))

    def simulate(
        self, found: Audit, expected_demand: ExpectedDemand, seed: int, surges: Sequence[float], tell: OnProgress
    ) -> list[SimulationResult]:
        given = found.week, found.schedule, expected_demand.forecast.students, expected_demand.service, seed, surges
        return cast(
            list[SimulationResult],
            self.call("tutor_scheduler.solver.simulation.simulate:simulate_each", given, 0, tell),
        )

    def warm_up(self) -> None:
        self.call("tutor_scheduler.solver.search:warm_up", (), 0)

    def _solve(self, function: str, options: Options, tell: OnProgress, *given: object) -> object:
        options = replace(options, workers=self.workers or options.workers)
        return self.call(function, (*given, options), 2 * options.time_limit, tell)

    def call(self, function: str, arguments: tuple[Any, ...], seconds: float, tell: OnProgress | None = None) -> object:
        context = multiprocessing.get_context("spawn")
        with self._turn:
            answers, outlet = context.Pipe(duplex=False)
            child = context.Process(target=_work, args=(outlet, function, arguments, tell is not None))
            child.start()
            outlet.close()
            try:
                return self._answer(answers, Deadline.after(seconds + self.grace), tell)
            finally:
                child.kill()
                child.join()
                answers.close()

    def _answer(self, answers: Connection, deadline: Deadline, tell: OnProgress | None) -> object:
        while deadline.left and not self.stopping.is_set():
            if not answers.poll(0.1):
                continue
            try:
                message = answers.recv()
            except (EOFError, OSError):
                raise UserError(
                    "The solver was killed, most likely for lack of memory. "
                    "Give the host more memory, or set SOLVER_WORKERS to 1."
                ) from None
            if isinstance(message, UserError):
                raise message
            if not (tell and isinstance(message, Progress)):
                return message
            tell(message)
        if self.stopping.is_set():
            raise StoppedError("The bot is restarting. Please try again in a minute.")
        raise UserError("The solver ran far past its time limit and was stopped. Try again, or give the host more CPU.")


def _work(outlet: Connection, function: str, arguments: tuple[Any, ...], tells: bool) -> None:
    for number in (signal.SIGINT, signal.SIGTERM):  # a host signals every process, and the parent ends this one
        signal.signal(number, signal.SIG_IGN)
    os.dup2(2, 1)  # standard output is kept for JSON
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    try:
        outlet.send(pkgutil.resolve_name(function)(*arguments, *[outlet.send] * tells))
    except UserError as error:
        outlet.send(UserError(str(error)))
    except Exception as error:
        outlet.send(
            UserError(f"The solver failed ({trace(error)}). This is a bug in tutor-scheduler: please report it.")
        )


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
