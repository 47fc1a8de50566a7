"""Moves old shifts to the Archive tab, once a run is over. Safe to repeat."""

from datetime import date, datetime, time

from ...sheets.record.archive import archive
from ...solver.calendar import WEEK, first_day_of
from .published_weeks import is_published_weeks_tab, read_published_weeks
from .services import Services, until_written
from .settings_and_runs import SettingsAndRuns

WEEKS_BEFORE_ARCHIVE = 1
NOT_ARCHIVED = "Old shifts could not be moved to the Archive tab"


def first_day_kept(tabs: SettingsAndRuns, moment: datetime) -> date:
    """Gives the day before which shifts are old at a moment."""
    today = moment.astimezone(tabs.runs.zone).date()
    return first_day_of(today, tabs.settings.first_weekday) - WEEKS_BEFORE_ARCHIVE * WEEK


def archive_old_shifts(services: Services) -> None:
    """Moves every shift from before last week, in as many writes as that takes."""

    def move_some() -> bool:
        """Says whether any are left."""
        snapshot, now = services.workbook.read(is_published_weeks_tab), services.now()
        weeks = read_published_weeks(snapshot, now, lambda: services.read(lambda today: today).roster)
        before = datetime.combine(first_day_kept(weeks, now), time(), weeks.zone)
        return weeks.keeps_time and archive(services.workbook, weeks.shifts, snapshot, before, weeks.roster) > 0

    while until_written(move_some):
        continue
