"""Reads and changes one tutor's rows of the Time off tab, and leaves the manager's own columns alone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import time

from ....errors import UserError
from ....sheets.cells.findings import Findings
from ....sheets.cells.status_column import STATUS
from ....sheets.cells.table import Name, find_tab, read_table, top_rows
from ....sheets.inputs.time_off import (
    CHANGED,
    ENTERED,
    FROM,
    REASON,
    TIME_OFF,
    TO,
    RequestColumns,
    TimeOff,
    read_time_off_rows,
)
from ....sheets.inputs.tutors import TUTOR, Person
from ....sheets.record.tabs import RecordTab
from ....sheets.stores.changes import SetCells
from ....sheets.stores.workbook import Snapshot
from ....solver.calendar import DAY
from ...workflow.formula_guard import is_computed
from ...workflow.published_weeks import PublishedWeeks
from ...workflow.services import Services, SheetError

LAYOUT = replace(TIME_OFF, optional=(STATUS, REASON, ENTERED, CHANGED))


@dataclass(frozen=True)
class TutorsRows:
    services: Services
    weeks: PublishedWeeks
    snapshot: Snapshot
    tab: RecordTab
    rows: Mapping[int, TimeOff]  # by index in the tab

    def with_id(self, request_id: str) -> dict[int, TimeOff]:
        return {index: off for index, off in self.rows.items() if off.id == request_id}

    def write(self, changed: Mapping[int, TimeOff], added: Sequence[TimeOff] = ()) -> None:
        """Sets the cells that differ, and adds rows. The tab gains any of the request's columns that it lacks."""
        tab, changes = self.tab.with_every_column()
        columns = tab.table.columns if tab.table else {}
        cells: dict[int, dict[int, str]] = {}
        for index, off in changed.items():
            old = self._values(self.rows[index])
            cells[index] = {columns[name]: text for name, text in self._values(off).items() if text != old[name]}
        typed_over = {column for row in cells.values() for column in row}
        if tab.exists and is_computed(self.services.workbook, tab.name, typed_over):
            raise UserError(f"The {tab.name} tab is filled by a formula, so I cannot change it. A manager has to.")
        changes += [SetCells(tab.name, index, values) for index, values in cells.items()]
        self.services.write(self.snapshot, changes + tab.edit([self._values(off) for off in added]))

    def _values(self, off: TimeOff) -> dict[Name, str]:
        zone = self.weeks.zone
        start, end = (edge.astimezone(off.person.zone or zone) for edge in (off.start, off.end))
        if start.time() == end.time() == time():
            edges = [start.date().isoformat(), (end - DAY).date().isoformat()]
        else:
            edges = [f"{edge:%Y-%m-%d %H:%M}" for edge in (start, end)]
        return {
            TUTOR: off.person.key,
            FROM: edges[0],
            TO: edges[1],
            STATUS: off.state.value,
            REASON: off.reason,
            ENTERED: off.entered.text(zone) if off.entered else "",
            CHANGED: off.changed.text(zone) if off.changed else "",
        }


def read_rows(services: Services, weeks: PublishedWeeks, person: Person) -> TutorsRows:
    """Reads the tab afresh. `weeks` only says who is who."""
    snapshot, findings = services.workbook.read(TIME_OFF.tab.matches), Findings()
    found, table = find_tab(snapshot, TIME_OFF.tab, findings), read_table(snapshot, TIME_OFF, findings)
    if found and top_rows(found) and table is None:
        raise SheetError(findings.found)
    if table:
        table = replace(table, columns={**table.columns, **RequestColumns(table).positions})
    tab = RecordTab(LAYOUT, found.name if found else LAYOUT.tab.title, table, exists=bool(found))
    rows = read_time_off_rows(snapshot, weeks.roster, weeks.zone, weeks.today, only=person)
    return TutorsRows(services, weeks, snapshot, tab, rows)
