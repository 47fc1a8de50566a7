"""Ends a change of Week starts on. The published shifts stay, and are recorded as weeks with the new first day."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from ...errors import UserError
from ...sheets.read_week import Reading, read_week
from ...sheets.record.runs import Kind, Run, State
from ...sheets.stores.changes import Change
from ...sheets.stores.staged import StagedWorkbook, as_one_write
from ...solver.calendar import DAYS
from ...solver.english import long_date
from .audit_shifts import review_shifts
from .plan import with_figures
from .services import Services, SheetError
from .week_names import fixed_week


def refuse_former_week(reading: Reading, run: Run) -> None:
    """Raises if a run's week no longer exists, as with a draft from before the change."""
    if run.week != (first_day := reading.week.calendar.first_day):
        raise UserError(
            f"Week starts on is now {DAYS[reading.settings.first_weekday]}, so a schedule for the week of "
            f"{long_date(run.week)} cannot be published. Generate the week of {first_day} instead."
        )


def with_recut_weeks(
    services: Services, reading: Reading, run: Run, changes: Sequence[Change], to_do: tuple[str, ...]
) -> list[Change]:
    """Adds a run and a version for each recut week to the changes that publish a bridging week.

    A recut week may break a rule, such as Max hours, that neither of its parts broke. Tutors were given those shifts,
    so that is recorded as accepted, and no repair takes them away.
    """
    published, basis, now = reading.record.published, reading.record.snapshot, services.now()
    if not (published.changeover and published.changeover.is_bridging(reading.week.calendar)):
        return list(changes)
    if published.lost:
        raise SheetError([replace(week.finding, level="error") for week in published.lost.values()])
    staged = StagedWorkbook(services.workbook, basis)
    staged.write(basis, changes)

    def read(first_day: date) -> Reading:
        return read_week(services.workbook, services.opener, fixed_week(first_day), now, again=staged.snapshot)

    for recut in map(read, published.changeover.recut_weeks):
        record, calendar = recut.record, recut.week.calendar
        review = review_shifts(recut, recut.recorded_shifts)
        new = with_figures(Run(calendar.first_day, now, run.by, State.PUBLISHED, Kind.RECUT), review.audit)
        new = replace(new, accepted=review.breach_messages, to_do=to_do, claimed=now)
        staged.write(record.snapshot, record.add_recut_week(new, calendar, now))
    return as_one_write(basis, staged.changes)
