"""Decides the changes that are waiting together, on one fresh read and in one write.

Google allows 60 requests to read a minute, and a read takes three. A crowd whose changes each had a read of their own
would use that up, and then nobody would be answered for a minute.
"""

import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, timedelta
from typing import Any, NamedTuple, TypeVar

from ...sheets.cells.findings import Findings
from ...sheets.inputs.history.expected_demand import ForecastWanted
from ...sheets.read_week import Reading, is_week_tab
from ...sheets.record.cover_requests import REQUESTS, read_cover_requests
from ...sheets.stores.changes import Change, tab_of
from ...sheets.stores.staged import StagedOpener, StagedWorkbook, as_one_write
from ...sheets.stores.workbook import Snapshot, Workbook
from .published_weeks import is_shared_tab
from .services import Services
from .week_names import fixed_week

T = TypeVar("T")
# What each read of a batch is charged, so that half of the quota stays free. Batches may run one gap ahead of that,
# since the first of a crowd is often alone in its batch.
GAP = timedelta(seconds=6)
LONGEST_DEBT = timedelta(minutes=1)  # the quota's own period, even if the clock is set back
LONG_AGO = datetime.min.replace(tzinfo=UTC)


@dataclass
class StagingServices(Services):
    """The services of one batch. Its reads see the batch's earlier changes, and its writes are only collected."""

    _weeks: dict[date, Reading] = field(default_factory=dict)

    def week(self, first_day: date) -> Reading:
        """Reads a week, keeping its past. That is slow, so it is not done again after changes to Requests alone."""
        if first_day not in self._weeks:
            self._weeks[first_day] = self.read(fixed_week(first_day), keep_past=True)
        reading, snapshot = self._weeks[first_day], self.workbook.read(is_week_tab)
        covers = read_cover_requests(snapshot, reading.record.covers.zone, Findings())
        return replace(reading, record=replace(reading.record, snapshot=snapshot, covers=covers))

    def write(self, basis: Snapshot, changes: Sequence[Change], other_book: Workbook | None = None) -> None:
        if other_book and other_book.name != self.workbook.name:
            raise ValueError("A batch is one write, so it can only change the planning workbook.")
        self.workbook.write(basis, changes)
        if not all(REQUESTS.tab.matches(tab_of(change)) for change in changes):
            self._weeks.clear()


class _QueuedChange(NamedTuple):
    change: Callable[[StagingServices], Any]
    outcome: Future[Any]


@dataclass
class Batches:
    """The queue of tutors' changes. One of the threads that wait in it runs each batch."""

    services: Services
    pause: Callable[[float], object] = time.sleep
    _waiting: list[_QueuedChange] = field(default_factory=list)
    _is_running: bool = False
    _changed: threading.Condition = field(default_factory=threading.Condition)
    _paid_until: datetime = LONG_AGO  # when the reads so far have been waited out

    def run(self, change: Callable[[StagingServices], T]) -> T:
        """Gives what `change` gives, or raises what it raises, once the batch that it was part of is written.

        It is called again if another process writes first.
        """
        [outcome] = self.run_all([change])
        return outcome

    def run_all(self, changes: Sequence[Callable[[StagingServices], T]]) -> list[T]:
        """Runs several changes in one batch. One that raises does not stop the others."""
        mine = [_QueuedChange(change, Future()) for change in changes]

        def is_done() -> bool:
            return all(each.outcome.done() for each in mine)

        with self._changed:
            self._waiting += mine
            self._changed.wait_for(lambda: is_done() or not self._is_running)
            if runs_it := not is_done():  # one of the waiting threads does the work for all
                self._is_running = True
        if runs_it:
            try:
                self._run_next()
            finally:
                with self._changed:
                    self._is_running = False
                    self._changed.notify_all()
        return [each.outcome.result() for each in mine]

    def _run_next(self) -> None:
        now = self.services.now()
        self._paid_until = min(max(self._paid_until, now), now + LONGEST_DEBT)
        if (wait := self._paid_until - GAP - now) > timedelta(0):
            self.pause(wait.total_seconds())
        with self._changed:
            batch, self._waiting = self._waiting, []
        try:
            outcomes = self.services.in_turn(lambda: self._write(batch))
        except Exception as error:  # even a refusal may rest on a change that was not written
            outcomes = [error] * len(batch)
        for waiting, outcome in zip(batch, outcomes, strict=True):
            if isinstance(outcome, Exception):
                waiting.outcome.set_exception(outcome)
            else:
                waiting.outcome.set_result(outcome)

    def _write(self, batch: Sequence[_QueuedChange]) -> list[object]:
        services = self.services
        # With the published weeks' tabs, this read also serves everyone who only asks.
        basis = services.shared.read(is_shared_tab, age=timedelta(0))
        workbook = StagedWorkbook(services.workbook, basis, asked=set(filter(is_shared_tab, basis.names)))
        opener = StagedOpener(opener=services.opener)
        staging = StagingServices(
            workbook, opener, services.solver, now=services.now, usual_forecast=ForecastWanted.IF_SET_AS_KEPT
        )
        outcomes: list[object] = []
        for waiting in batch:
            try:
                outcomes.append(waiting.change(staging))
            except Exception as error:
                outcomes.append(error)
        self._paid_until += GAP * (1 + sum(each.reads for each in (workbook, *opener.opened.values())))
        if changes := as_one_write(basis, workbook.changes):
            services.write(basis, changes)
        return outcomes
