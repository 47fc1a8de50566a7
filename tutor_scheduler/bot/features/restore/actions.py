"""Finds the version to restore, and audits it against the workbook as it is now."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ....errors import UserError
from ....sheets.read_week import WeekPick
from ....sheets.record.runs import Kind, Run
from ....sheets.record.versions import Version
from ....solver.english import listed, long_date
from ...workflow.plan import refuse_past_week, with_figures
from ...workflow.review import Review, refuse_finer_shifts, review_proposal
from ...workflow.services import Services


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
    review = review_proposal(reading, shifts)
    run = Run(calendar.first_day, services.now(), by, kind=Kind.RESTORE, note=f"Restores version {version.number}.")
    return Restoration(
        replace(with_figures(run, review.audit), accepted=review.breach_messages), review, version, history
    )
