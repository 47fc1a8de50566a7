"""Tests the two spreadsheets."""

from collections.abc import Generator, Iterator

from ....errors import UserError
from ....sheets.read_week import Reading
from ....sheets.stores.google.store import GoogleSheet
from ...config import Config
from ...reports.report import readiness_line
from ...slack.run_messages import NO_SCHEDULE_SHEET
from ...workflow.open_services import open_services, refuse_same_workbook
from ...workflow.week_names import pick_week
from .diagnosis import Diagnosis
from .doctor_google import check_planning_sheet, check_schedule_sheet


def check_workbooks(config: Config) -> Generator[Diagnosis, None, Reading | None]:
    """Yields each check, and returns the planning workbook's reading if it has one."""
    reading = None
    if config.planning_sheet:
        try:
            reading = yield from _planning_sheet(config)
        except UserError as error:
            yield Diagnosis("FIX", f"PLANNING_SHEET: {error}")
    try:
        yield from _schedule_sheet(config)
    except UserError as error:
        yield Diagnosis("FIX", f"SCHEDULE_SHEET: {error}")
    return reading


def _planning_sheet(config: Config) -> Generator[Diagnosis, None, Reading | None]:
    services = open_services(config, config.planning_sheet)
    reading = services.read(pick_week(""))
    services.workbook.check_writable()
    yield Diagnosis("ok", "PLANNING_SHEET can be read and written.")
    if isinstance(services.workbook, GoogleSheet):
        yield from check_planning_sheet(services.workbook, reading)
    if not reading.roster.people and len(reading.record.snapshot.names) <= 1:
        yield Diagnosis("FIX", f"The workbook is empty. Fill it with: tutor-scheduler init {services.workbook.name}")
        return None
    details = f" For details: tutor-scheduler check {services.workbook.name}" if reading.findings else ""
    yield Diagnosis("note" if reading.errors else "ok", f"The workbook: {readiness_line(reading)}{details}")
    yield from (Diagnosis("FIX", str(error)) for error in reading.errors[:5])
    return reading


def _schedule_sheet(config: Config) -> Iterator[Diagnosis]:
    if not config.schedule_sheet:
        yield Diagnosis("note", NO_SCHEDULE_SHEET)
        return
    book = config.opener().open(config.schedule_sheet, may_be_new=True)
    if config.planning_sheet:
        refuse_same_workbook(book, config.opener().open(config.planning_sheet, may_be_new=True))
    book.check_writable()
    yield Diagnosis("ok", "SCHEDULE_SHEET can be written.")
    if isinstance(book, GoogleSheet):
        yield from check_schedule_sheet(book)
