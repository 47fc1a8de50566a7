"""Every change to what is published. Each is one write, decided on a read that no other write has followed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from ...errors import UserError
from ...sheets.read_week import Reading, WeekPick
from ...sheets.record.runs import Kind, Run, State
from ...sheets.record.shifts import Shift, stored
from ...sheets.record.versions import Version
from ...solver.audit import Audit
from ...solver.english import listed, long_date
from .plan import Review, edited_by_hand, refuse_past_week, review_proposal, review_record, with_figures
from .services import Services, until_written
from .week_names import fixed_week

GONE = "That draft is no longer in the workbook. Generate the week again."


class FollowUpStep(StrEnum):
    """What follows from the record. A run lists its own under To do, until they are done."""

    VIEWS = "views"
    POST = "post"
    UPDATE = "update"  # the post, for a week that tutors had already been given
    REPORT = "report"
    REMINDER = "reminder"


class AlreadyPublishedError(UserError):
    def __init__(self, monday: date) -> None:
        super().__init__(f"The week of {long_date(monday)} is already published.")


class OutdatedError(UserError):
    """The workbook changed after the schedule was made, and it no longer fits."""


@dataclass(frozen=True)
class Recorded:
    run: Run
    review: Review


def publish(services: Services, run: Run, shifts: list[Shift] | None, may_replace: bool) -> Recorded:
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
            raise UserError(GONE)
        refuse_past_week(reading)
        if record.is_published(calendar) and not may_replace:
            raise AlreadyPublishedError(run.week)
        review = review_proposal(reading, proposed)
        _refuse_outdated(run, review)
        steps = _steps_after_publishing(run, review)
        done = replace(with_figures(run, review.audit), state=State.PUBLISHED, to_do=steps, claimed=services.now())
        written.append(Recorded(done, review))
        final = stored(reading.week, review.audit.schedule)
        services.write(record.snapshot, record.publish(done, final, calendar, services.now()))
        return written[-1]

    return until_written(attempt)


def _steps_after_publishing(run: Run, review: Review) -> tuple[str, ...]:
    record = review.reading.record
    before = record.runs.published(run.week)
    if run.is_repair:  # only those affected hear of it, but what was still to be announced still is
        return _with_views(before)
    if run.kind == Kind.RESTORE and before and before.checksum == with_figures(run, review.audit).checksum:
        return tuple(dict.fromkeys((*_with_views(before), FollowUpStep.REPORT)))  # tutors never saw what it undoes
    return (
        FollowUpStep.VIEWS,
        FollowUpStep.UPDATE if record.is_published(review.audit.week.calendar) else FollowUpStep.POST,
        FollowUpStep.REPORT,
    )


def save_drafts(services: Services, runs: Mapping[Run, list[Shift]]) -> list[Recorded]:
    """Of one week. Publishing one discards the others, so only the first has a reminder."""
    first = next(iter(runs))

    def attempt() -> list[Recorded]:
        reading = services.read_valid(fixed_week(first.week), keep_past=True, replacing=True)
        drafts = {
            replace(
                run,
                state=State.DRAFT,
                to_do=(FollowUpStep.REPORT, *[FollowUpStep.REMINDER] * (run is first)),
                claimed=services.now(),
            ): shifts
            for run, shifts in runs.items()
        }
        services.write(reading.record.snapshot, reading.record.add_drafts(drafts, services.now()))
        return [Recorded(draft, review_proposal(reading, shifts)) for draft, shifts in drafts.items()]

    return until_written(attempt)


def waiting_draft(run: Run | None) -> Run:
    if run is None:
        raise UserError(GONE)
    if run.state != State.DRAFT:
        fate = "discarded" if run.state == State.DISCARDED else "published"
        raise UserError(f"That draft has already been {fate}. {run.note}".strip())
    return run


def discard(services: Services, run_id: str, by: str) -> None:
    def discarded(run: Run) -> Run:
        return replace(waiting_draft(run), state=State.DISCARDED, note=f"Discarded by {by}.", to_do=())

    if services.update_run(run_id, discarded) is None:
        raise UserError(GONE)


class Restoration(NamedTuple):
    run: Run  # not yet recorded; publishing it accepts its breaches
    review: Review
    version: Version
    history: Sequence[Version]


def earlier_version(services: Services, pick: WeekPick, by: str, number: int | None = None) -> Restoration:
    """Finds a version of a week by its number, or else the one before what the Shifts tab now holds."""
    reading = services.read_valid(pick, keep_past=True, replacing=True)
    refuse_past_week(reading)
    record, calendar = reading.record, reading.week.calendar
    history, week = record.history(calendar), f"The week of {long_date(calendar.monday)}"
    if not (earlier := record.earlier_versions(calendar)):
        raise UserError(f"{week} has no earlier version.")
    version = earlier[-1] if number is None else next((each for each in earlier if each.number == number), None)
    if version is None:
        numbers = listed([str(each.number) for each in earlier], 30)
        raise UserError(f"{week} has no earlier version {number}. Its earlier versions are {numbers}.")
    review = review_proposal(reading, record.published.shifts_of(version))
    run = Run(calendar.monday, services.now(), by, kind=Kind.RESTORE, note=f"Restores version {version.number}.")
    return Restoration(replace(with_figures(run, review.audit), accepted=_messages(review)), review, version, history)


def adopt_edits(services: Services, monday: date, token: str, by: str) -> Recorded:
    """Takes the Shifts tab, as it was audited, to be the published week. The channel hears only if shifts changed."""

    def attempt() -> Recorded:
        reading = services.read_valid(fixed_week(monday))
        record, review = reading.record, review_record(reading)
        if review.token != token:
            raise OutdatedError("The workbook has changed since that audit, so nothing was redrawn. Audit it again.")
        first = Run(monday, services.now(), by, State.PUBLISHED, to_do=(FollowUpStep.POST,))
        run = [first, *record.runs.of_week(monday, State.PUBLISHED)][-1]
        if edited_by_hand(reading):
            run = replace(
                run,
                kind=Kind.EDIT,
                note=f"Edited by hand, and redrawn by {by}.",
                to_do=run.to_do + (FollowUpStep.UPDATE,) * (FollowUpStep.POST not in run.to_do),
            )
        steps = _with_views(run)
        run = replace(with_figures(run, review.audit), accepted=_messages(review), to_do=steps, claimed=services.now())
        services.write(record.snapshot, record.adopt_edits(run, reading.week.calendar, services.now()))
        return Recorded(run, review)

    return until_written(attempt)


def after_hand_over(reading: Reading, after: Audit) -> Run | None:
    """The week's run, with its new figures. None while edits by hand await a redraw, which this must not announce."""
    run = reading.record.runs.published(reading.week.calendar.monday)
    if run is None or edited_by_hand(reading):
        return None
    # A cost that is over the budget was either approved just now, or is no higher than it was.
    accepted = tuple(b.message for b in after.breaches if b.message in run.accepted or b.rule == "budget")
    # The clock redraws the views within a minute, once for any number of hand-overs.
    claimed = run.claimed if run.to_do else None
    return replace(with_figures(run, after), accepted=accepted, to_do=_with_views(run), claimed=claimed)


def _with_views(run: Run | None) -> tuple[str, ...]:
    return tuple(dict.fromkeys((FollowUpStep.VIEWS, *(run.to_do if run else ()))))


def _messages(review: Review) -> tuple[str, ...]:
    return tuple(breach.message for breach in review.breaches)


def _refuse_outdated(run: Run, review: Review) -> None:
    faults = [message for message in _messages(review) if message not in run.accepted]
    tier, reading = review.audit.tier, review.reading
    if run.is_repair and run.checksum != reading.record.shifts.checksum(reading.week.calendar, reading.roster):
        faults = ["The week's shifts have changed since it was made."]
    if not faults and run.tier is not None and (tier is None or tier > run.tier):
        faults = [f"It no longer meets the minimums of tier {run.tier}."]
        faults += ["A shift that has begun since it was made can no longer be changed."] * (reading.week.now > 0)
    if faults:
        more = f" {len(faults) - 3} more rules are broken." * (len(faults) > 3)
        raise OutdatedError(
            f"This schedule no longer fits the workbook, so it was not published. {' '.join(faults[:3])}{more} "
            f"{'Replan' if run.is_repair else 'Generate'} the week again."
        )
