"""What is asked about students: the forecast, and how a schedule would serve them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...errors import UserError
from ...sheets.cells import numbers
from ...sheets.cells.text import UnreadableError, folded, quoted
from ...sheets.inputs.history.expected_demand import ExpectedDemand, ForecastWanted
from ...sheets.inputs.settings_tab import SETTINGS
from ...sheets.read_week import Reading, WeekPick
from ...sheets.record.runs import State
from ...sheets.views.drawing import place_views
from ...sheets.views.forecast import forecast_view
from ...solver.audit import Audit
from ...solver.problem import Options
from ...solver.simulation.result import SimulationResult
from ..logs import as_user_error, log
from .child_process import OnProgress
from .plan import Review, make_plan, review_proposal, review_record
from .services import Services, SheetError
from .week_names import fixed_week

SURGE = "+30%"
DOUBTFUL = 0.1


@dataclass(frozen=True)
class Simulation:
    reading: Reading
    expected_demand: ExpectedDemand
    audit: Audit
    source: str  # "published", "draft" or "new"
    seed: int
    outcomes: Sequence[SimulationResult]  # with normal demand, and then the surge


def read_forecast(services: Services, pick: WeekPick) -> tuple[Reading, ExpectedDemand]:
    """It needs only History and Settings to be sound."""
    reading = services.read(pick, students=ForecastWanted.ALWAYS)
    if reading.expected_demand is None or any(SETTINGS.tab.matches(error.place.tab) for error in reading.errors):
        raise SheetError(reading.findings)
    return reading, reading.expected_demand


def write_forecast(services: Services, reading: Reading, expected_demand: ExpectedDemand) -> str | None:
    return place_views(services.workbook, [forecast_view(expected_demand, reading.week.calendar)])


def surge_of(text: str) -> float:
    """`+30%` is 0.3."""
    typed = folded(text).replace(" ", "")
    try:
        size = numbers.number(typed.removeprefix("-").removesuffix("%").strip())
    except UnreadableError:
        size = None
    # Without a percent sign, 0.3 or 2 could mean two things.
    if size is None or (size < 5 and "%" not in typed) or size > (99 if typed.startswith("-") else 1000):
        raise UserError(f"{quoted(text)} is not a surge. Give a percentage from -99% to +1000%, such as {SURGE}.")
    return float(size) / (-100 if typed.startswith("-") else 100)


def simulate(services: Services, reading: Reading, options: Options, surge: float, tell: OnProgress) -> Simulation:
    """Against the published week, else its waiting draft, else a schedule made for the purpose."""
    expected_demand, record, calendar = reading.expected_demand, reading.record, reading.week.calendar
    assert expected_demand is not None
    drafts = (record.drafts.shifts(run.id) for run in reversed(record.runs.of_week(calendar.monday, State.DRAFT)))
    found: Audit | None
    if record.is_published(calendar):
        source, found = "published", review_record(reading).audit
    elif shifts := next(filter(None, drafts), None):
        source, found = "draft", review_proposal(reading, shifts).audit
    else:
        source, found = "new", make_plan(services, reading, replace(options, explain=False), tell).shown
    if found is None:
        raise UserError("No schedule can be made for that week, so there is nothing to simulate. Generate says why.")
    outcomes = services.solver.simulate(found, expected_demand, options.seed, (0, surge), tell)
    return Simulation(reading, expected_demand, found, source, options.seed, outcomes)


class ExpectedWait(NamedTuple):
    outcome: SimulationResult
    expected_demand: ExpectedDemand
    doubtful: bool  # many students ask for topics that nobody teaches, which is more likely a spelling than a fact


def expected(services: Services, review: Review) -> ExpectedWait | None:
    """For the weekly post, which goes out without it if there is no usable history or anything fails."""
    reading = review.reading
    try:
        if reading.expected_demand is None:
            reading = services.read(
                fixed_week(reading.week.calendar.monday), again=reading, students=ForecastWanted.IF_ANY
            )
        if expected_demand := reading.expected_demand:
            [outcome] = services.solver.simulate(review.audit, expected_demand, 0, (0,), lambda _: None)
            taught = {topic for tutor in reading.week.tutors for topic in tutor.topics}
            untaught = sum(served.students for topic, served in outcome.by_topic.items() if topic not in taught)
            return ExpectedWait(outcome, expected_demand, untaught > DOUBTFUL * outcome.overall.students)
    except Exception as error:
        log.warning("The expected wait was left out of the post: %s", type(as_user_error(error)).__name__)
    return None
