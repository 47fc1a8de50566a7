"""The columns of Tutors that give one tutor their own value of a rule about shifts."""

import re

from ...solver.shift_rules import MAX_SHIFTS, SHIFT_RULES
from ..cells.findings import place
from ..cells.table import Row, Table
from ..cells.text import UnreadableError, folded, quoted
from .settings import SETTING_SPECS

# By the name of the rule's field. Each goes by the names of its setting.
RULE_COLUMNS = {rule.field: SETTING_SPECS[rule.field].name for rule in SHIFT_RULES}
AS_IN_SETTINGS = ("", "-", "n/a")
OTHER_PERIOD = re.compile(r"\([^)]*(?:day|daily|night|weekend|fortnight|month|term|semester|year)")


def own_rules(row: Row) -> dict[str, float | None]:
    """Reads the rules that a tutor's row fills in. None turns a rule off for them."""
    found = {}
    for field, column in RULE_COLUMNS.items():
        if folded(row.text(column)) not in AS_IN_SETTINGS:
            try:
                found[field] = row.parse(column, SETTING_SPECS[field].parse)
            except UnreadableError as error:
                row.table.findings.error(row.place(column), str(error))
    return found


def refuse_other_periods(table: Table) -> None:
    """Stops a column such as `Max shifts (per day)` from being read as the limit for a week."""
    at = table.columns.get(RULE_COLUMNS[MAX_SHIFTS.field])
    if at is not None and OTHER_PERIOD.search(folded(heading := table.tab.cell(table.header, at))):
        message = f"{quoted(heading)} must be for one week. Convert the figures and rename it, or call it Notes."
        table.findings.error(place(table.tab, table.header, at), message)
