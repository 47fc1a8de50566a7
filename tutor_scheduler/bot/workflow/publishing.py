"""Publishes a week or saves its drafts. Each is one write, decided on a read that no other write has followed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from enum import StrEnum
from typing import Any

from ...errors import UserError
from ...sheets.carry_over import carry_over
from ...sheets.read_week import Reading
from ...sheets.record.runs import Kind, Run, State
from ...sheets.record.shifts import Shift, stored
from ...solver.audit import audit
from ...solver.english import count, long_date
from ...solver.week import Schedule
from .audit_shifts import Review, refuse_finer_shifts, review_proposal
from .neighbours import with_neighbours
from .plan import refuse_past_week, with_figures
from .recut import refuse_former_week, with_recut_weeks
from .services import Services, until_written
from .week_names import fixed_week

DRAFT_GONE = "That draft is no longer in the workbook. Generate the week again."


class FollowUpStep(StrEnum):
    """Something that must follow once a run is recorded. A run lists its own under To do, until they are done."""

    VIEWS = "views"
    POST = "post"
    UPDATE = "update"  # the post, for a week that tutors had already been given
    REPORT = "report"
    REMINDER = "reminder"


class AlreadyPublishedError(UserError):
    def __init__(self, first_day: date) -> None:
        super().__init__(f"The week of {long_date(first_day)} is already published.")


class OutdatedError(UserError):
    """Raised when the workbook has changed since the schedule was made, so that it no longer fits."""


@dataclass(frozen=True)
class Recorded:
    """A run as it was just written, with the review of its shifts."""

    run: Run
    review: Review
    advice: Sequence[dict[str, Any]] = ()  # the blocks of advice in its draft's report, if it was published from there


def publish(services: Services, run: Run, shifts: list[Shift] | None, *, may_replace: bool) -> Recorded:
    """Audits the shifts, or else the run's draft, against the workbook as it is now, and makes them the record."""
    written: list[Recorded] = []

    def attempt() -> Recorded:
        reading = services.read_valid(fixed_week(run.week), keep_past=True, replacing=True)
        record, calendar = reading.record, reading.week.calendar
        known = record.runs.get(run.id)
        if shifts is not None and known and known.state == State.PUBLISHED:
            return written[-1]  # the last try took effect, and another write followed before that could be seen
        proposed = shifts if shifts is not None else record.drafts.shifts(waiting_draft(known).id)
        if proposed is None:
            raise OutdatedError(DRAFT_GONE)
        refuse_former_week(reading, run)
        refuse_past_week(reading)
        if record.is_published(calendar) and not may_replace:
            raise AlreadyPublishedError(run.week)
        left_over = tuple(
            found for found in reading.findings if not record.published.is_mended_by_publishing(found, calendar)
        )
        refuse_finer_shifts(reading, proposed)
        review = review_proposal(replace(reading, findings=left_over), proposed)
        _refuse_outdated(run, review, proposed)
        steps = _steps_after_publishing(run, review)
        done = replace(with_figures(run, review.audit), state=State.PUBLISHED, to_do=steps, claimed=services.now())
        written.append(Recorded(done, review))
        write_week(services, reading, done, review.audit.schedule)
        return written[-1]

    return until_written(attempt)


def write_week(services: Services, reading: Reading, run: Run, schedule: Schedule) -> None:
    """Makes a schedule the record of its week, without judging it."""
    record, calendar = reading.record, reading.week.calendar
    final = stored(reading.week, schedule)
    carried = carry_over(reading, schedule, services.now(), is_repair=run.is_repair)
    changes = [*record.publish(run, final, calendar, services.now(), crosses=reading.week.crosses), *carried]
    changes = with_neighbours(services, reading, schedule, changes, to_do=(FollowUpStep.VIEWS,))
    services.write(record.snapshot, with_recut_weeks(services, reading, run, changes, to_do=(FollowUpStep.VIEWS,)))


def _steps_after_publishing(run: Run, review: Review) -> tuple[str, ...]:
    record = review.reading.record
    before = record.runs.published(run.week)
    if run.is_repair:  # only those affected hear of it, but what was still to be announced still is
        return steps_with_views(before)
    if run.kind == Kind.RESTORE and before and before.checksum == with_figures(run, review.audit).checksum:
        return tuple(dict.fromkeys((*steps_with_views(before), FollowUpStep.REPORT)))  # tutors never saw what it undoes
    post = FollowUpStep.UPDATE if record.is_published(review.audit.week.calendar) else FollowUpStep.POST
    return FollowUpStep.VIEWS, post, FollowUpStep.REPORT


