"""Writes a tutor's availability into the manager's tab, and finds the shifts that then clash with it."""

from datetime import date, datetime

from ....errors import UserError
from ....sheets.inputs.availability.editing import DayGrid, TypedDays, undo_stray
from ....sheets.inputs.tutors import Person
from ....sheets.read_week import Reading
from ....sheets.record.cover_requests import CoverState
from ....sheets.record.shifts import Shift
from ....sheets.stores.changes import SetCells
from ....sheets.stores.workbook import ConflictError
from ...workflow.formula_guard import is_computed
from ...workflow.published_weeks import PublishedWeeks
from ...workflow.services import Services, SheetError, until_written
from ...workflow.week_names import fixed_week, pick_week


class NotEditableError(UserError):
    """Raised when the bot cannot write availability where it is kept. The message says where to go instead."""

    def __init__(self, reading: Reading) -> None:
        settings = reading.settings
        # A spreadsheet of a form's responses is not where tutors answer.
        own_sheet = "://" in settings.availability_from and not reading.availability.from_form
        self.link = settings.availability_form or (settings.availability_from if own_sheet else "")
        where = "a form" if reading.availability.from_form else f"a spreadsheet tab called {reading.availability.tab}"
        go = f"Give yours at {self.link}" if self.link else f"It comes from {where}: ask a manager for the link."
        super().__init__(f"I cannot change availability for this team. {go}")


def editable_grid(reading: Reading) -> DayGrid:
    if not reading.availability.tab:
        raise SheetError(reading.findings)
    if reading.availability.grid is None or reading.settings.availability_form:
        raise NotEditableError(reading)
    return reading.availability.grid


def save_availability(services: Services, email: str, week: date | None, days: TypedDays) -> Reading:
    """Finds the row afresh, writes it, and reads it back. Gives that last reading."""
    pick = fixed_week(week) if week else pick_week("next week")

    def attempt() -> Reading:
        reading = services.read(pick)
        grid, kept = editable_grid(reading), reading.availability_tab
        changes = grid.edit(_active_person(reading, email), week, days, reading.roster)
        if not changes or kept is None:
            return reading
        if is_computed(kept.workbook, kept.tab.name, grid.columns.values()):
            raise NotEditableError(reading)
        services.write(kept.snapshot, changes, kept.workbook)
        after = services.read(pick)
        if isinstance(edit := changes[-1], SetCells) and undo_stray(
            edit, kept.tab, (after.availability_tab or kept).tab
        ):

            def undo() -> None:  # the tab was sorted just before the write, which then hit another's row
                now = kept.workbook.read(kept.tab.name.__eq__)
                services.write(now, undo_stray(edit, kept.tab, now.tabs[kept.tab.name]), kept.workbook)

            until_written(undo)
            raise ConflictError
        return after

    return services.queue_in_turn(attempt)


def _active_person(reading: Reading, email: str) -> Person:
    if (person := reading.roster.one(email)) is None or not person.active:
        raise UserError("You are no longer an active tutor in the Tutors tab. Please ask a manager.")
    return person


def hours_added(
    reading: Reading, weeks: PublishedWeeks, person: Person, week: date | None, now: datetime
) -> list[Shift]:
    """Finds the coming hours that a tutor added when a manager asked: in one week, or with None in any.

    They count whatever the tutor's row says, unless time off has taken them back.
    """
    agreed = {
        part
        for cover in reading.record.covers.all
        if cover.state == CoverState.MADE_AVAILABLE and cover.only_for == person.key
        for part in weeks.away.worked(person, cover.shift)
    }
    return sorted(part for part in agreed if part.end > now and (week is None or part.within(weeks.calendar(week))))


def clashing_shifts(
    services: Services, weeks: PublishedWeeks, person: Person, saved: Reading, week: date | None
) -> list[Shift]:
    """Finds a tutor's coming shifts that they can no longer work: in one week, or with None in any."""
    ahead, found = weeks.shifts_ahead(person, services.now()), set()
    first_days = {weeks.first_day(edge) for shift in ahead for edge in (shift.start, shift.end)}
    for first_day in first_days if week is None else first_days & {week}:
        planned = services.read(fixed_week(first_day), again=saved).week
        able = {slot for t in planned.tutors if t.key == person.key for slot in t.available | t.pinned}
        parts = {shift: part for shift in ahead if (part := shift.within(planned.calendar))}
        found |= {shift for shift, part in parts.items() if not able.issuperset(part.span(planned.calendar).slots)}
    return sorted(found)
