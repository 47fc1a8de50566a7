"""Everything that the flow works with, passed in: the workbooks, the solver and the clock."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import TypeVar
from zoneinfo import ZoneInfo

from ...errors import UserError
from ...sheets.cells.findings import Finding, Findings
from ...sheets.inputs.history.expected_demand import ForecastWanted
from ...sheets.inputs.settings import Settings
from ...sheets.inputs.settings_tab import SETTINGS, read_settings
from ...sheets.read_week import Reading, WeekPick, read_week
from ...sheets.record.runs import RUNS, Run, Runs, read_runs
from ...sheets.stores.cached import CachedWorkbook
from ...sheets.stores.changes import Change
from ...sheets.stores.opener import Opener
from ...sheets.stores.workbook import ConflictError, Snapshot, Workbook
from ...solver.english import count
from .child_process import Solver

T = TypeVar("T")
TRIES = 5
KEPT_CHANGING = "The workbook kept changing while the bot was writing to it."


class SheetError(UserError):
    """The workbook has errors, each with its place."""

    def __init__(self, findings: Sequence[Finding]) -> None:
        self.findings = findings
        errors = [finding for finding in findings if finding.level == "error"]
        super().__init__(f"The workbook has {count(len(errors), 'error')}. The first is at {errors[0]}")


@dataclass(frozen=True)
class SettingsAndRuns:
    """The two small tabs that say who manages, and what is due."""

    snapshot: Snapshot
    settings: Settings
    runs: Runs
    findings: tuple[Finding, ...]
    keeps_time: bool  # the time zone and Generate on could be read


def is_settings_or_runs_tab(name: str) -> bool:
    return SETTINGS.tab.matches(name) or RUNS.tab.matches(name)


def read_settings_and_runs(snapshot: Snapshot) -> SettingsAndRuns:
    tab = read_settings(snapshot, findings := Findings())
    settings = tab.settings()
    runs = read_runs(snapshot, settings.zone or ZoneInfo("UTC"), findings)
    keeps_time = settings.zone is not None and not tab.unreadable & {"zone", "generate_on"}
    return SettingsAndRuns(snapshot, settings, runs, findings.worst_first(), keeps_time)


def utc_now() -> datetime:
    return datetime.now(UTC)


@dataclass
class Services:
    workbook: Workbook
    opener: Opener
    solver: Solver
    schedule_book: Workbook | None = None  # the one that tutors open
    now: Callable[[], datetime] = utc_now
    writes: int = 0  # by this process, so that it knows when an earlier read is out of date
    shared: CachedWorkbook = field(init=False)
    _queue: threading.Lock = field(init=False, default_factory=threading.Lock)

    def __post_init__(self) -> None:
        self.shared = CachedWorkbook(self.workbook, lambda: self.now())

    def read(
        self,
        pick: WeekPick,
        keep_past: bool = False,
        again: Reading | None = None,
        students: ForecastWanted = ForecastWanted.IF_SET,
    ) -> Reading:
        """With `again`, another week is taken from the cells that were read for it."""
        snapshot = again.record.snapshot if again else None
        return read_week(
            self.workbook, self.opener, pick, self.now(), keep_past=keep_past, again=snapshot, students=students
        )

    def read_valid(
        self,
        pick: WeekPick,
        keep_past: bool = False,
        students: ForecastWanted = ForecastWanted.IF_SET,
        replacing: bool = False,
    ) -> Reading:
        """Reads a workbook that must have no errors. The week's rows may be lost if the caller is `replacing` them."""
        reading = self.read(pick, keep_past, students=students)
        if reading.errors_after_replacing if replacing else reading.errors:
            raise SheetError(reading.findings)
        return reading

    def settings_and_runs(self) -> SettingsAndRuns:
        return read_settings_and_runs(self.workbook.read(is_settings_or_runs_tab))

    def write(self, basis: Snapshot, changes: Sequence[Change], elsewhere: Workbook | None = None) -> None:
        try:
            if elsewhere and elsewhere.name != self.workbook.name:
                elsewhere.write(basis, changes)
            else:
                self.shared.write(basis, changes)
        finally:
            self.writes += 1

    def write_outbox_tabs(self, basis: Snapshot, changes: Sequence[Change]) -> None:
        """Writes what people have been told, which outdates no reading of a week."""
        self.shared.write(basis, changes)

    def in_turn(self, attempt: Callable[[], T]) -> T:
        """Runs `until_written` while this process's other writes wait, so `attempt` must be brief."""
        with self.shared.write_lock:
            return until_written(attempt)

    def queue_in_turn(self, attempt: Callable[[], T]) -> T:
        """Runs `in_turn` from a queue of its own, so that other writes wait for one of a crowd, and not for all."""
        with self._queue:
            return self.in_turn(attempt)

    def update_run(self, run_id: str, change: Callable[[Run], Run | None]) -> Run | None:
        """Changes a run as it is recorded now, unless `change` answers None."""

        def attempt() -> Run | None:
            tabs = self.settings_and_runs()
            recorded = tabs.runs.get(run_id)
            changed = change(recorded) if recorded else None
            if changed:
                self.write(tabs.snapshot, tabs.runs.save(changed))
            return changed

        return self.in_turn(attempt)

    def save_run(self, run: Run) -> None:
        def attempt() -> None:
            tabs = self.settings_and_runs()
            self.write(tabs.snapshot, tabs.runs.save(run))

        self.in_turn(attempt)


def until_written(attempt: Callable[[], T]) -> T:
    """Repeats a read, a decision and a write until no other write comes between them."""
    for _ in range(TRIES):
        try:
            return attempt()
        except ConflictError:
            continue
    raise UserError(f"{KEPT_CHANGING} Try again in a minute.")
