"""A pay period, and what each tutor is owed for it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from fractions import Fraction
from functools import cached_property
from zoneinfo import ZoneInfo

from ....errors import UserError
from ....sheets.cells.findings import Finding
from ....sheets.inputs.tutors import Person
from ....sheets.record.shifts import Shift
from ....solver.calendar import DAY
from ....solver.english import long_date

LONGEST_PERIOD = 3 * 366 * DAY


@dataclass(frozen=True)
class PayPeriod:
    """Some whole days on the team's clock. Two in a row share out a night shift between them at midnight."""

    first: date
    last: date
    zone: ZoneInfo

    def __post_init__(self) -> None:
        if self.last < self.first:
            raise UserError(f"That ends on {long_date(self.last)}, before it starts on {long_date(self.first)}.")
        if self.last - self.first > LONGEST_PERIOD:
            raise UserError(f"{self} is over three years. Check the years, or ask for a shorter period.")

    def __str__(self) -> str:
        first, last = self.first, self.last
        if first == last:
            return long_date(last)
        if first.year != last.year:
            return f"{long_date(first)} to {long_date(last)}"
        month = "" if first.month == last.month else f" {first:%B}"
        return f"{first.day}{month} to {long_date(last)}"

    @cached_property
    def start(self) -> datetime:
        return datetime.combine(self.first, time(), self.zone).astimezone(UTC)

    @cached_property
    def end(self) -> datetime:
        return datetime.combine(self.last + DAY, time(), self.zone).astimezone(UTC)

    @property
    def days(self) -> list[date]:
        return [self.first + n * DAY for n in range((self.last - self.first).days + 1)]

    def part_of(self, shift: Shift) -> Shift | None:
        start, end = max(shift.start, self.start), min(shift.end, self.end)
        return Shift(shift.tutor, start, end) if start < end else None


@dataclass(frozen=True)
class TutorHours:
    key: str  # their email, or else their name
    name: str
    person: Person | None  # None if they are not in Tutors
    shifts: Sequence[Shift]  # cut to the period, in order, and never overlapping
    rate: int | None  # in cents; None if it is not known
    notes: Sequence[str] = ()  # for whoever runs payroll
    in_time_off: Sequence[Shift] = ()  # the parts of `shifts` that they had taken off, which count all the same

    @cached_property
    def hours(self) -> Fraction:
        return hours_of(self.shifts)

    @property
    def pay(self) -> int | None:
        """Gives the pay in cents, rounded once, with half a cent going up."""
        return None if self.rate is None else int(self.hours * self.rate + Fraction(1, 2))


@dataclass(frozen=True)
class Timesheet:
    period: PayPeriod
    tutors: Sequence[TutorHours]
    is_paid: bool  # the team has rates at all
    unpublished: Sequence[PayPeriod]  # the days that have no schedule
    findings: Sequence[Finding]  # those that are `ignored` mean that hours or pay are missing
    read_at: datetime

    @property
    def hours(self) -> Fraction:
        return sum((tutor.hours for tutor in self.tutors), Fraction(0))

    @property
    def hours_in_time_off(self) -> Fraction:
        return hours_of([part for tutor in self.tutors for part in tutor.in_time_off])

    @property
    def hours_ahead(self) -> Fraction:
        """Gives the hours that had not been worked yet when the workbook was read."""
        ahead = (shift for tutor in self.tutors for shift in tutor.shifts if shift.end > self.read_at)
        return hours_of([shift._replace(start=max(shift.start, self.read_at)) for shift in ahead])

    @property
    def known_pay(self) -> int:
        """Adds up the tutors' rounded pay, so that it agrees with the file."""
        return sum(tutor.pay or 0 for tutor in self.tutors)

    @property
    def without_rate(self) -> list[TutorHours]:
        return [tutor for tutor in self.tutors if self.is_paid and tutor.shifts and tutor.rate is None]

    @property
    def is_complete(self) -> bool:
        return not (self.unpublished or self.without_rate or any(finding.ignored for finding in self.findings))


def hours_of(shifts: Sequence[Shift]) -> Fraction:
    """Gives the exact time that passes in some shifts, whatever the clocks do meanwhile."""
    return Fraction(sum((shift.end - shift.start for shift in shifts), timedelta()) // timedelta(seconds=1), 3600)