def waiting_draft(run: Run | None) -> Run:
    """Gives the run if it is still a draft, and else raises with what became of it."""
    if run is None:
        raise UserError(DRAFT_GONE)
    if run.state != State.DRAFT:
        fate = "discarded" if run.state == State.DISCARDED else "published"
        raise UserError(f"That draft has already been {fate}. {run.note}".strip())
    return run


def steps_with_views(run: Run | None) -> tuple[str, ...]:
    """Gives the steps that a run has left, with drawing the views first among them."""
    return tuple(dict.fromkeys((FollowUpStep.VIEWS, *(run.to_do if run else ()))))


def save_drafts(services: Services, runs: Mapping[Run, list[Shift]]) -> list[Recorded]:
    """Saves drafts of one week. Publishing one discards the others."""
    first = next(iter(runs))

    def attempt() -> list[Recorded]:
        reading = services.read_valid(fixed_week(first.week), keep_past=True, replacing=True)
        drafts = as_drafts(runs, services.now())
        services.write(reading.record.snapshot, reading.record.add_drafts(drafts, services.now()))
        return [Recorded(draft, review_proposal(reading, shifts)) for draft, shifts in drafts.items()]

    return until_written(attempt)


def as_drafts(runs: Mapping[Run, list[Shift]], now: datetime) -> dict[Run, list[Shift]]:
    """Marks runs as drafts. One press of a button settles them all, so only the first has a reminder."""
    first = next(iter(runs))

    def as_draft(run: Run) -> Run:
        steps = (FollowUpStep.REPORT, FollowUpStep.REMINDER) if run is first else (FollowUpStep.REPORT,)
        return replace(run, state=State.DRAFT, to_do=steps, claimed=now)

    return {as_draft(run): shifts for run, shifts in runs.items()}


def faults_of(run: Run, review: Review) -> list[str]:
    """Lists why a run's schedule no longer fits the workbook, and so cannot be published."""
    faults = [message for message in review.breach_messages if message not in run.accepted]
    reading = review.reading
    if run.is_repair and run.checksum != reading.record.shifts.checksum(reading.week.calendar, reading.roster):
        faults = ["The week's shifts have changed since it was made."]
    if not faults and run.tier is not None and not _keeps_tier(review, run.tier):
        faults = [f"It no longer meets the minimums of tier {run.tier}."]
    return faults


def _keeps_tier(review: Review, tier: int) -> bool:
    """Says whether a schedule is still within a tier, leaving aside unused hours that a tutor added when asked.

    Those raise any minimum that was lowered first, but leave the schedule and its gaps just as they were.
    """
    found, reading = review.audit, review.reading
    if found.tier is not None and found.tier <= tier:
        return True
    added = reading.record.covers.made_available(reading.week.calendar, reading.roster)
    tutors = tuple(
        replace(tutor, available=tutor.available - (added.get(person, set()) - worked))
        for person, tutor, worked in zip(reading.roster.active, found.week.tutors, found.worked, strict=True)
    )
    before = audit(replace(found.week, tutors=tutors), found.schedule).tier if added else None
    return before is not None and before <= tier


def _refuse_outdated(run: Run, review: Review, proposed: list[Shift]) -> None:
    if not (faults := faults_of(run, review)):
        return
    if len(faults) > 3:
        faults[3:] = [f"{len(faults) - 3} more rules are broken."]
    week, kept = review.reading.week, set(stored(review.audit.week, review.audit.schedule))
    lead, again = "This schedule no longer fits the workbook, so it was not published.", "the week again"
    if missed := [shift for shift in proposed if week.calendar.slot(shift.start) < week.now and shift not in kept]:
        late = f"it is too late for {count(len(missed), 'shift')} in it"
        lead, again = f"This schedule was not published. Its week has begun, and {late}.", f"{again} for the hours left"
    raise OutdatedError(f"{lead} {' '.join(faults)} {'Replan' if run.is_repair else 'Generate'} {again}.")
