"""Brings the drawn tabs into line with the record. Safe to repeat."""

from dataclasses import replace
from datetime import date

from ...sheets.record.runs import Kind, Run
from ...sheets.views.coverage import coverage_view
from ...sheets.views.drawing import place_views
from ...sheets.views.people import people_view
from ...sheets.views.schedule import by_hour_view, by_tutor_view
from .audit_shifts import Review, review_record
from .publishing import FollowUpStep
from .services import Services
from .week_names import fixed_week


def draw_views(services: Services, *reviews: Review) -> str | None:
    """Draws some weeks' tabs. Gives the link to the first for tutors, if they have a spreadsheet of their own.

    Managers have only one Coverage tab and one People tab, which show the first week.
    """
    audits, this_week = [review.audit for review in reviews], _this_week(services, reviews[0])
    views = [view(audit.week, audit.schedule) for audit in audits for view in (by_tutor_view, by_hour_view)]
    for_managers = [coverage_view(audits[0]), people_view(audits[0])]
    if any(review.reading.record.published.is_bridging(review.audit.week.calendar) for review in reviews):
        _draw_recut_weeks(services, this_week)
    if services.schedule_book is None:
        place_views(services.workbook, [*views, *for_managers], this_week)
        return None
    link = place_views(services.schedule_book, views, this_week)
    place_views(services.workbook, for_managers, this_week)
    return link


def _draw_recut_weeks(services: Services, this_week: date) -> None:
    """Draws the tutors' views of the weeks that a change of Week starts on has just recut, in place of the old ones."""

    def as_drawn(run: Run) -> Run:
        return replace(run, to_do=tuple(step for step in run.to_do if step != FollowUpStep.VIEWS))

    for run in services.settings_and_runs().runs.all:
        if run.kind == Kind.RECUT and FollowUpStep.VIEWS in run.to_do:
            audit = review_record(services.read(fixed_week(run.week))).audit
            views = [view(audit.week, audit.schedule) for view in (by_tutor_view, by_hour_view)]
            place_views(services.schedule_book or services.workbook, views, this_week)
            services.update_run(run.id, as_drawn)


def _this_week(services: Services, review: Review) -> date:
    calendar = review.audit.week.calendar
    return calendar.first_day_of(services.now().astimezone(calendar.zone).date())
