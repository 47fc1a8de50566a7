"""Stages a series: several weeks that are planned together, and then published together or not at all.

Each week is written to a copy of the workbook in memory, so that the next is read just as if it had been published.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date

from ...errors import ServiceError, UserError
from ...sheets.inputs.history.expected_demand import ForecastWanted
from ...sheets.read_week import Reading, WeekPick, is_week_tab, read_week
from ...sheets.record.versions import VERSIONS
from ...sheets.stores.applying import after_changes
from ...sheets.stores.changes import Change, tab_of
from ...sheets.stores.staged import StagedOpener, StagedWorkbook, as_one_write
from ...sheets.stores.workbook import Snapshot
from ...solver.english import long_date
from .batches import StagingServices
from .child_process import StoppedError
from .publishing import AlreadyPublishedError, OutdatedError
from .services import Services, SheetError


@dataclass(kw_only=True)
class StagedSeries(StagingServices):
    """Services that fetch the workbook once, however many weeks are read, and only collect what is written."""

    workbook: StagedWorkbook
    basis: Snapshot  # the workbook as it really is
    first_days: Sequence[date]  # of the weeks that get a new schedule
    has_history: bool = False  # any of those that were read so far has been published before

    def read(
        self,
        pick: WeekPick,
        *,
        keep_past: bool = False,
        again: Reading | None = None,
        students: ForecastWanted = ForecastWanted.IF_SET,
    ) -> Reading:
        """Reads a week. Shifts that the series is about to replace in later weeks do not hold it back."""
        reading = super().read(pick, keep_past=keep_past, again=again, students=students)
        record, calendar = reading.record, reading.week.calendar
        self.has_history |= bool(record.is_published(calendar) or record.published.versions.of_week(calendar.first_day))
        later = [calendar.week_from(day) for day in self.first_days if day > calendar.first_day]
        if not (outgoing := [*filter(record.is_published, later)]) or record.shifts.tab.fault:
            return reading
        cells = after_changes(record.snapshot, record.withdraw(outgoing, self.now()))
        free = read_week(
            self.workbook, self.opener, pick, self.now(), keep_past=keep_past, again=cells, students=students
        )
        return replace(reading, week=free.week, limits=free.limits, findings=free.findings)

    def least_write(self) -> list[Change]:
        """Gives the changes that must be made together.

        A week's first version only repeats its rows in Shifts, so `save_first_versions` can add it afterwards.
        """
        changes = as_one_write(self.basis, self.workbook.changes)
        return [change for change in changes if self.has_history or not VERSIONS.tab.matches(tab_of(change))]

    def one_write(self) -> list[Change]:
        """Gives all the changes, or the least write if they are too large."""
        changes = as_one_write(self.basis, self.workbook.changes)
        return changes if self.share_of_limit(changes) <= 1 else self.least_write()

    def share_of_limit(self, changes: Sequence[Change]) -> float:
        return self.workbook.share_of_limit(self.basis, changes)


def stage(services: Services, first_days: Sequence[date] = ()) -> StagedSeries:
    basis = services.workbook.read(is_week_tab)
    workbook = StagedWorkbook(services.workbook, basis, asked=set(filter(is_week_tab, basis.names)))
    opener = StagedOpener(opener=services.opener)
    return StagedSeries(
        workbook=workbook, opener=opener, solver=services.solver, now=services.now, basis=basis, first_days=first_days
    )


@contextmanager
def naming_the_week(first_day: date) -> Iterator[None]:
    """Adds to an error which week of a series it is about."""
    week = f"In the week of {long_date(first_day)}:"
    try:
        yield
    except SheetError as error:
        raise SheetError([replace(found, message=f"{week} {found.message}") for found in error.findings]) from error
    except UserError as error:
        if isinstance(error, AlreadyPublishedError | ServiceError | StoppedError):
            raise
        kind = OutdatedError if isinstance(error, OutdatedError) else UserError
        raise kind(f"{week} {error} None of the weeks was published.") from error
