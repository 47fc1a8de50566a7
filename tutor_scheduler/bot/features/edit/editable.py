"""The shifts that a manager can still change: those of the published weeks, or of one draft."""

from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time
from functools import cached_property
from zoneinfo import ZoneInfo

from ....sheets.inputs.tutors import Person
from ....sheets.read_week import Reading
from ....sheets.record.runs import Run, State
from ....sheets.record.shifts import Shift
from ....solver.calendar import DAY, DAYS, Calendar
from ...workflow.current_shifts import CurrentShifts
from ...workflow.draft_shifts import latest_edition
from ...workflow.published_weeks import PublishedWeeks
from ...workflow.publishing import waiting_draft
from .state import Edit

USUAL_START = time(9)


def waiting_drafts(weeks: PublishedWeeks, now: datetime) -> list[list[Run]]:
    """Lists the drafts that are not over, each as its runs: one, or those of a series."""
    runs = [run for run in weeks.runs.all if run.state == State.DRAFT and run.week >= weeks.first_day(now)]
    return list({series[0].id: series for series in map(weeks.runs.series_of, runs)}.values())


@dataclass(frozen=True)
class Editable:
    current: CurrentShifts
    _calendars: dict[date, Calendar] = field(default_factory=dict, init=False)

    @property
    def weeks(self) -> PublishedWeeks:
        return self.current.weeks

    @property
    def zone(self) -> ZoneInfo:
        return self.weeks.zone

    @cached_property
    def runs(self) -> list[Run]:
        """Gives the runs of the draft, if it is one. Raises if that no longer waits."""
        runs, draft = self.weeks.runs, self.current.draft
        return runs.series_of(waiting_draft(latest_edition(runs, draft))) if draft else []

    @cached_property
    def days(self) -> list[date]:
        """Lists the days on which a shift can still start."""
        this_week = self.weeks.first_day(self.current.now)
        first_days = [run.week for run in self.runs] or self.weeks.published_from(this_week)
        days = {first_day + n * DAY for first_day in first_days for n in range(len(DAYS))}
        return sorted(day for day in days if day >= self.day_of(self.first_open))

    @cached_property
    def shifts(self) -> list[Shift]:
        """Lists the shifts that can be changed, each whole, the soonest first."""
        now, roster, days = self.current.now, self.weeks.roster, set(self.days)
        if not self.current.draft:
            shifts = self.weeks.shifts
        elif days:
            self.reading_at(self.midnight(min(days)))  # the drafts come with any week
            shifts, roster = self.current.shifts, self.current.roster
        else:
            return []
        whole = [shift for own in shifts.by_person(roster).values() for shift in own]
        whole += [shift for shift in shifts.all if shift.tutor and not roster.one(shift.tutor)]
        if self.current.draft:
            whole = [shift for shift in whole if shift.start > now and self.day_of(shift.start) in days]
        ahead = [shift for shift in whole if shift.end > now]
        return sorted(ahead, key=lambda shift: (shift.start, shift.end, self.weeks.name(shift.tutor)))

    @cached_property
    def first_open(self) -> datetime:
        """Gives the start of the first slot that has not begun."""
        calendar = self.calendar_at(self.current.now)
        return calendar.time(calendar.slot(self.current.now) + 1).astimezone(UTC)

    def calendar_at(self, moment: datetime) -> Calendar:
        first_day = self.weeks.first_day(moment)
        if first_day not in self._calendars:
            self._calendars[first_day] = self.weeks.calendar(first_day)
        return self._calendars[first_day]

    def reading_at(self, moment: datetime) -> Reading:
        return self.current.readings(Shift("", moment, moment))[0]

    def day_of(self, moment: datetime) -> date:
        return moment.astimezone(self.zone).date()

    def midnight(self, day: date) -> datetime:
        return datetime.combine(day, time(), self.zone).astimezone(UTC)

    def starts_on(self, day: date) -> list[datetime]:
        """Lists the moments at which a shift can still start on a day."""
        first, last = max(self.midnight(day), self.first_open), self.midnight(day + DAY)
        step = self.calendar_at(first).slot_length
        return [first + n * step for n in range((last - first) // step)]

    def ends_after(self, start: datetime) -> list[datetime]:
        """Lists the moments, within a day of its start, at which a shift can end."""
        calendar = self.calendar_at(start)
        slots = range(calendar.slot(start) + 1, calendar.slot(start + DAY) + 1)
        return [calendar.time(slot).astimezone(UTC) for slot in slots]

    def same_time_on(self, day: date, moment: datetime) -> datetime:
        """Gives the same time on the clock on another day, or that day's first open time if it has gone by."""
        same = datetime.combine(day, moment.astimezone(self.zone).time(), self.zone)
        return max(same.astimezone(UTC), self.first_open)

    def whole(self, part: Shift) -> Shift | None:
        """Finds the shift of which some hours are the whole or a part."""
        own = self.current.of(part.tutor, part)
        return next((shift for shift in own if shift.start <= part.start and part.end <= shift.end), None)

    def edit_of(self, shift: Shift) -> Edit:
        """Starts an edit of the hours of a shift that have not begun. With none left, it can only be made longer."""
        if shift.start > self.current.now:
            return Edit(shift, shift, self.current.draft)
        if shift.end <= self.first_open:
            return Edit(None, Shift(shift.tutor, self.first_open, self.ends_after(self.first_open)[0]))
        rest = shift._replace(start=self.first_open)
        return Edit(rest, rest, self.current.draft)

    def addition(self, day: date, tutor: Person | None = None) -> Edit:
        """Starts a new shift of the shortest length, at the day's first hour that is under a Target."""
        starts = self.starts_on(day)
        reading = self.reading_at(starts[0])
        week, cover = reading.week, self.current.baseline(reading).audit.cover
        short = {slot for (topic, slot), target in week.targets.items() if cover[topic, slot] < target}
        usual = self.same_time_on(day, datetime.combine(day, USUAL_START, self.zone))
        start = next((start for start in starts if week.calendar.slot(start) in short), usual)
        length = max(1, week.calendar.slots_reaching(week.rules.shortest)) * week.calendar.slot_length
        return Edit(None, Shift(tutor.key if tutor else "", start, start + length), self.current.draft)


def moved(shift: Shift, start: datetime) -> Shift:
    """Gives a shift of the same length with another start."""
    return shift._replace(start=start, end=start + (shift.end - shift.start))
