"""The bot's whole state, read at one moment, and the changes that take it to the next."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime

from ...solver.calendar import DAYS, WEEK, Calendar
from ..cells.findings import Findings
from ..inputs.tutors import Roster
from ..stores.changes import Change
from ..stores.workbook import Snapshot
from .carried_over import CARRIED_OVER, read_carried_over
from .changeover import Changeover
from .cover_requests import REQUESTS, CoverRequests, read_cover_requests
from .drafts import DRAFTS, Drafts
from .earlier_weeks import EarlierWeeks
from .proposed_change import ProposedChange, as_if_recorded
from .published import PUBLISHED_TABS, PublishedShifts, read_published
from .replacing import REMOVED_SHIFTS, change_rows, replace_week
from .runs import RUNS, Kind, Run, Runs, State
from .shifts import Shift, Shifts, as_cells, as_schedule, within
from .tabs import record_tab
from .versions import EDITED_BY, Version

BY_HAND = "by hand"
EDITED_BY_HAND = "Edited by hand"
RECORD_TABS = (*PUBLISHED_TABS, RUNS, DRAFTS, REQUESTS, REMOVED_SHIFTS, CARRIED_OVER)


@dataclass(frozen=True)
class Record:
    snapshot: Snapshot
    published: PublishedShifts
    drafts: Drafts
    covers: CoverRequests
    earlier_weeks: EarlierWeeks

    @property
    def shifts(self) -> Shifts:
        return self.published.shifts

    @property
    def runs(self) -> Runs:
        return self.published.runs

    def is_published(self, calendar: Calendar) -> bool:
        return self.published.includes(calendar)

    def history(self, calendar: Calendar) -> list[Version]:
        """Gives every version of a week, oldest first. The last is the Shifts tab, if that has any of its rows."""
        versions, roster = self.published.versions, self.published.roster
        kept, rows = versions.of_week(calendar.first_day), self.shifts.rows_of_week(calendar)
        if self.published.is_bridging(calendar) and not self.is_published(calendar):
            return []
        unsaved = [] if kept else self._kept_in_format_1(calendar)
        last = within(self.published.shifts_of(kept[-1]), calendar) if kept else None
        if not self.is_published(calendar):
            rows = []  # any are last week's tails
        if rows and (last is None or as_schedule(last, calendar, roster)[0] != as_schedule(rows, calendar, roster)[0]):
            run = self.runs.published(calendar.first_day)
            is_as_published = run and not kept and not self.published.is_edited(calendar)
            unsaved.append(
                (
                    run.description if run and is_as_published else EDITED_BY_HAND,
                    self.shifts.with_tails(rows, calendar, roster),
                )
            )
        numbered = enumerate(unsaved, versions.next_number(calendar.first_day))
        return kept + [Version(n, what, None, as_cells(shifts, self.shifts.zone)) for n, (what, shifts) in numbered]

    def earlier_versions(self, calendar: Calendar) -> list[Version]:
        """Gives the versions that can be restored: all but the one in the Shifts tab."""
        history = self.history(calendar)
        run = self.runs.published(calendar.first_day)
        is_in_shifts = (self.shifts.rows_of_week(calendar) and self.is_published(calendar)) or (run and run.is_empty)
        return history[:-1] if is_in_shifts else history

    def add_drafts(self, drafts: Mapping[Run, Sequence[Shift]], now: datetime) -> list[Change]:
        """Saves drafts, which take the place of their week's earlier ones."""
        runs = [*self._other_drafts(*drafts), *(replace(run, state=State.DRAFT) for run in drafts)]
        return self.save(runs, now, {run.id: shifts for run, shifts in drafts.items()})

    def publish(
        self, run: Run, shifts: Sequence[Shift], calendar: Calendar, now: datetime, *, crosses: bool = False
    ) -> list[Change]:
        """Makes the shifts the week's newest version. The week as it stood, with any hand edits, can be restored."""
        earlier = self.runs.of_week(run.week, State.PUBLISHED)
        if not earlier and self.shifts.has_week(calendar) and self.is_published(calendar):
            earlier = [Run(run.week, now, BY_HAND, kind=Kind.EDIT)]
        replaced = [replace(old, state=State.REPLACED, to_do=(), claimed=now) for old in earlier]
        runs = [
            *self._other_drafts(run),
            *replaced,
            *self._from_before_changeover(calendar, now),
            replace(run, state=State.PUBLISHED),
        ]
        return [
            *replace_week(
                self.snapshot,
                self.shifts,
                calendar,
                shifts,
                self.published.roster,
                now,
                is_lost=run.week in self.published.lost,
                crosses=crosses,
            ),
            *self.save(runs, now),
            *self._add_versions({calendar: [(run.description, shifts)]}, now),
        ]

    def withdraw(self, calendars: Sequence[Calendar], now: datetime) -> list[Change]:
        """Takes weeks back as a manager would: deletes the rows that start in them, and discards their runs."""
        rows = [
            row for shift, row in self.shifts.rows if any(week.start <= shift.start < week.end for week in calendars)
        ]
        runs = [self.runs.published(week.first_day) or Run(week.first_day, now, BY_HAND) for week in calendars]
        return self.shifts.tab.edit([], rows) + self.runs.save(*(replace(run, state=State.DISCARDED) for run in runs))

    def add_recut_week(self, run: Run, calendar: Calendar, now: datetime) -> list[Change]:
        """Records shifts that are already published as a week with a new first day."""
        version = (
            run.description,
            self.shifts.with_tails(self.shifts.of_week(calendar), calendar, self.published.roster),
        )
        return self.runs.save(run) + self.published.versions.add({run.week: [version]}, self.published.roster, now)

    def add_first_versions(self, calendars: Sequence[Calendar], now: datetime) -> list[Change]:
        """Saves the Shifts tab as the first version of each week that has none."""
        return self._add_versions(
            {week: [] for week in calendars if week.first_day not in self.published.versions.rows}, now
        )

    def adopt_edits(self, run: Run, calendar: Calendar, now: datetime) -> list[Change]:
        """Makes the Shifts tab, as it stands, the week's newest version."""
        rows = [(shift, row) for shift, row in self.shifts.rows if shift.within(calendar)]
        return [
            *self.shifts.relabel(rows, self.published.roster),
            *self.runs.save(run),
            *self._add_versions({calendar: []}, now),
        ]

    def change_shifts(
        self, change: ProposedChange, what: str, calendars: Sequence[Calendar], now: datetime, *, crosses: bool = False
    ) -> list[Change]:
        """Makes a change to the rows of Shifts, as a new version of each week that it touches."""
        roster = self.published.roster
        after, versions = change.applied_to(self.shifts.all, roster), {}
        for week in calendars:
            if self.is_published(week) and not self.published.is_bridging(week):
                changed = as_if_recorded(after, self.shifts, week)
                versions[week] = [(what, changed.with_tails(changed.of_week(week), week, roster))]
        row_ends = [] if crosses else [week.end for week in calendars]
        rows = change_rows(self.snapshot, self.shifts, change, row_ends, roster, now)
        return rows + self._add_versions(versions, now)

    def save(
        self, runs: Sequence[Run], now: datetime, schedules: Mapping[str, Sequence[Shift]] | None = None
    ) -> list[Change]:
        """Saves runs, and keeps in Drafts only the schedules that can still be published."""
        after = {run.id: run for run in (*self.runs.all, *runs)}
        live = [run for run in after.values() if run.week + WEEK >= now.date()]
        keep = {run.id for run in live if run.state == State.DRAFT}
        # Format 1 kept a replaced version in Drafts. It stays until its week has rows in Versions.
        keep |= {run.id for run in live if run.state == State.REPLACED and run.week not in self.published.versions.rows}
        return self.runs.save(*runs) + self.drafts.edit(schedules or {}, keep)

    def _add_versions(
        self, new: Mapping[Calendar, Sequence[tuple[str, Sequence[Shift]]]], now: datetime
    ) -> list[Change]:
        """Adds the new versions of each week, after any in its history that are not yet in the tab."""
        versions = self.published.versions
        by_week = {}
        for calendar, added in new.items():
            first_new = versions.next_number(calendar.first_day)
            unsaved = [(each.what, each.shifts) for each in self.history(calendar) if each.number >= first_new]
            by_week[calendar.first_day] = [*unsaved, *added]
        return versions.add(by_week, self.published.roster, now)

    def _kept_in_format_1(self, calendar: Calendar) -> list[tuple[str, Sequence[Shift]]]:
        replaced = self.runs.of_week(calendar.first_day, State.REPLACED)
        kept = ((run.description, self.drafts.shifts(run.id)) for run in replaced)
        return [(what, shifts) for what, shifts in kept if shifts is not None]

    def _from_before_changeover(self, calendar: Calendar, now: datetime) -> list[Run]:
        """Ends the runs of coming weeks that start on another day, once a week with the new first day is published."""
        if self.published.changeover and not self.published.is_bridging(calendar):
            return []
        ends = {State.PUBLISHED: State.REPLACED, State.DRAFT: State.DISCARDED}
        today, weekday = now.astimezone(calendar.zone).date(), calendar.first_day.weekday()
        return [
            replace(run, state=ends[run.state], note=f"Weeks now start on {DAYS[weekday]}.", to_do=())
            for run in self.runs.all
            if run.state in ends and run.week.weekday() != weekday and run.week + WEEK > today
        ]

    def _other_drafts(self, *runs: Run) -> list[Run]:
        """Discards the other drafts of these runs' weeks. A series goes whole, as each week rests on the last."""
        rivals = [
            other for week in sorted({run.week for run in runs}) for other in self.runs.of_week(week, State.DRAFT)
        ]
        whole = {
            each.id: each
            for rival in rivals
            if all(rival.id != run.id for run in runs)
            for each in self.runs.series_of(rival)
        }
        others = [other for other in whole.values() if other.state == State.DRAFT]
        note = "A newer run took its place."
        if any(EDITED_BY in other.note for other in others):
            note += " The edits made to the draft were not carried over."
        return [replace(other, state=State.DISCARDED, note=note, to_do=()) for other in others]


def is_record_tab(name: str) -> bool:
    return any(layout.tab.matches(name) for layout in RECORD_TABS)


def read_record(
    snapshot: Snapshot, runs: Runs, roster: Roster, today: date, changeover: Changeover | None, findings: Findings
) -> Record:
    published, zone = read_published(snapshot, runs, roster, today, changeover, findings), runs.zone
    drafts = Drafts(record_tab(snapshot, DRAFTS, findings), zone)
    covers = read_cover_requests(snapshot, zone, findings).with_emails(published.new_emails)
    carried_over = read_carried_over(snapshot, zone, roster, published.new_emails, findings)
    return Record(snapshot, published, drafts, covers, EarlierWeeks(published, covers, carried_over))
