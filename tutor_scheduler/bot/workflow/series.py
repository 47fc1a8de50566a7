"""Plans, saves and publishes a series: several weeks in order, each of which sees the ones before it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from ...errors import UserError
from ...sheets.inputs.history.expected_demand import ForecastWanted
from ...sheets.read_week import Reading
from ...sheets.record.runs import Run, State
from ...sheets.record.shifts import Shift
from ...solver.english import count
from ...solver.problem import Options
from ...solver.result import Progress
from .audit_shifts import review_proposal, review_record
from .jobs import OnProgress
from .plan import Plan, make_plan, refuse_past_week, with_figures
from .publishing import FollowUpStep, Recorded, as_drafts, publish, write_week
from .recut import refuse_former_week
from .services import Services, until_written
from .staged_series import StagedSeries, naming_the_week, stage
from .week_names import fixed_week


def as_series(runs: Sequence[Run]) -> list[Run]:
    return [replace(run, series=runs[0].id) for run in runs]


def plan_series(
    services: Services,
    runs: Sequence[Run],
    options_for: Callable[[Reading], Options],
    on_progress: OnProgress,
    *,
    to_publish: bool,
) -> list[Plan]:
    """Solves each run's week, and writes nothing. It stops at a week that has not even a closest schedule."""
    staged, plans, sizes = stage(services, [run.week for run in runs]), [], []

    def on_week_progress(number: int, update: Progress) -> None:
        on_progress(Progress(update.attempts, f"Week {number} of {len(runs)}: {update.doing}"))

    for number, run in enumerate(runs, 1):
        with naming_the_week(run.week):
            reading = staged.read_valid(fixed_week(run.week), keep_past=to_publish, replacing=True)
            refuse_former_week(reading, run)
            refuse_past_week(reading)
            plans.append(plan := make_plan(staged, reading, options_for(reading), partial(on_week_progress, number)))
        if plan.shown is None:
            break
        write_week(staged, reading, with_figures(run, plan.shown), plan.shown.schedule)
        if to_publish:
            sizes.append(staged.share_of_limit(staged.least_write()))
            _refuse_too_large(sizes, len(runs))
    return plans


def _refuse_too_large(sizes: Sequence[float], weeks: int) -> None:
    """Raises as soon as it is clear that the weeks will not fit in one write.

    `sizes` has the write's share of the limit after each week so far. The first says little of the rest, since it may
    also add the record's tabs.
    """
    if len(sizes) < 2:
        return
    per_week = (sizes[-1] - sizes[0]) / (len(sizes) - 1)
    if sizes[0] + per_week * (weeks - 1) > 1:
        most = 1 + int((1 - sizes[0]) / per_week) if sizes[0] < 1 else 1
        raise UserError(
            f"{weeks} weeks of this team's shifts are more than Google takes in one request, so none was published. "
            f"Generate at most {count(most, 'week')} at a time."
        )


def publish_series(services: Services, runs: Mapping[Run, list[Shift] | None], *, may_replace: bool) -> list[Recorded]:
    """Publishes each week as `publish` does, but in one write. So if any week is refused, none is published."""
    written: list[Recorded] = []

    def attempt() -> list[Recorded]:
        staged = stage(services, [run.week for run in runs])
        if written and _is_recorded(staged, written[0].run):
            return written  # the last try took effect, and another write followed before that could be seen
        written.clear()
        for run, shifts in runs.items():
            with naming_the_week(run.week):
                written.append(publish(staged, run, shifts, may_replace=may_replace))
        services.write(staged.basis, staged.one_write())
        return written

    return until_written(attempt)


def _is_recorded(services: Services, run: Run) -> bool:
    """Says whether this very publication is in Runs, and not another manager's of the same draft."""
    known = services.settings_and_runs().runs.get(run.id)
    return known is not None and (known.state, known.note) == (run.state, run.note)


def save_first_versions(services: Services, runs: Sequence[Run]) -> None:
    """Adds to Versions the published weeks of a series whose write had no room for that. Safe to repeat."""

    def attempt() -> None:
        reading = services.read(fixed_week(runs[0].week))
        calendars = [reading.week.calendar.week_from(run.week) for run in runs]
        if changes := reading.record.add_first_versions(calendars, services.now()):
            services.write(reading.record.snapshot, changes)

    if runs[0].series:
        until_written(attempt)


def save_series(services: Services, runs: Mapping[Run, list[Shift]]) -> list[Recorded]:
    """Saves a draft for each week, in one write."""

    def attempt() -> list[Recorded]:
        drafts = as_drafts(runs, services.now())
        staged = stage(services, [run.week for run in runs])
        weeks = [_review_draft(staged, run, shifts) for run, shifts in drafts.items()]
        services.write(staged.basis, weeks[0].review.reading.record.add_drafts(drafts, services.now()))
        return weeks

    return until_written(attempt)


def review_series(services: Services, runs: Sequence[Run]) -> list[Recorded]:
    """Reviews a run, or those of a series, from the workbook alone. Gives none if a draft's rows are gone."""
    if runs[0].state != State.DRAFT:
        staged = stage(services)
        if all(run.to_do == (FollowUpStep.VIEWS,) for run in runs):  # as after every hand-over
            staged.usual_forecast = ForecastWanted.IF_SET_AS_KEPT
        return [Recorded(run, review_record(staged.read_valid(fixed_week(run.week)))) for run in runs]
    staged = stage(services, [run.week for run in runs])
    drafts = staged.read(fixed_week(runs[0].week)).record.drafts
    kept = {run: shifts for run in runs if (shifts := drafts.shifts(run.id)) is not None}
    return [_review_draft(staged, run, shifts) for run, shifts in kept.items()] if len(kept) == len(runs) else []


def _review_draft(staged: StagedSeries, run: Run, shifts: list[Shift]) -> Recorded:
    """Reviews a week's draft, and stages it for the next week to see."""
    reading = staged.read_valid(fixed_week(run.week), keep_past=True, replacing=True)
    review = review_proposal(reading, shifts)
    if run.week != staged.first_days[-1]:
        write_week(staged, reading, run, review.audit.schedule)
    return Recorded(run, review)
