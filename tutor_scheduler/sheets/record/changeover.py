"""What holds after Week starts on is changed, while weeks with the former first day are still published.

Those weeks stay as they are until the *bridging week* is published: the week with the new first day in which they end.
It keeps the days that they cover, and plans the rest. See docs/calendar.md.
"""

from dataclasses import dataclass
from datetime import date

from ...solver.calendar import DAY, DAYS, WEEK, Calendar, first_day_of
from ...solver.english import long_date
from ..cells.findings import Findings, Place
from .runs import Runs, State


@dataclass(frozen=True)
class Changeover:
    former_weeks: frozenset[date]  # the first days of those that are published
    first_weekday: int  # the new one
    today: date

    @property
    def first_open_day(self) -> date:
        """Gives the day after the last that is published."""
        return max(self.former_weeks) + WEEK

    @property
    def bridging_week(self) -> date:
        return first_day_of(self.first_open_day, self.first_weekday)

    def is_bridging(self, calendar: Calendar) -> bool:
        return calendar.first_day == self.bridging_week

    def first_open_slot(self, calendar: Calendar) -> int:
        """Gives the slot up to which a week must keep what the former weeks have published."""
        return calendar.day((self.first_open_day - self.bridging_week).days).start if self.is_bridging(calendar) else 0

    def week_holding(self, day: date) -> date:
        """Gives the first day of the week that answers for a day's shifts."""
        return first_day_of(day, self.first_open_day.weekday() if day < self.first_open_day else self.first_weekday)

    def week_named(self, day: date) -> date:
        """Gives the first day of the week that a person means. The bridging week can be named by its own."""
        return day if day == self.bridging_week else self.week_holding(day)

    def weeks_in_place_of(self, weeks: list[date]) -> list[date]:
        """Gives what must be published for some weeks with the new first day to have a schedule."""
        found = {week if week >= self.bridging_week else self.week_holding(week + WEEK - DAY) for week in weeks}
        if max(weeks) > self.bridging_week:
            found.add(self.bridging_week)
        return sorted(found)

    @property
    def recut_weeks(self) -> list[date]:
        """Gives the weeks with the new first day that take over the former weeks' shifts, less any that are over."""
        days = (day for week in self.former_weeks for day in (week, week + WEEK - DAY))
        weeks = {first_day_of(day, self.first_weekday) for day in days}
        return sorted(week for week in weeks if self.today - WEEK < week < self.bridging_week)

    def check(self, calendar: Calendar, setting: Place, findings: Findings) -> None:
        """Says what happens next, and stops any week that would leave days without a schedule."""
        new, former = DAYS[self.first_weekday], DAYS[self.first_open_day.weekday()]
        change = (
            f"Weeks are changing from {former} to {new}, and shifts are published up to "
            f"{long_date(self.first_open_day - DAY)}."
        )
        if calendar.first_day >= self.bridging_week and (gaps := self._gaps()):
            back = f"Or set Week starts on back to {former}, and change it once there are no such gaps."
            findings.error(setting, f"{change} {_first_publish(gaps)} {back}")
        elif calendar.first_day > self.bridging_week:
            findings.error(setting, f"{change} {_first_publish([self.bridging_week])}")
        else:
            findings.warn(
                setting,
                f"{change} The week of {long_date(self.bridging_week)} keeps them, and plans its other days. Until it "
                f"is published, earlier weeks start on {former}.",
            )

    def _gaps(self) -> list[date]:
        """Finds the coming weeks that are not published, though a later one is. A recut week would span both kinds."""
        last = max(self.former_weeks)
        coming = (last - n * WEEK for n in range((last - self.today) // WEEK + 1))
        return sorted(week for week in coming if week > self.today and week not in self.former_weeks)


def _first_publish(weeks: list[date]) -> str:
    which = f"the week of {weeks[0]}"
    if weeks[1:]:
        which = f"the {len(weeks)} weeks from {weeks[0]} to {weeks[-1]} that have no schedule"
    return f"First generate and publish {which}, so that no day is left out."


def week_named(day: date, first_weekday: int, changeover: Changeover | None) -> date:
    """Gives the first day of the week that a person means by a date."""
    return changeover.week_named(day) if changeover else first_day_of(day, first_weekday)


def find_changeover(runs: Runs, first_weekday: int, today: date) -> Changeover | None:
    """Finds whether the furthest published week has another first day, and its bridging week is not yet over."""
    published = {run.week for run in runs.all if run.state == State.PUBLISHED}
    if not published or (former := max(published).weekday()) == first_weekday:
        return None
    changeover = Changeover(frozenset(week for week in published if week.weekday() == former), first_weekday, today)
    return changeover if today < changeover.bridging_week + WEEK else None
