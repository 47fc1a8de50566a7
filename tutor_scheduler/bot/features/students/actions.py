"""Makes the forecast, and simulates how a schedule would serve its students."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ....errors import UserError
from ....sheets.cells import numbers
from ....sheets.cells.text import UnreadableError, folded, quoted
from ....sheets.inputs.history.expected_demand import ExpectedDemand, ForecastWanted
from ....sheets.inputs.settings_tab import SETTINGS
from ....sheets.read_week import Reading, WeekPick
from ....sheets.record.runs import State
from ....sheets.views.drawing import place_views
from ....sheets.views.forecast import forecast_view
from ....solver.audit import Audit
from ....solver.problem import Options
from ....solver.simulation.result import SimulationResult
from ...logs import as_user_error, log
from ...workflow.audit_shifts import Review, review_proposal, review_record
from ...workflow.jobs import OnProgress
from ...workflow.plan import make_plan, simulate_job
from ...workflow.services import Services, SheetError
from ...workflow.week_names import fixed_week
from . import DEFAULT_SURGE

DOUBTFUL = 0.1  # the share of students with untaught topics, above which no wait is posted


@dataclass(frozen=True)
class Simulation:
    reading: Reading
    expected_demand: ExpectedDemand
    audit: Audit
    source: str  # "published", "draft" or "new"
    seed: int
    outcomes: Sequence[SimulationResult]  # with normal demand, and then the surge


def read_forecast(services: Services, pick: WeekPick) -> tuple[Reading, ExpectedDemand]:
    """Reads a week with its forecast. Only History and Settings have to be free of errors."""
    reading = services.read(pick, students=ForecastWanted.ALWAYS)
    if reading.expected_demand is None or any(SETTINGS.tab.matches(error.place.tab) for error in reading.errors):
        raise SheetError(reading.findings)
    return reading, reading.expected_demand


def write_forecast(services: Services, reading: Reading, expected_demand: ExpectedDemand) -> str | None:
    return place_views(services.workbook, [forecast_view(expected_demand, reading.week.calendar)])


def surge_of(text: str) -> float:
    """Reads a percentage as a share, so that `+30%` is 0.3."""
    typed = folded(text).replace(" ", "")
    try:
        size = numbers.number(typed.removeprefix("-").removesuffix("%").strip())
    except UnreadableError:
        size = None
    # Without a percent sign, 0.3 or 2 could mean two things.
    if size is None or (size < 5 and "%" not in typed) or size > (99 if typed.startswith("-") else 1000):
        raise UserError(
            f"{quoted(text)} is not a surge. Give a percentage from -99% to +1000%, such as {DEFAULT_SURGE}."
        )
    return float(size) / (-100 if typed.startswith("-") else 100)


def simulate(
    services: Services, reading: Reading, options: Options, surge: float, on_progress: OnProgress
) -> Simulation:
    """Simulates the published week, else its waiting draft, else a schedule made for the purpose."""
    expected_demand, record, calendar = reading.expected_demand, reading.record, reading.week.calendar
    assert expected_demand is not None
    drafts = (record.drafts.shifts(run.id) for run in reversed(record.runs.of_week(calendar.first_day, State.DRAFT)))
    found: Audit | None
    if record.is_published(calendar):
        source, found = "published", review_record(reading).audit
    elif shifts := next(filter(None, drafts), None):
        source, found = "draft", review_proposal(reading, shifts).audit
    else:
        source, found = "new", make_plan(services, reading, replace(options, explain=False), on_progress).shown
    if found is None:
        raise UserError("No schedule can be made for that week, so there is nothing to simulate. Generate says why.")
    outcomes = services.solver.run(simulate_job(found, expected_demand, options.seed, surges=(0, surge)), on_progress)
    return Simulation(reading, expected_demand, found, source, options.seed, outcomes)


class ExpectedWait(NamedTuple):
    outcome: SimulationResult
    expected_demand: ExpectedDemand
    doubtful: bool  # many students ask for topics that nobody teaches, which is more likely a spelling than a fact


def expected_wait(services: Services, review: Review) -> ExpectedWait | None:
    """Simulates a published week for its report. Gives None if there is no usable history, or if anything fails."""
    reading = review.reading
    try:
        if reading.expected_demand is None:
            reading = services.read(
                fixed_week(reading.week.calendar.first_day), again=reading, students=ForecastWanted.IF_ANY
            )
        if expected_demand := reading.expected_demand:
            [outcome] = services.solver.run(simulate_job(review.audit, expected_demand), lambda _: None)
            taught = {topic for tutor in reading.week.tutors for topic in tutor.topics}
            untaught = sum(served.students for topic, served in outcome.by_topic.items() if topic not in taught)
            return ExpectedWait(outcome, expected_demand, untaught > DOUBTFUL * outcome.overall.students)
    except Exception as error:
        log.warning("The expected wait was left out of the report: %s", type(as_user_error(error)).__name__)
    return None
