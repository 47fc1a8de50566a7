"""The layout with a grid of hours by days for each person: side by side, one below another, or a tab each."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby, pairwise
from typing import NamedTuple

from ....cells.findings import place
from ....cells.heading_series import END, HOURS, START
from ....cells.headings import DAY_NAMES, Period
from ....cells.text import can_read, folded, quoted
from ..grid_key import read_key
from ..marks import mark
from ..responses import Response
from ..tab_reader import ParsedTab, TabReader, crossing, is_aside, says_something

AROUND_A_NAME = re.compile(r"^[^:]*:\s*|^availability (?:of|for) |(?:['’]s)?\W+(?:availability|schedule|hours)$", re.I)


class Grid(NamedTuple):
    """Where one grid lies."""

    header: int
    bottom: int  # the row after its last
    left: int  # the first column that may hold its hours
    days: Sequence[int]  # its columns
    right: int  # the column after the last in which its title may stand


def grid_per_person(reader: TabReader, header: int) -> ParsedTab | None:
    """Reads grids of marks, each with a person's name in its corner or above it."""
    tab = reader.tab
    if not _day_runs(reader, header) or not (grids := list(_grids(reader, header))):
        return None
    rows_of = [_timed_rows(reader, grid) for grid in grids]
    if not any(period.hours and not period.days for period in rows_of[0].values()):
        return None
    owners = list(_owners(reader, grids, rows_of))
    if not any(reader.roster.matching(who) for owner in owners for who in owner.who):
        return None
    if len(grids) == 1 and len(reader.roster.active) > 1 and reader.is_essential:
        reader.refuse(
            owners[0].place,
            f"This tab is one person's grid of hours by days, for {quoted(owners[0].who[0])}, and is not read alone. "
            "Give each person a grid under their name: all in this tab, or in a tab each with no Availability tab.",
        )
    body = {(row, at) for grid, rows in zip(grids, rows_of, strict=True) for row in rows for at in grid.days}
    key = read_key(reader, body)
    for grid, rows, owner in zip(grids, rows_of, owners, strict=True):
        part = _cut_out(reader, grid, without=key.rows - rows.keys())
        last, headings = part.with_dates(grid.header)
        periods = part.periods(headings)
        columns = part.usable_columns(last, {at: periods[at] for at in grid.days}, headings)
        usable = part.usable_rows(last, rows, grid.days, lambda cell: key.is_answer(cell) or _is_mark(cell))
        for row, hours in usable.items():
            for at, day in columns.items():
                text = key.meaning(tab.cell(row, at))
                owner.read(crossing(hours, day), text, partial(place, tab, row, at), reader.demand_hours)
    layout = "a grid of hours by days for each person"
    return ParsedTab(layout, header, owners, key=key.places, has_names_above=True)


def _timed_rows(reader: TabReader, grid: Grid) -> dict[int, Period]:
    """Gives the hours of a grid's rows. Below times such as 9am, a bare number is a symbol in the key."""
    rows = _cut_out(reader, grid).row_periods(grid.header, grid.days[0])
    last = max((row for row, period in rows.items() if not period.time.isdecimal()), default=None)
    if last is None or 2 * sum(1 for period in rows.values() if period.time.isdecimal()) > len(rows):
        return rows
    return {row: period for row, period in rows.items() if row <= last}


def _is_mark(cell: str) -> bool:
    return says_something(cell) and can_read(mark, cell) and (cell == "1" or not cell.isdecimal())


def _day_runs(reader: TabReader, row: int) -> list[list[int]]:
    """Finds each run of columns that a row heads with different days."""
    cells = reader.tab.rows[row]
    if sum(1 for cell in cells if DAY_NAMES.match(folded(cell[:30])) or (cell[:4].isdecimal() and "-" in cell)) < 2:
        return []
    is_day = [bool(period.days and not period.time) for period in reader.periods(cells)]
    runs = [list(run) for days, run in groupby(range(len(cells)), is_day.__getitem__) if days]
    return [run for run in runs if len(run) > 1 and run[0] > 0]


def _grids(reader: TabReader, first: int) -> Iterator[Grid]:
    tab = reader.tab
    runs_of = {row: runs for row in range(first, len(tab.rows)) if (runs := _day_runs(reader, row))}
    headers = [row for row in runs_of if row - 1 not in runs_of]  # the second row of a header holds dates
    for header, bottom in pairwise([*headers, len(tab.rows)]):
        runs = runs_of[header]
        lefts = [0, *(run[-1] + 1 for run in runs[:-1])]
        rights = [*lefts[1:], max(map(len, tab.rows[max(0, header - 10) : header + 1]))]
        for left, run, right in zip(lefts, runs, rights, strict=True):
            yield Grid(header, bottom, left, run, right)


def _cut_out(reader: TabReader, grid: Grid, without: Collection[int] = ()) -> TabReader:
    """Gives a reader of the tab with every cell outside one grid emptied, and the rows `without`."""
    inside = [
        [""] * grid.left + list(cells[grid.left : grid.days[-1] + 1])
        if row == grid.header or row not in without
        else []
        for row, cells in enumerate(reader.tab.rows[grid.header : grid.bottom], grid.header)
    ]
    above: list[list[str]] = [[]] * grid.header
    return replace(reader, tab=replace(reader.tab, rows=above + inside))


def _owners(reader: TabReader, grids: Sequence[Grid], rows_of: Sequence[dict[int, Period]]) -> Iterator[Response]:
    """Starts each grid's response, from the tutor named in its corner or above it, or else the nearest text."""
    tab, top, end_above, header = reader.tab, 0, 0, -1
    for grid, rows in zip(grids, rows_of, strict=True):
        if grid.header != header:
            top, header = end_above, grid.header
        end_above = max(end_above, max(rows, default=header) + 1)
        corner = [(header, at) for at in range(grid.left, grid.days[0])]
        titles = [(row, at) for row in reversed(range(top, header)) for at in range(grid.left, grid.right)]
        texts = {cell: text for cell in corner + titles if (text := AROUND_A_NAME.sub("", tab.cell(*cell)))}
        known = [cell for cell, text in texts.items() if reader.roster.matching(text)]
        others = [cell for cell, text in texts.items() if not _is_label(text)]
        cell = next(iter(known or others), None)
        yield Response([texts[cell]], place(tab, *cell)) if cell else Response([], place(tab, header, grid.left))


def _is_label(text: str) -> bool:
    return is_aside(text) or any(name.matches(text) for name in (HOURS, START, END))
