"""The bot's whole state, read at one moment, and the changes that take it to the next."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from zoneinfo import ZoneInfo

from ...solver.calendar import WEEK, Calendar
from ..cells.findings import Findings
from ..reading.roster import Roster
from ..stores.changes import Change
from ..stores.workbook import Snapshot
from .drafts import DRAFTS, Drafts
from .requests import REQUESTS, Covers, read_covers
from .runs import RUNS, Run, Runs, State, read_runs
from .shifts import SHIFTS, Shift, Shifts, read_shifts
from .tabs import record_tab

BY_HAND = "by hand"


@dataclass(frozen=True)
class Ledger:
    snapshot: Snapshot
    shifts: Shifts
    runs: Runs
    drafts: Drafts
    covers: Covers

    def is_published(self, calendar: Calendar) -> bool:
        """The Shifts tab decides, so deleting a week's rows withdraws it. A week may also be published empty."""
        runs = self.runs.of_week(calendar.monday, State.PUBLISHED)
        return self.shifts.has_week(calendar) or any(run.cost == 0 for run in runs)

    def is_edited(self, calendar: Calendar, roster: Roster) -> bool:
        """Whether the Shifts tab differs from what tutors were last given."""
        given = [run.checksum for run in self.runs.of_week(calendar.monday, State.PUBLISHED)]
        return self.shifts.checksum(calendar, roster) not in given

    def add_drafts(self, drafts: Mapping[Run, Sequence[Shift]], now: datetime) -> list[Change]:
        """They take the place of their week's earlier drafts."""
        runs = [*self._other_drafts(*drafts), *(replace(run, state=State.DRAFT) for run in drafts)]
        return self.save(runs, now, {run.id: shifts for run, shifts in drafts.items()})

    def publish(
        self, run: Run, shifts: Sequence[Shift], calendar: Calendar, roster: Roster, now: datetime
    ) -> list[Change]:
        """The week as it stood, with any hand edits, goes to Drafts so that it can be restored."""
        earlier, before = self.runs.of_week(run.week, State.PUBLISHED), self.shifts.of_week(calendar)
        if not self.shifts.has_week(calendar):
            before = []
        elif not earlier:
            earlier = [Run(run.week, now, BY_HAND)]
        replaced = [replace(old, state=State.REPLACED, to_do=(), claimed=now) for old in earlier]
        runs = [*self._other_drafts(run), *replaced, replace(run, state=State.PUBLISHED)]
        kept = {replaced[-1].id: before} if before else {}
        return self.shifts.replace_week(calendar, shifts, roster, now) + self.save(runs, now, kept)

    def previous_version(self, calendar: Calendar) -> Run | None:
        return _last_replaced(self.runs.of_week(calendar.monday))

    def save(
        self, runs: Sequence[Run], now: datetime, schedules: Mapping[str, Sequence[Shift]] | None = None
    ) -> list[Change]:
        """Saves runs, and keeps only the schedules that can still be published: each week's drafts and last version."""
        after = {run.id: run for run in (*self.runs.all, *runs)}
        live = [run for run in after.values() if run.week + WEEK >= now.date()]
        previous = (_last_replaced([run for run in live if run.week == week]) for week in {run.week for run in live})
        keep = {run.id for run in live if run.state == State.DRAFT} | {run.id for run in previous if run}
        return self.runs.save(*runs) + self.drafts.edit(schedules or {}, keep)

    def _other_drafts(self, *runs: Run) -> list[Run]:
        others = [run for run in self.runs.of_week(runs[0].week, State.DRAFT) if all(run.id != new.id for new in runs)]
        return [replace(other, state=State.DISCARDED, note="A newer run took its place.", to_do=()) for other in others]


def _last_replaced(runs: Sequence[Run]) -> Run | None:
    replaced = [run for run in runs if run.state == State.REPLACED]
    return max(reversed(replaced), key=lambda run: run.claimed or run.started, default=None)


def is_ledger_tab(name: str) -> bool:
    return any(layout.tab.matches(name) for layout in (SHIFTS, RUNS, DRAFTS, REQUESTS))


def read_ledger(snapshot: Snapshot, zone: ZoneInfo, findings: Findings) -> Ledger:
    return Ledger(
        snapshot,
        read_shifts(snapshot, zone, findings),
        read_runs(snapshot, zone, findings),
        Drafts(record_tab(snapshot, DRAFTS, findings), zone),
        read_covers(snapshot, zone, findings),
    )
