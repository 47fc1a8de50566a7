"""The workbooks, the solver and the time, with the guarded ways to read and write. Tests pass in their own."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import TypeVar

from ...errors import UserError
from ...sheets.cells.findings import Finding
from ...sheets.inputs.history.expected_demand import ForecastWanted
from ...sheets.read_week import Reading, WeekPick, read_week
from ...sheets.record.runs import Run
from ...sheets.stores.cached import CachedWorkbook
from ...sheets.stores.changes import Change
from ...sheets.stores.opener import Opener
from ...sheets.stores.workbook import ConflictError, Snapshot, Workbook
from ...solver.english import count
from .jobs import Solver
from .settings_and_runs import SettingsAndRuns, is_settings_or_runs_tab, read_settings_and_runs

T = TypeVar("T")
TRIES = 5
KEPT_CHANGING = "The workbook kept changing while the bot was writing to it."


class SheetError(UserError):
    """Raised when the workbook has errors. It holds each with its place."""

    def __init__(self, findings: Sequence[Finding]) -> None:
        self.findings = findings
        errors = [finding for finding in findings if finding.level == "error"]
        super().__init__(f"The workbook has {count(len(errors), 'error')}. The first is at {errors[0]}")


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
    usual_forecast: ForecastWanted = ForecastWanted.IF_SET  # for a reading that asks for no other
    shared: CachedWorkbook = field(init=False)
    _queue: threading.Lock = field(init=False, default_factory=threading.Lock)

    def __post_init__(self) -> None:
        self.shared = CachedWorkbook(self.workbook, lambda: self.now())

    def read(
        self,
        pick: WeekPick,
        *,
        keep_past: bool = False,
        again: Reading | None = None,
        students: ForecastWanted = ForecastWanted.IF_SET,
    ) -> Reading:
        """Reads a week, errors and all. With `again`, it is taken from the cells that were read for that reading."""
        snapshot = again.record.snapshot if again else None
        students = self.usual_forecast if students == ForecastWanted.IF_SET else students
        return read_week(
            self.workbook, self.opener, pick, self.now(), keep_past=keep_past, again=snapshot, students=students
        )

    def read_valid(
        self,
        pick: WeekPick,
        *,
        keep_past: bool = False,
        students: ForecastWanted = ForecastWanted.IF_SET,
        replacing: bool = False,
    ) -> Reading:
        """Reads a workbook that must have no errors. The week's rows may be lost if the caller is `replacing` them."""
        reading = self.read(pick, keep_past=keep_past, students=students)
        if reading.errors_after_replacing if replacing else reading.errors:
            raise SheetError(reading.findings)
        return reading

    def settings_and_runs(self) -> SettingsAndRuns:
        return read_settings_and_runs(self.workbook.read(is_settings_or_runs_tab))

    def write(self, basis: Snapshot, changes: Sequence[Change], other_book: Workbook | None = None) -> None:
        """Writes to the planning workbook, or to `other_book`. Raises ConflictError if `basis` is out of date."""
        try:
            if other_book and other_book.name != self.workbook.name:
                other_book.write(basis, changes)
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
        return next(iter(self.update_runs([run_id], change)), None)

    def update_runs(self, run_ids: Sequence[str], change: Callable[[Run], Run | None]) -> list[Run]:
        """Changes several runs in one write, and gives those that were changed."""

        def attempt() -> list[Run]:
            tabs = self.settings_and_runs()
            recorded = filter(None, map(tabs.runs.get, run_ids))
            if changed := [*filter(None, map(change, recorded))]:
                self.claim(tabs, *changed)
            return changed

        return self.in_turn(attempt)

    def save_run(self, *runs: Run) -> None:
        self.in_turn(lambda: self.claim(self.settings_and_runs(), *runs))

    def claim(self, tabs: SettingsAndRuns, *runs: Run) -> None:
        """Saves runs, unless another process has written since `tabs` was read. It then raises ConflictError."""
        self.write(tabs.snapshot, tabs.runs.save(*runs))


def until_written(attempt: Callable[[], T]) -> T:
    """Repeats a read, a decision and a write until no other write comes between them."""
    for _ in range(TRIES):
        try:
            return attempt()
        except ConflictError:
            continue
    raise UserError(f"{KEPT_CHANGING} Try again in a minute.")
