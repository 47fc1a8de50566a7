"""Finds the version to restore, and audits it against the workbook as it is now."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ....errors import UserError
from ....sheets.read_week import Reading, WeekPick
from ....sheets.record.runs import Kind, Run
from ....sheets.record.shifts import Shift, as_schedule, stored
from ....sheets.record.versions import Version
from ....solver.calendar import Span, slots_of, spans
from ....solver.english import listed, long_date
from ....solver.week import Tutor
from ...workflow.audit_shifts import Review, refuse_finer_shifts, review_proposal
from ...workflow.plan import refuse_past_week, with_figures
from ...workflow.services import Services


class Restoration(NamedTuple):
    run: Run  # not yet recorded; publishing it accepts its breaches
    review: Review
    version: Version
    history: Sequence[Version]


def _with_tails_as_now(reading: Reading, shifts: list[Shift]) -> list[Shift]:
    """Gives a version the tails that last week has now, in the place of those that it had then."""
    week = reading.week
    if not week.crosses or week.now:
        return shifts
    schedule, strangers = as_schedule(shifts, week.calendar, reading.roster)

    def mended(tutor: Tutor, own: tuple[Span, ...]) -> tuple[Span, ...]:
        if -1 in tutor.recorded:
            return spans(slots_of(own) | week.kept_hours(tutor).intersection(week.last_weeks_tail(tutor)))
        return tuple(shift for shift in own if shift.start > 0 or shift.length >= week.slot_rules(tutor).shortest)

    return [*stored(week, tuple(map(mended, week.tutors, schedule))), *strangers]


def earlier_version(services: Services, pick: WeekPick, by: str, number: int | None = None) -> Restoration:
    """Finds a version of a week by its number, or else the one before what the Shifts tab now holds."""
    reading = services.read_valid(pick, keep_past=True, replacing=True)
    refuse_past_week(reading)
    record, calendar = reading.record, reading.week.calendar
    history, week = record.history(calendar), f"The week of {long_date(calendar.first_day)}"
    if not (earlier := record.earlier_versions(calendar)):
        raise UserError(f"{week} has no earlier version.")
    version = earlier[-1] if number is None else next((each for each in earlier if each.number == number), None)
    if version is None:
        numbers = listed([str(each.number) for each in earlier], 30)
        choices = (
            f"Its only earlier version is {numbers}." if len(earlier) == 1 else f"Its earlier versions are {numbers}."
        )
        if number == history[-1].number:
            raise UserError(f"Version {number} is the one in Shifts now. {choices}")
        raise UserError(f"{week} has no earlier version {number}. {choices}")
    shifts = record.published.shifts_of(version)
    refuse_finer_shifts(reading, shifts)
    review = review_proposal(reading, _with_tails_as_now(reading, shifts))
    run = Run(calendar.first_day, services.now(), by, kind=Kind.RESTORE, note=f"Restores version {version.number}.")
    return Restoration(
        replace(with_figures(run, review.audit), accepted=review.breach_messages), review, version, history
    )
