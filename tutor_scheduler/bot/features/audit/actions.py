"""Makes edits by hand the published week."""

from dataclasses import replace
from datetime import date, datetime

from ....errors import UserError
from ....sheets.cells.text import quoted, suggestion
from ....sheets.read_week import Reading
from ....sheets.record.runs import Kind, Run, State
from ....sheets.views.drawing import remove_views
from ....solver.english import listed
from ...workflow.audit_shifts import edited_by_hand, review_record
from ...workflow.plan import with_figures
from ...workflow.published_weeks import PublishedWeeks
from ...workflow.publishing import FollowUpStep, OutdatedError, Recorded, steps_with_views
from ...workflow.services import Services, until_written
from ...workflow.week_names import fixed_week


def adopt_edits(services: Services, first_day: date, token: str, by: str) -> Recorded:
    """Takes the Shifts tab, as it was audited, to be the published week. The channel hears only if shifts changed."""

    def attempt() -> Recorded:
        reading = services.read_valid(fixed_week(first_day))
        record, review = reading.record, review_record(reading)
        if review.token != token:
            raise OutdatedError("The workbook has changed since that audit, so nothing was redrawn. Audit it again.")
        if obstacle := obstacle_to_redrawing(reading, services.now()):
            raise UserError(obstacle)
        run = record.runs.published(first_day)
        run = run or Run(first_day, services.now(), by, State.PUBLISHED, to_do=(FollowUpStep.POST,))
        if edited_by_hand(reading):
            run = replace(run, kind=Kind.EDIT, note=f"Edited by hand, and redrawn by {by}.")
            if FollowUpStep.POST not in run.to_do:
                run = replace(run, to_do=(*run.to_do, FollowUpStep.UPDATE))
        run = with_figures(run, review.audit)
        run = replace(run, accepted=review.breach_messages, to_do=steps_with_views(run), claimed=services.now())
        services.write(record.snapshot, record.adopt_edits(run, reading.week.calendar, services.now()))
        return Recorded(run, review)

    return until_written(attempt)


def remove_withdrawn_views(services: Services, weeks: PublishedWeeks) -> None:
    """Takes each withdrawn week that is not over out of the tutors' views. Safe to repeat."""
    for calendar in map(weeks.calendar, weeks.published.versions.rows):
        if services.now() < calendar.end and weeks.published.is_withdrawn(calendar):
            remove_views(services.schedule_book or services.workbook, calendar.first_day)


def obstacle_to_redrawing(reading: Reading, now: datetime) -> str:
    """Says why the week may not be redrawn, if shifts ahead in it have a mistyped or inactive tutor.

    Redrawing would record the tier without those shifts, and a repair would then not make up for them.
    """
    _, unmatched = reading.record.shifts.schedule(reading.week.calendar, reading.roster)
    known = [text for person in reading.roster.active for text in (person.name, person.email)]
    for who in sorted(
        {shift.tutor for shift in unmatched if shift.start > now and not reading.roster.matching(shift.tutor)}
    )[:10]:
        if hint := suggestion(who, known, 0.85):
            return f"The views cannot be redrawn while Shifts has {quoted(who)}, who is not a tutor.{hint}"
    people = (reading.roster.one(shift.tutor) for shift in unmatched if shift.start > now)
    if not (names := sorted({person.name for person in people if person and not person.active})):
        return ""
    return (
        f"The views cannot be redrawn while someone who is no longer active has shifts ahead: {listed(names)}. "
        "Replan the week, or change those rows in Shifts."
    )
