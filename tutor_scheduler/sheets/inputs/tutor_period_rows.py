"""What is shared by the tabs whose rows are a tutor and two moments, such as Time off and Pins."""

import re
from dataclasses import replace
from datetime import datetime, time, timedelta
from zoneinfo import ZoneInfo

from ..cells import dates
from ..cells.findings import Findings
from ..cells.table import Name, Row, Table, TabSpec
from ..cells.text import EMAIL, quoted
from ..cells.translation import names_in
from ..stores.workbook import Snapshot
from .input_table import read_input
from .tutors import TUTOR, Roster

START = Name("Start", "start time, shift start, from, begin, starts")
END = Name("End", "end time, shift end, to, until, finish, ends")
MINUTE = timedelta(minutes=1)
SMALL_HOURS = re.compile(r"(?:^| )[1-6]:\d\d$")


def read_dated_rows(snapshot: Snapshot, spec: TabSpec, roster: Roster, findings: Findings) -> Table | None:
    def is_data(row: Row) -> bool:
        """Tells a row of data from a note such as `Updated, 2027-01-04`, which has a date but no tutor."""
        who = row.text(TUTOR)
        has_date = any(re.search(r"\d", text) for text in row.texts - {who})
        return has_date and bool(roster.matching(who) or EMAIL.fullmatch(who))

    table = read_input(snapshot, replace(spec, is_data=is_data), findings)
    return table and _with_plain_dates(table)


def _with_plain_dates(table: Table) -> Table:
    """Respells the dates that are serial numbers, or in another language. A serial is taken to the nearest minute."""
    columns = {at for name, at in table.columns.items() if name != TUTOR}
    names = names_in(table.tab.cell(row.index, at) for row in table for at in columns)

    def plain(cell: str) -> str:
        return names.in_english(dates.from_serial(cell.strip(), step=MINUTE))

    rows = [[plain(cell) if at in columns else cell for at, cell in enumerate(cells)] for cells in table.tab.rows]
    return replace(table, tab=replace(table.tab, rows=rows))


def warn_of_small_hours(row: Row, *columns: Name) -> None:
    """Warns of a time such as `2:00`, which is read as night but may mean the afternoon."""
    if early := [column for column in columns if SMALL_HOURS.search(row.text(column))]:
        message = f"{quoted(row.text(early[0]))} was read as night. Add am or pm to be sure."
        row.table.findings.warn(row.place(early[0]), message)


def row_times(row: Row, zone: ZoneInfo, column: Name) -> datetime:
    """Reads the Start or End of a pin or a shift. An End at 23:59 means midnight."""
    found = row.parse(column, lambda text: dates.moment(text, zone, row.table.date_order))
    return found + MINUTE if column == END and found.astimezone(zone).time() >= time(23, 59) else found
