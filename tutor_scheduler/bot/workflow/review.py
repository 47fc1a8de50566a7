"""Audits stored or proposed shifts against the workbook as it is now."""

from dataclasses import dataclass
from hashlib import sha256

from ...errors import UserError
from ...sheets.read_week import Reading
from ...sheets.record.shifts import Shift, as_schedule
from ...solver.audit import Audit, Breach, audit
from ...solver.calendar import spans
from ...solver.english import long_date


@dataclass(frozen=True)
class Review:
    """An audit of shifts, with the reading that they were judged by."""

    reading: Reading
    audit: Audit
    unknown_tutors: list[Breach]  # one for each shift of someone who is not an active tutor

    @property
    def breaches(self) -> list[Breach]:
        return [*self.unknown_tutors, *self.audit.breaches]

    @property
    def breach_messages(self) -> tuple[str, ...]:
        return tuple(breach.message for breach in self.breaches)

    @property
    def token(self) -> str:
        """Gives a hash of the shifts and their breaches, so that a button can stand for exactly what was shown."""
        return sha256(repr((self.audit.schedule, self.breaches)).encode()).hexdigest()[:12]


def edited_by_hand(reading: Reading) -> bool:
    return reading.record.published.is_edited(reading.week.calendar)


def review_record(reading: Reading) -> Review:
    """Judges every hour in the Shifts tab, past or not."""
    week = reading.week
    if not reading.record.is_published(week.calendar):
        raise UserError(
            f"The Shifts tab has nothing in the week of {long_date(week.calendar.monday)}. Name another week."
        )
    schedule, unmatched = reading.record.shifts.schedule(week.calendar, reading.roster)
    return Review(reading, audit(week.judged_whole(), schedule), _unknown_tutors(reading, unmatched))


def review_proposal(reading: Reading, shifts: list[Shift]) -> Review:
    """Judges shifts that were planned earlier. Those that have begun since give way to what was published."""
    week, calendar = reading.week, reading.week.calendar
    ahead = [shift for shift in shifts if calendar.slot(shift.start) >= week.now]
    schedule, unmatched = as_schedule(ahead, calendar, reading.roster)
    begun = [[span for span in spans(week.kept_hours(tutor)) if span.start < week.now] for tutor in week.tutors]
    schedule = tuple((*past, *future) for past, future in zip(begun, schedule, strict=True))
    return Review(reading, audit(week, schedule, reading.limits), _unknown_tutors(reading, unmatched))


def _unknown_tutors(reading: Reading, shifts: list[Shift]) -> list[Breach]:
    calendar, breaches = reading.week.calendar, []
    for shift in shifts:
        span = shift.span(calendar)
        message = f"{shift.tutor or 'Nobody'} works {calendar.when(span)} but is not an active tutor."
        breaches.append(Breach("unknown tutor", message, span=span))
    return breaches
