"""Who works when, and who has been told: all that tutors ask about, without the tabs that only planning needs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property
from zoneinfo import ZoneInfo

from ...sheets.cells.findings import Findings
from ...sheets.inputs.settings_tab import SETTINGS
from ...sheets.inputs.time_off import TIME_OFF, Absence, TimeOff, read_time_off, read_time_off_rows
from ...sheets.inputs.topics import Topics
from ...sheets.inputs.tutors import TUTORS, Person, Roster, read_roster
from ...sheets.read_week import is_week_tab
from ...sheets.record.buttons import BUTTONS, ButtonMessages, read_buttons
from ...sheets.record.cover_requests import REQUESTS, CoverRequest, CoverRequests, read_cover_requests
from ...sheets.record.messages import MESSAGES, Messages, read_messages
from ...sheets.record.published import PUBLISHED_TABS, PublishedShifts, read_published
from ...sheets.record.published_step import with_published_step
from ...sheets.record.runs import RUNS
from ...sheets.record.shifts import Shift, Shifts, within
from ...sheets.record.subscriptions import SUBSCRIPTIONS
from ...sheets.record.undelivered import UNDELIVERED, Undelivered, read_undelivered
from ...sheets.stores.workbook import Snapshot
from ...solver.calendar import Calendar, first_day_of
from .settings_and_runs import SettingsAndRuns, read_settings_and_runs
from .time_away import TimeAway

TABS = (SETTINGS, RUNS, TUTORS, *PUBLISHED_TABS, REQUESTS, MESSAGES, UNDELIVERED, BUTTONS, SUBSCRIPTIONS, TIME_OFF)


@dataclass(frozen=True)
class PublishedWeeks(SettingsAndRuns):
    roster: Roster
    published: PublishedShifts
    covers: CoverRequests
    buttons: ButtonMessages
    messages: Messages
    undelivered: Undelivered
    today: date  # when it was read
    _absences: dict[date, Mapping[Person, list[Absence]]] = field(default_factory=dict, compare=False)

    @property
    def shifts(self) -> Shifts:
        return self.published.shifts

    @property
    def zone(self) -> ZoneInfo:
        return self.shifts.zone

    @property
    def is_usable(self) -> bool:
        return self.settings.zone is not None and bool(self.roster.people)

    @cached_property
    def by_person(self) -> Mapping[Person, list[Shift]]:
        return self.shifts.by_person(self.roster)

    def first_day(self, moment: datetime) -> date:
        """Gives the first day of the week that answers for the shifts at a moment."""
        day, changeover = moment.astimezone(self.zone).date(), self.published.changeover
        return changeover.week_holding(day) if changeover else first_day_of(day, self.settings.first_weekday)

    def week_after(self, first_day: date) -> date:
        """Gives the next week's first day, which is under seven days on where Week starts on is being changed."""
        return self.first_day(self.calendar(first_day).end)

    def calendar(self, first_day: date) -> Calendar:
        return with_published_step(Calendar(first_day, self.zone, self.settings.step), self.runs, self.shifts.all)

    def published_from(self, earliest: date) -> list[date]:
        """Gives the first day of each published week, from one on."""
        starts = [
            *(self.calendar(run.week).start for run in self.runs.all),
            *(shift.start for shift in self.shifts.all),
        ]
        named = set(map(self.first_day, starts))
        return sorted(day for day in named if day >= earliest and self.published.includes(self.calendar(day)))

    def shifts_in(self, person: Person, calendar: Calendar) -> list[Shift]:
        """Gives a tutor's shifts of a week. If shifts cross weeks, each is whole in the week in which it starts."""
        own = self.by_person.get(person, ())
        if self.settings.shifts_cross_weeks:
            return [shift for shift in own if calendar.start <= shift.start < calendar.end]
        return within(own, calendar)

    def shifts_ahead(self, person: Person, now: datetime) -> list[Shift]:
        """Gives a tutor's shifts that have not begun."""
        return [shift for shift in self.by_person.get(person, ()) if shift.start > now]

    def time_off(self, person: Person, first_day: date) -> list[Absence]:
        if first_day not in self._absences:
            self._absences[first_day] = read_time_off(self.snapshot, self.calendar(first_day), self.roster, Findings())
        return sorted(self._absences[first_day].get(person, ()))

    @cached_property
    def time_off_rows(self) -> Mapping[int, TimeOff]:
        """Gives all time off by its row, with any that is pending, declined or withdrawn."""
        return read_time_off_rows(self.snapshot, self.roster, self.zone, self.today)

    @cached_property
    def away(self) -> TimeAway:
        return TimeAway(self.time_off_rows.values())

    def name(self, email: str) -> str:
        return person.name if (person := self.roster.one(email)) else email

    def is_live(self, cover: CoverRequest, now: datetime) -> bool:
        """Says whether a request for cover is still waiting, and its shift is ahead and still its owner's, if any."""
        owner = self.roster.one(cover.shift.tutor)
        own = self.by_person.get(owner, ()) if owner else ()
        return cover.waiting and cover.stands(own, now) and not self.is_off_no_more(cover)

    def is_off_no_more(self, cover: CoverRequest) -> bool:
        """Says whether the bot began a request for time off that has since been withdrawn, deleted or cut short."""
        if not cover.while_off:
            return False
        missed = self.away.missed(self.roster.one(cover.shift.tutor), cover.shift)
        return not missed or missed[-1].end < cover.shift.end

    def live_covers(self, now: datetime) -> list[CoverRequest]:
        return [cover for cover in self.covers.all if self.is_live(cover, now)]


def is_published_weeks_tab(name: str) -> bool:
    return any(layout.tab.matches(name) for layout in TABS)


def is_shared_tab(name: str) -> bool:
    """Says whether a tab is in the read that a crowd shares, which serves both published weeks and readings."""
    return is_published_weeks_tab(name) or is_week_tab(name)


def read_published_weeks(
    snapshot: Snapshot, now: datetime, respondents: Callable[[], Roster] = Roster
) -> PublishedWeeks:
    """Reads the published weeks. `respondents` gives the people of a workbook that has no Tutors tab."""
    findings = Findings()
    tabs = read_settings_and_runs(snapshot)
    zone = tabs.runs.zone
    roster = read_roster(snapshot, Topics(), findings) or respondents()
    published = read_published(snapshot, tabs.runs, roster, now.astimezone(zone).date(), tabs.changeover(now), findings)
    return PublishedWeeks(
        **vars(tabs),
        roster=roster,
        published=published,
        covers=read_cover_requests(snapshot, zone, findings).with_emails(published.new_emails),
        buttons=read_buttons(snapshot, zone),
        messages=read_messages(snapshot, zone),
        undelivered=read_undelivered(snapshot, zone),
        today=now.astimezone(zone).date(),
    )
