"""Audits stored or proposed shifts against the workbook as it is now."""

from collections.abc import Sequence
from dataclasses import dataclass
from hashlib import sha256

from ...errors import UserError
from ...sheets.cells.time_step import step_text
from ...sheets.read_week import Reading
from ...sheets.record.published_step import step_needed
from ...sheets.record.shifts import SHIFTS, Shift, as_schedule, within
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
        _refuse_other_shifts_tab(reading)
        raise UserError(
            f"The Shifts tab has nothing in the week of {long_date(week.calendar.first_day)}. Name another week."
        )
    return review_shifts(reading, reading.recorded_shifts)


def review_shifts(reading: Reading, shifts: Sequence[Shift]) -> Review:
    """Judges every hour of some shifts, past or not."""
    schedule, unmatched = as_schedule(shifts, reading.week.calendar, reading.roster)
    return Review(reading, audit(reading.week.judged_whole(), schedule), _unknown_tutors(reading, unmatched))


def _refuse_other_shifts_tab(reading: Reading) -> None:
    """Raises the true cause if the only Shifts tab is the manager's own, in another layout."""
    record = reading.record
    theirs = next(filter(SHIFTS.tab.matches, record.snapshot.names), None)
    if theirs and not record.shifts.tab.exists:
        raise UserError(
            f"The {theirs} tab lacks the headers Tutor, Start and End, so it is not the record of shifts. "
            f"To score it as a hand-made timetable, give audit --tab {theirs}, or in Slack: audit tab {theirs}"
        )


def review_proposal(reading: Reading, shifts: list[Shift]) -> Review:
    """Judges shifts that were planned earlier. Those that have begun since give way to what was published."""
    week, calendar = reading.week, reading.week.calendar
    ahead = [shift for shift in shifts if calendar.slot(shift.start) >= week.now]
    schedule, unmatched = as_schedule(ahead if week.crosses else within(ahead, calendar), calendar, reading.roster)
    begun = [[span for span in spans(week.kept_hours(tutor)) if span.start < week.now] for tutor in week.tutors]
    schedule = tuple(
        tuple(week.whole(tutor, shift) for shift in (*past, *future))
        for tutor, past, future in zip(week.tutors, begun, schedule, strict=True)
    )
    return Review(reading, audit(week, schedule, reading.limits), _unknown_tutors(reading, unmatched))


def refuse_finer_shifts(reading: Reading, shifts: Sequence[Shift]) -> None:
    """Raises if a draft or a version was made under a finer Time step, and would now have to be rounded."""
    calendar = reading.week.calendar
    finest = min((run.step for run in reading.record.runs.of_week(calendar.first_day)), default=calendar.step)
    needed = max(finest, step_needed(shifts, calendar) or finest)
    if needed < calendar.step:
        raise UserError(
            f"This schedule was made in steps of {step_text(needed)}, and Time step is now {step_text(calendar.step)}. "
            "Set it back in Settings, or generate the week again."
        )


def _unknown_tutors(reading: Reading, shifts: list[Shift]) -> list[Breach]:
    calendar, breaches = reading.week.calendar, []
    for shift in shifts:
        span = shift.span(calendar)
        message = f"{shift.tutor or 'Nobody'} works {calendar.when(span)} but is not an active tutor."
        breaches.append(Breach("unknown tutor", message, span=span))
    return breaches
