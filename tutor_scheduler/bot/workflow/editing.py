"""What a tutor may change in the manager's tabs: their own availability, and their time off."""

import re
from collections.abc import Collection
from dataclasses import replace
from datetime import date, datetime, time

from ...errors import UserError
from ...sheets.cells.findings import Findings
from ...sheets.cells.status_column import StatusColumn
from ...sheets.cells.table import find_tab, read_table, top_rows
from ...sheets.inputs.availability.editing import DayGrid, TypedDays, undo_stray
from ...sheets.inputs.time_off import FROM, TIME_OFF, TO
from ...sheets.inputs.tutors import TUTOR, Person
from ...sheets.read_week import Reading
from ...sheets.record.tabs import RecordTab
from ...sheets.stores.changes import SetCells
from ...sheets.stores.workbook import ConflictError, Workbook
from ...solver.calendar import DAY
from .services import Services, SheetError, until_written
from .week_names import fixed_week, pick_week

FILLS_OTHER_CELLS = re.compile(r"^= *\{|\b(?:IMPORT\w+|QUERY|FILTER|ARRAYFORMULA|SORT|UNIQUE) *\(", re.IGNORECASE)


class NotEditableError(UserError):
    """The bot cannot write availability where it is kept. The message says where to go instead."""

    def __init__(self, reading: Reading) -> None:
        settings = reading.settings
        # A spreadsheet of a form's responses is not where tutors answer.
        own_sheet = "://" in settings.availability_from and not reading.availability.from_form
        self.link = settings.availability_form or settings.availability_from * own_sheet
        where = "a form" if reading.availability.from_form else f"a spreadsheet tab called {reading.availability.tab}"
        go = f"Give yours at {self.link}" if self.link else f"It comes from {where}: ask a manager for the link."
        super().__init__(f"I cannot change availability for this team. {go}")


def editable(reading: Reading) -> DayGrid:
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
        grid, kept = editable(reading), reading.availability_tab
        changes = grid.edit(_person(reading, email), week, days, reading.roster)
        if not changes or kept is None:
            return reading
        if _is_computed(kept.workbook, kept.tab.name, grid.columns.values()):
            raise NotEditableError(reading)
        services.write(kept.snapshot, changes, kept.workbook)
        after = services.read(pick)
        if isinstance(edit := changes[-1], SetCells) and undo_stray(
            edit, kept.tab, (after.availability_tab or kept).tab
        ):

            def undo() -> None:
                now = kept.workbook.read(kept.tab.name.__eq__)
                services.write(now, undo_stray(edit, kept.tab, now.tabs[kept.tab.name]), kept.workbook)

            until_written(undo)
            raise ConflictError
        return after

    return services.queue_in_turn(attempt)


def add_time_off(services: Services, person: Person, start: datetime, end: datetime) -> None:
    """The times are on the clock that the tutor's rows are read in."""
    if start.time() == end.time() == time():
        edges = [start.date().isoformat(), (end - DAY).date().isoformat()]
    else:
        edges = [f"{edge:%Y-%m-%d %H:%M}" for edge in (start, end)]
    values = {TUTOR: person.email, FROM: edges[0], TO: edges[1]}

    def attempt() -> None:
        snapshot, findings = services.workbook.read(TIME_OFF.tab.matches), Findings()
        tab, table = find_tab(snapshot, TIME_OFF.tab, findings), read_table(snapshot, TIME_OFF, findings)
        if tab and top_rows(tab) and table is None:
            raise SheetError(findings.found)
        if tab and _is_computed(services.workbook, tab.name, ()):
            raise UserError(f"The {tab.name} tab is filled by a formula, so I cannot add to it. Please tell a manager.")
        same = [row for row in table or () if all(row.text(name) == text for name, text in values.items())]
        if table and same and all(map(StatusColumn(table).is_withheld, same)):
            raise UserError(
                f"That time off is already in the {table.tab.name} tab, but is not approved, so you may still be "
                "given shifts then. Please ask a manager."
            )
        if not same:
            layout = replace(TIME_OFF, optional=())
            services.write(
                snapshot, RecordTab(layout, tab.name if tab else layout.tab.title, table, bool(tab)).edit([values])
            )

    services.queue_in_turn(attempt)


def _person(reading: Reading, email: str) -> Person:
    if (person := reading.roster.one(email)) is None or not person.active:
        raise UserError("You are no longer an active tutor in the Tutors tab. Please ask a manager.")
    return person


def _is_computed(workbook: Workbook, tab: str, columns: Collection[int]) -> bool:
    """Typing over a formula loses it, and typing where one spills breaks the whole tab."""
    return any(at in columns or FILLS_OTHER_CELLS.search(formula) for at, formula in workbook.formulas(tab))
