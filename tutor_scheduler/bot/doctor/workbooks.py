"""Tests the two spreadsheets."""

from collections.abc import Generator, Iterator

from ...errors import UserError
from ...sheets.read_week import Reading
from ...sheets.stores.google.store import GoogleSheet
from ..config import Config
from ..desks import open_desk, refuse_same
from ..planning.weeks import pick_week
from ..reports.text import check_report
from ..slack.messages import NO_SCHEDULE_SHEET
from .check import Check
from .google import check_planning_sheet, check_schedule_sheet


def check_workbooks(config: Config) -> Generator[Check, None, Reading | None]:
    """Yields each check, and returns the planning workbook's reading if it has one."""
    reading = None
    if config.planning_sheet:
        try:
            reading = yield from _planning_sheet(config)
        except UserError as error:
            yield Check("FIX", f"PLANNING_SHEET: {error}")
    try:
        yield from _schedule_sheet(config)
    except UserError as error:
        yield Check("FIX", f"SCHEDULE_SHEET: {error}")
    return reading


def _planning_sheet(config: Config) -> Generator[Check, None, Reading | None]:
    desk = open_desk(config, config.planning_sheet)
    reading = desk.read(pick_week(""))
    desk.workbook.check_writable()
    yield Check("ok", "PLANNING_SHEET can be read and written.")
    if isinstance(desk.workbook, GoogleSheet):
        yield from check_planning_sheet(desk.workbook, reading)
    if not reading.roster.people and len(reading.record.snapshot.names) <= 1:
        yield Check("FIX", f"The workbook is empty. Fill it with: tutor-scheduler init {desk.workbook.name}")
        return None
    details = f" For details: tutor-scheduler check {desk.workbook.name}" if reading.findings else ""
    yield Check("note" if reading.errors else "ok", f"The workbook: {check_report(reading).lead[0]}{details}")
    yield from (Check("FIX", str(error)) for error in reading.errors[:5])
    return reading


def _schedule_sheet(config: Config) -> Iterator[Check]:
    if not config.schedule_sheet:
        yield Check("note", NO_SCHEDULE_SHEET)
        return
    book = config.opener().open(config.schedule_sheet, may_be_new=True)
    if config.planning_sheet:
        refuse_same(book, config.opener().open(config.planning_sheet, may_be_new=True))
    book.check_writable()
    yield Check("ok", "SCHEDULE_SHEET can be written.")
    if isinstance(book, GoogleSheet):
        yield from check_schedule_sheet(book)
