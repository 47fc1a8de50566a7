"""Brings the drawn tabs and the archive into line with the record. Safe to repeat."""

from contextlib import suppress
from datetime import date, datetime, time

from ...sheets.cells.findings import Findings
from ...sheets.record.archive import archive
from ...sheets.record.shifts import SHIFTS, read_shifts
from ...sheets.stores.workbook import ConflictError
from ...sheets.views.coverage import coverage_view
from ...sheets.views.drawing import place_views
from ...sheets.views.people import people_view
from ...sheets.views.schedule import by_hour_view, by_tutor_view
from ...solver.calendar import WEEK
from .review import Review
from .services import Services

WEEKS_BEFORE_ARCHIVE = 1


def draw_views(services: Services, review: Review) -> str | None:
    """Draws a week's tabs. Gives the link for tutors, if they have a spreadsheet of their own."""
    audit, this_week = review.audit, _this_week(services, review)
    views = [by_tutor_view(audit.week, audit.schedule), by_hour_view(audit.week, audit.schedule)]
    for_managers = [coverage_view(audit), people_view(audit)]
    if services.schedule_book is None:
        place_views(services.workbook, [*views, *for_managers], this_week)
        return None
    link = place_views(services.schedule_book, views, this_week)
    place_views(services.workbook, for_managers, this_week)
    return link


def archive_old_shifts(services: Services, review: Review) -> None:
    zone = review.audit.week.calendar.zone
    before = datetime.combine(_this_week(services, review) - WEEKS_BEFORE_ARCHIVE * WEEK, time(), zone)
    if any(shift.end <= before for shift, _ in review.reading.record.shifts.rows):
        snapshot = services.workbook.read(SHIFTS.tab.matches)
        with suppress(ConflictError):  # the next publication will do it
            archive(services.workbook, read_shifts(snapshot, zone, Findings()), snapshot, before)


def _this_week(services: Services, review: Review) -> date:
    calendar = review.audit.week.calendar
    return calendar.first_day_of(services.now().astimezone(calendar.zone).date())
