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


def draw_views(services: Services, *reviews: Review) -> str | None:
    """Draws some weeks' tabs. Gives the link to the first for tutors, if they have a spreadsheet of their own.

    Managers have only one Coverage tab and one People tab, which show the first week.
    """
    audits, this_week = [review.audit for review in reviews], _this_week(services, reviews[0])
    views = [view(audit.week, audit.schedule) for audit in audits for view in (by_tutor_view, by_hour_view)]
    for_managers = [coverage_view(audits[0]), people_view(audits[0])]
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
