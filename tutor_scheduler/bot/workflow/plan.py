"""Solves a week that has been read. The result is a plan, which is not yet recorded."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass, replace

from ...errors import UserError
from ...sheets.inputs.history.expected_demand import ExpectedDemand
from ...sheets.read_week import Reading
from ...sheets.record.runs import Run
from ...sheets.record.shifts import checksum, stored, within
from ...solver.audit import Audit
from ...solver.english import long_date
from ...solver.problem import Options
from ...solver.result import Progress, Result
from ...solver.simulation.result import SimulationResult
from ...solver.week import Week
from .jobs import Job, OnProgress
from .services import Services


@dataclass(frozen=True)
class Plan:
    reading: Reading
    result: Result
    simulation: SimulationResult | None = None  # for its students, if it was made for them

    @property
    def shown(self) -> Audit | None:
        """Gives the schedule, or else the closest one."""
        return self.result.best or self.result.closest


def options_of(reading: Reading) -> Options:
    settings = reading.settings
    usual = Options(engine=settings.engine, stop_at_coverage=settings.stop_at_coverage, stop_when_done=True)
    return with_time_limit(usual, settings.time_limit)


def with_time_limit(options: Options, seconds: float | None) -> Options:
    """Gives options that use the whole of a time limit, if there is one."""
    return replace(options, time_limit=seconds, stop_when_done=False) if seconds else options


def make_plan(services: Services, reading: Reading, options: Options, on_progress: OnProgress) -> Plan:
    """Solves for coverage, or for students served if Settings asks for that."""
    solver, demand = services.solver, reading.expected_demand
    if not (demand and reading.settings.for_students):
        return Plan(reading, solver.run(_solve_job(reading.week, options), on_progress))
    result = solver.run(_solve_for_students_job(reading.week, demand, options), on_progress)
    if not result.best:
        return Plan(reading, result)
    [simulation] = solver.run(simulate_job(result.best, demand), on_progress)
    return Plan(reading, result, simulation)


@contextmanager
def planning(
    services: Services, reading: Reading, options: Options, on_progress: OnProgress
) -> Iterator[tuple[Plan, Callable[[], Plan]]]:
    """Gives a plan as soon as its schedule is settled, and a function that waits for it with its explanations.

    A plan for students is given only when it is whole, since its simulation comes last.
    """
    unexplained: Future[Plan] = Future()

    def on_step(update: Progress) -> None:
        if not unexplained.done():  # from then on, the caller says what is happening
            on_progress(update)
            if update.unexplained and not reading.settings.for_students:
                unexplained.set_result(Plan(reading, update.unexplained))

    with ThreadPoolExecutor(1) as pool:
        whole = pool.submit(make_plan, services, reading, options, on_step)
        wait([unexplained, whole], return_when=FIRST_COMPLETED)
        yield (unexplained if unexplained.done() else whole).result(), whole.result


def _solve_job(week: Week, options: Options) -> Job[Result]:
    return Job("tutor_scheduler.solver.ladder:solve", (week,), options, searches=options.engine == "hybrid")


def _solve_for_students_job(week: Week, demand: ExpectedDemand, options: Options) -> Job[Result]:
    function = "tutor_scheduler.solver.simulation.solve_for_students:solve_for_students"
    return Job(function, (week, demand.forecast.students, demand.service), options, searches=options.engine == "hybrid")


def simulate_job(
    found: Audit, demand: ExpectedDemand, seed: int = 0, surges: Sequence[float] = (0,)
) -> Job[list[SimulationResult]]:
    arguments = found.week, found.schedule, demand.forecast.students, demand.service, seed, surges
    return Job("tutor_scheduler.solver.simulation.simulate:simulate_each", arguments)


def with_figures(run: Run, found: Audit) -> Run:
    """Gives the run with the tier, coverage, cost, hours and checksum of a schedule."""
    return replace(
        run,
        tier=found.tier,
        coverage=str(found.coverage),
        cost=found.cost if found.week.has_pay else None,
        lowered=found.limits.lowered_count,
        hours=found.week.calendar.to_hours(found.staff.total()),
        offered=found.week.hours_offered,
        step=found.week.calendar.step,
        checksum=checksum(within(stored(found.week, found.schedule), found.week.calendar)),
    )


def refuse_past_week(reading: Reading) -> None:
    if reading.week.now == reading.week.size:
        raise UserError(
            f"The week of {long_date(reading.week.calendar.first_day)} is over, and past hours never change."
        )
