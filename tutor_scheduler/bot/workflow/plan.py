"""A week, read and solved but not yet recorded."""

from dataclasses import dataclass, replace
from hashlib import sha256

from ...errors import UserError
from ...sheets.read_week import Reading
from ...sheets.record.runs import Run
from ...sheets.record.shifts import Shift, as_schedule, checksum, stored
from ...solver.audit import Audit, Breach, audit
from ...solver.calendar import spans
from ...solver.english import long_date
from ...solver.problem import Options
from ...solver.result import Result
from ...solver.simulation.result import SimulationResult
from .child_process import OnProgress
from .services import Services


@dataclass(frozen=True)
class Plan:
    reading: Reading
    result: Result
    outcome: SimulationResult | None = None  # for its students, if it was made for them

    @property
    def shown(self) -> Audit | None:
        """The schedule, or else the closest one."""
        return self.result.best or self.result.closest


def options_of(reading: Reading) -> Options:
    settings = reading.settings
    return Options(engine=settings.engine, time_limit=settings.time_limit, stop_at_coverage=settings.stop_at_coverage)


def make_plan(services: Services, reading: Reading, options: Options, tell: OnProgress) -> Plan:
    expected_demand = reading.expected_demand
    if not (expected_demand and reading.settings.for_students):
        return Plan(reading, services.solver.solve(reading.week, options, tell))
    plan = Plan(reading, services.solver.solve_for_students(reading.week, expected_demand, options, tell))
    best = plan.result.best
    return replace(plan, outcome=services.solver.simulate(best, expected_demand, 0, (0,), tell)[0]) if best else plan


def with_figures(run: Run, found: Audit) -> Run:
    return replace(
        run,
        tier=found.tier,
        coverage=str(found.coverage),
        cost=found.cost,
        lowered=len(found.limits.lowered),
        hours=sum(found.staff.values()),
        offered=sum(len(tutor.available) for tutor in found.week.tutors),
        checksum=checksum(stored(found.week, found.schedule)),
    )


def refuse_past_week(reading: Reading) -> None:
    if reading.week.now == reading.week.size:
        raise UserError(f"The week of {long_date(reading.week.calendar.monday)} is over, and past hours never change.")


@dataclass(frozen=True)
class Review:
    """Stored shifts, audited against the workbook as it is now."""

    reading: Reading
    audit: Audit
    strangers: list[Breach]  # shifts of people who are not active tutors

    @property
    def breaches(self) -> list[Breach]:
        return [*self.strangers, *self.audit.breaches]

    @property
    def token(self) -> str:
        """Changes with the shifts or their breaches, so that a button can stand for exactly what was shown."""
        return sha256(repr((self.audit.schedule, self.breaches)).encode()).hexdigest()[:12]


def edited_by_hand(reading: Reading) -> bool:
    return reading.record.published.is_edited(reading.week.calendar)


def review_record(reading: Reading) -> Review:
    """Judges every hour in the Shifts tab, past or not."""
    week = reading.week
    if not reading.record.is_published(week.calendar):
        raise UserError(
            f"The Shifts tab has nothing in the week of {long_date(week.calendar.monday)}. Name another week."
        )
    schedule, strangers = reading.record.shifts.schedule(week.calendar, reading.roster)
    return Review(reading, audit(week.judged_whole(), schedule), _strangers(reading, strangers))


def review_proposal(reading: Reading, shifts: list[Shift]) -> Review:
    """Time may have passed since the shifts were planned. Those that have begun give way to what was published."""
    week, calendar = reading.week, reading.week.calendar
    ahead = [shift for shift in shifts if calendar.slot(shift.start) >= week.now]
    schedule, strangers = as_schedule(ahead, calendar, reading.roster)
    begun = [[span for span in spans(week.kept_hours(tutor)) if span.start < week.now] for tutor in week.tutors]
    schedule = tuple((*past, *future) for past, future in zip(begun, schedule, strict=True))
    return Review(reading, audit(week, schedule, reading.limits), _strangers(reading, strangers))


def _strangers(reading: Reading, shifts: list[Shift]) -> list[Breach]:
    calendar = reading.week.calendar
    return [
        Breach(
            "unknown tutor",
            f"{shift.tutor or 'Nobody'} works {calendar.when(span)} but is not an active tutor.",
            span=span,
        )
        for shift in shifts
        for span in [shift.span(calendar)]
    ]
