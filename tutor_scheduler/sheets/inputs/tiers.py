"""The Tiers tab."""

from ...solver.tiers import DEFAULT_LADDER, Cut, Tier
from ..cells import numbers
from ..cells.findings import Findings, place
from ..cells.table import Name, Row, TabSpec
from ..cells.text import UnreadableError, can_read, folded, tidy, yes_or_no
from ..stores.workbook import Snapshot
from .input_table import WHAT, WHEN, WHERE, WHOM, read_input, rows_in_force

NAME = Name("Name", "tier name, description, tier")
TOPIC_CUT = Name("Topic cut", "topic minimum cut")
SCARCE_ONLY = Name("Scarce hours only", "scarce only")
HOURS_KEPT = Name("Min hours kept", "minimum hours kept, hours kept")
STAFFING_CUT = Name("Staffing cut", "staff cut")


def _is_tier(row: Row) -> bool:
    parsers = {TOPIC_CUT: _cut, SCARCE_ONLY: yes_or_no, HOURS_KEPT: _whole_percentage, STAFFING_CUT: _cut}
    return sum(can_read(parser, row.text(column)) for column, parser in parsers.items()) > 1


TIERS = TabSpec(
    Name("Tiers", "tier, ladder, relaxation tiers"),
    (NAME, TOPIC_CUT, SCARCE_ONLY, HOURS_KEPT, STAFFING_CUT),
    is_data=_is_tier,
)


def read_ladder(snapshot: Snapshot, findings: Findings) -> tuple[Tier, ...]:
    table = read_input(snapshot, TIERS, findings)
    if table and table.above:
        findings.withdraw(where := place(table.tab, table.header, 0))
        message = "There are tiers above this header, as after a sort, and tiers are tried in the order of their rows."
        findings.error(where, f"{message} Move the header to the top, and put the tiers below it, strictest first.")
    tiers: list[Tier] = []
    for row in rows_in_force(table, cannot_be_for=(WHOM, WHERE, WHAT, WHEN)):
        if tiers and row.texts == {row.text(NAME)}:  # only the first tier has a reason to relax nothing
            findings.skip(row.place(NAME), "This row was taken for a note. If it is a tier, fill in what it relaxes.")
        else:
            tiers.append(_tier(len(tiers), row))
    return tuple(tiers) or DEFAULT_LADDER


def _tier(number: int, row: Row) -> Tier:
    kept = row.get(HOURS_KEPT, _whole_percentage)
    return Tier(
        name=row.get(NAME, tidy) or f"Tier {number}",
        topic_cut=row.get(TOPIC_CUT, _cut) or Cut(),
        scarce_only=bool(row.get(SCARCE_ONLY, yes_or_no)),
        hours_kept=100 if kept is None else kept,
        staffing_cut=row.get(STAFFING_CUT, _cut) or Cut(),
    )


def _cut(cell: str) -> Cut:
    """Reads a cut, which is a number of tutors or a percentage."""
    if "%" in folded(cell) or 0 < numbers.quantity(cell) < 1:
        return Cut(_whole_percentage(cell), is_percent=True)
    return Cut(numbers.whole()(cell))


def _whole_percentage(cell: str) -> int:
    value = numbers.percentage(cell)
    if value.denominator != 1:
        raise UnreadableError("Type a whole percentage, such as 80%.")
    return int(value)
