"""The shifts that a proposed change is judged against: those that are published, or those of a draft."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property

from ...sheets.inputs.tutors import Person, Roster
from ...sheets.read_week import Reading
from ...sheets.record.proposed_change import ProposedChange, as_if_recorded
from ...sheets.record.record import Record
from ...sheets.record.shifts import Shift, Shifts
from ...solver.calendar import Calendar
from ...solver.shift_change import Baseline, ShiftChange, TutorSpan, Verdict
from .draft_shifts import DraftShifts
from .published_weeks import PublishedWeeks


@dataclass(frozen=True)
class CurrentShifts:
    """The shifts as they stand, published or in a draft. Each week is read once, when a change first touches it."""

    read: Callable[[date], Reading]  # a batch's `week` to write, or a recent reading to show what a change would do
    weeks: PublishedWeeks  # only to name the week of a moment, so it need not be fresh
    now: datetime
    draft: str = ""  # the ID of a run whose draft is to be changed, in the place of what is published
    _readings: dict[date, Reading] = field(default_factory=dict, init=False)
    _baselines: dict[date, Baseline] = field(default_factory=dict, init=False)

    def readings(self, *shifts: Shift) -> list[Reading]:
        """Reads the weeks that some shifts lie in, in order."""
        first_days = set()
        for shift in shifts:
            first_days.add(first_day := self.weeks.first_day(shift.start))
            if shift.end > self._reading(first_day).week.calendar.end:
                first_days.add(self.weeks.week_after(first_day))
        return [self._reading(first_day) for first_day in sorted(first_days)]

    def of(self, tutor: str, near: Shift) -> list[Shift]:
        """Gives all of a tutor's shifts, each whole. They are taken from the reading of a shift's week."""
        self.readings(near)
        person = self.roster.one(tutor)
        return self._by_person.get(person, []) if person else [s for s in self.shifts.all if s.tutor == tutor]

    def baseline(self, reading: Reading) -> Baseline:
        if (first_day := reading.week.calendar.first_day) not in self._baselines:
            self._baselines[first_day] = (
                self.drafts.baseline(reading)
                if self.drafts
                else Baseline(reading.week, reading.recorded_schedule, reading.limits)
            )
        return self._baselines[first_day]

    def judge(self, change: ProposedChange, reading: Reading) -> Verdict:
        """Judges a change in one of the weeks that it touches."""
        return self.baseline(reading).judge(self._in_slots(change, reading.week.calendar))

    def is_active(self, tutor: str) -> bool:
        return self._index(tutor) is not None

    @property
    def record(self) -> Record:
        """Gives the record, once any week has been read."""
        return next(iter(self._readings.values())).record

    @cached_property
    def drafts(self) -> DraftShifts | None:
        return DraftShifts.of_run(self.record, self.draft, self.now) if self.draft else None

    @cached_property
    def shifts(self) -> Shifts:
        if not self.drafts:
            return self.record.shifts
        return as_if_recorded(self.drafts.shifts, self.record.shifts, self.drafts.calendars[0])

    def _reading(self, first_day: date) -> Reading:
        if first_day not in self._readings:
            self._readings[first_day] = self.read(first_day)
        return self._readings[first_day]

    @property
    def roster(self) -> Roster:
        return self.record.published.roster

    @cached_property
    def _by_person(self) -> Mapping[Person, list[Shift]]:
        return self.shifts.by_person(self.roster)

    @cached_property
    def _indexes(self) -> Mapping[Person | None, int]:
        return {person: n for n, person in enumerate(self.roster.active)}

    def _index(self, tutor: str) -> int | None:
        return self._indexes.get(self.roster.one(tutor))

    def _in_slots(self, change: ProposedChange, calendar: Calendar) -> ShiftChange:
        """Puts a change in one week's terms. The shifts of anyone who is not an active tutor count for nothing."""

        def as_spans(shifts: Sequence[Shift]) -> tuple[TutorSpan, ...]:
            return tuple(TutorSpan(n, s.span(calendar)) for s in shifts if (n := self._index(s.tutor)) is not None)

        agreed = frozenset(n for n in map(self._index, change.outside_availability) if n is not None)
        return ShiftChange(as_spans(change.removed), as_spans(change.added), change.by_choice, agreed)
