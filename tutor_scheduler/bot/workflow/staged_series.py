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
from ...sheets.stores.applying import after_changes
from ...sheets.stores.changes import Change
from ...sheets.stores.staged import StagedOpener, StagedWorkbook, as_one_write
from ...sheets.stores.workbook import Snapshot
from ...solver.english import long_date
from .batches import StagingServices
from .child_process import StoppedError
from .publishing import AlreadyPublishedError
from .services import Services, SheetError


@dataclass(kw_only=True)
class StagedSeries(StagingServices):
    """Services that fetch the workbook once, however many weeks are read, and only collect what is written."""

    workbook: StagedWorkbook
    basis: Snapshot  # the workbook as it really is
    first_days: Sequence[date]  # of the weeks that get a new schedule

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
        later = [calendar.week_from(day) for day in self.first_days if day > calendar.first_day]
        if not (outgoing := [*filter(record.is_published, later)]) or record.shifts.tab.fault:
            return reading
        cells = after_changes(record.snapshot, record.withdraw(outgoing, self.now()))
        free = read_week(
            self.workbook, self.opener, pick, self.now(), keep_past=keep_past, again=cells, students=students
        )
        return replace(reading, week=free.week, limits=free.limits, findings=free.findings)

    def one_write(self) -> list[Change]:
        return as_one_write(self.basis, self.workbook.changes)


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
        raise UserError(f"{week} {error} None of the weeks was published.") from error
