"""Adds a row to the Time off tab."""

from dataclasses import replace
from datetime import datetime, time

from ....errors import UserError
from ....sheets.cells.findings import Findings
from ....sheets.cells.status_column import StatusColumn
from ....sheets.cells.table import find_tab, read_table, top_rows
from ....sheets.inputs.time_off import FROM, TIME_OFF, TO
from ....sheets.inputs.tutors import TUTOR, Person
from ....sheets.record.tabs import RecordTab
from ....solver.calendar import DAY
from ...workflow.formula_guard import is_computed
from ...workflow.services import Services, SheetError


def add_time_off(services: Services, person: Person, start: datetime, end: datetime) -> None:
    """Adds the row, unless it is there already. The times are on the clock that the tutor's rows are read in."""
    if start.time() == end.time() == time():
        edges = [start.date().isoformat(), (end - DAY).date().isoformat()]
    else:
        edges = [f"{edge:%Y-%m-%d %H:%M}" for edge in (start, end)]
    values = {TUTOR: person.key, FROM: edges[0], TO: edges[1]}

    def attempt() -> None:
        snapshot, findings = services.workbook.read(TIME_OFF.tab.matches), Findings()
        tab, table = find_tab(snapshot, TIME_OFF.tab, findings), read_table(snapshot, TIME_OFF, findings)
        if tab and top_rows(tab) and table is None:
            raise SheetError(findings.found)
        if tab and is_computed(services.workbook, tab.name, ()):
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
