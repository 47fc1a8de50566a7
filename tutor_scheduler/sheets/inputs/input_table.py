"""Reads a tab that people fill in, and accounts for whatever else they put in it."""

import re
from collections.abc import Iterator, Sequence

from ...solver.english import listed
from ..cells.findings import Findings, Place, place
from ..cells.status_column import StatusColumn
from ..cells.table import Name, Row, Table, TabSpec, read_table
from ..cells.text import folded, label, nearest, quoted
from ..cells.unread_cells import looks_like_rule, other_columns, report_rows_above, warn_of_rule
from ..stores.workbook import Snapshot

# Columns that narrow a row. Without them the row would hold more widely than its author meant.
WHOM = Name(
    "Tutor",
    "tutors, tutor name, tutor email, name, email, email address, person, people, who, employee, staff, staff member, "
    "for, only for, for tutor, applies to, apply to, scope, group, team, role",
)
WHERE = Name(
    "Location",
    "locations, location name, site, sites, site name, campus, room, branch, centre, center, venue, building, place, "
    "where, school, office, mode, channel",
)
WHAT = Name("Topic", "topics, subject, subjects, course, skill")
WHEN = Name("Days", "day, weekday, day of week, hours, time, times")
UNLIMITED = re.compile(r"(?:all|any|every|both)(?: ?(?:one|body|where|day|tutor|staff|topic|site|location)s?)?|n/?a|-|")


def read_input(
    snapshot: Snapshot, spec: TabSpec, findings: Findings, *, needed: bool = False, has_status: bool = True
) -> Table | None:
    """Reads a tab as `read_table` does, and reports its other columns and the rows above its header."""
    table = read_table(snapshot, spec, findings, needed=needed)
    if table is not None:
        report_the_rest(table, spec, has_status=has_status)
    return table


def report_the_rest(table: Table, spec: TabSpec, *, has_status: bool) -> None:
    """Reports a table's other columns, and the rows above its header."""
    findings = table.findings
    report_rows_above(table)
    status = StatusColumn(table).column if has_status else None
    for column in other_columns(table, also_read=[] if status is None else [status]):
        findings.unread.append(column)
        is_second_name = any(name.matches(column.text) for name in spec.columns)
        narrows = any(name.matches(column.text) for name in (WHERE, WHAT))
        if (looks_like_rule(column.text) or narrows) and not is_second_name:
            warn_of_rule(column, findings)


def refuse_misspelt_tab(snapshot: Snapshot, name: Name, findings: Findings) -> None:
    """Reports a tab whose name is nearly that of one that is absent, since doing without it would change the week."""
    if close := name.resembled_by([other for other in snapshot.names if not name.matches(other)]):
        findings.withdraw(Place(close))
        findings.error(
            Place(name.title), f"The {name.title} tab is missing or empty. Rename {quoted(close)} if that is it."
        )


def refuse_misspelt_columns(table: Table, names: Sequence[Name]) -> None:
    """Reports a column whose name is nearly that of an absent one, since doing without it would change the week."""
    header = table.tab.rows[table.header]
    unknown = {text: at for at, text in enumerate(header) if at not in table.columns.values()}
    for name in names:
        if name not in table.columns and (close := nearest(name.title, unknown, 0.83)):
            table.findings.withdraw(where := place(table.tab, table.header, unknown[close]))
            table.findings.error(where, f"There is no {name.title} column. Rename {quoted(close)} if that is it.")


def rows_in_force(table: Table | None, cannot_be_for: Sequence[Name]) -> Iterator[Row]:
    """Gives the rows that no Status withholds. One that is for a certain tutor or topic, say, is an error."""
    if table is None:
        return
    statuses, narrowing = StatusColumn(table), _spare_columns(table, cannot_be_for)
    for row in filter(statuses.applies, table):
        if (column := next((at for at in narrowing if _narrows(table.tab.cell(row.index, at))), None)) is None:
            yield row
            continue
        heading, text = (quoted(table.tab.cell(index, column)) for index in (table.header, row.index))
        table.findings.error(
            place(table.tab, row.index, column),
            f"This row is only for {text}, but a row of {table.tab.name} cannot be limited by {heading}. "
            "Delete the row, or clear this cell to apply it to all. If the column is only a remark, call it Notes.",
        )


def refuse_several_sites(table: Table | None) -> None:
    """Stops the rows of two places from being merged into one."""
    if table is None:
        return
    statuses = StatusColumn(table)
    for at in _spare_columns(table, [WHERE]):
        cells = [table.tab.cell(row.index, at) for row in table if not statuses.is_withheld(row)]
        sites = {label(text): text for text in cells if not UNLIMITED.fullmatch(folded(text))}
        if len(sites) > 1:
            where = place(table.tab, table.header, at)
            table.findings.withdraw(where)
            table.findings.error(
                where,
                f"{quoted(table.tab.cell(table.header, at))} names {listed([*map(quoted, sites.values())], 4)}, but a "
                "schedule is for one place, where a tutor on shift covers all their topics. Keep a workbook for each "
                "place. If tutors can serve them all at once, call this column Notes.",
            )


def _spare_columns(table: Table, names: Sequence[Name]) -> list[int]:
    """Finds the columns that have one of these names, and that the table does not read."""
    header = table.tab.rows[table.header]
    spare = (at for at in range(len(header)) if at not in table.columns.values())
    return [at for at in spare if any(name.matches(header[at]) for name in names)]


def _narrows(text: str) -> bool:
    """Says whether a cell limits its row. A number under Tutors or Hours is only a count."""
    return not UNLIMITED.fullmatch(folded(text)) and not text.isdecimal()
