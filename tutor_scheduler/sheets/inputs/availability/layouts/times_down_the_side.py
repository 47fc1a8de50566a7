"""The layouts with days or hours down the side."""

import re
from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import partial
from itertools import chain

from ....cells.findings import place
from ....cells.heading_series import DAY_COLUMN, END, HOURS, START
from ....cells.headings import DATE, SINGLE_TIME
from ....cells.table import Name
from ....cells.text import can_read, folded, items, names_listed
from ....cells.times import ranges
from ....cells.unread_cells import filled_columns
from ..marks import TICK, Mark, mark
from ..minute_sets import minutes
from ..poll_exports import with_epochs_spelled
from ..qualifiers import asks_busy, column_meanings
from ..responses import Response
from ..tab_reader import ParsedTab, TabReader, is_aside, says_something, unread_headings
from ..tallies import Line, is_called_a_tally
from ..who_and_when_columns import ROWS_SAMPLED, TIMESTAMP

STAR = re.compile(r"(?<=[^\s*]) ?\*+$")
RATED = re.compile(r"(.+?)(?:\s*[:=]\s*|\s*\(|\s+-\s+|\s+(?=\d$))([^():]+)\)?")


def column_per_person(reader: TabReader, header: int) -> ParsedTab | None:
    """Reads a column for each person, and a row for each slot or day, named in the first columns."""
    tab, headings = reader.tab, reader.tab.rows[header]
    first = next((at for at, heading in enumerate(headings) if reader.roster.matching(heading)), 0)
    if any(SINGLE_TIME.search(text) and DATE.search(text) for text in headings[1:first]):
        return None  # a form's response, which starts with when it was sent
    if first and (spelled := with_epochs_spelled(tab, header, reader.zone)):
        reader = replace(reader, tab=spelled)
    rows = _without_tallies_at_the_side(reader, header, first).row_periods(header, first) if first else {}
    # Epoch seconds are the same moment for everyone, wherever they live.
    zone = reader.zone if reader.tab is not tab and any(period.week for period in rows.values()) else None
    if not any(period.days for period in rows.values()):
        return None
    rows = reader.usable_rows(header, rows, range(first, len(headings)), _is_answer)
    responses, read, people = [], [], []
    lines = {at: Line(tab.cell(header, at), [tab.cell(row, at) for row in rows]) for at in range(1, len(headings))}
    lines = {at: line for at, line in lines.items() if at >= first or is_called_a_tally(line)}
    counts = reader.leave_out_tallies(lines, partial(place, tab, header))
    for at in range(len(headings)):
        heading = tab.cell(header, at)
        is_label = at < first and (
            at == 0 or any(name.matches(heading) for name in (DAY_COLUMN, Name("Date"), START, END, HOURS))
        )
        if is_label or (at < first and not heading):
            read.append(at)
        elif heading and not is_aside(heading) and at not in counts:
            people.append(at)
            responses.append(Response([heading], place(tab, header, at), zone=zone))
            for row, period in rows.items():
                responses[-1].read(period, tab.cell(row, at), partial(place, tab, row, at), reader.demand_hours)
    others = unread_headings(tab, headings, {*read, *people})
    return ParsedTab("a column for each person", header, responses, unread=others, people_columns=people)


def _without_tallies_at_the_side(reader: TabReader, header: int, first: int) -> TabReader:
    """Empties the columns of counts before the `first` person's, whose numbers would pass for hours."""
    tab, below = reader.tab, range(header + 1, len(reader.tab.rows))
    side = {at: Line(tab.cell(header, at), [tab.cell(row, at) for row in below]) for at in range(1, first)}
    named = {at for at, line in side.items() if is_called_a_tally(line)}
    if not named:
        return reader
    rows = [["" if at in named else cell for at, cell in enumerate(cells)] for cells in tab.rows]
    return replace(reader, tab=replace(tab, rows=rows))


def _is_answer(cell: str) -> bool:
    """Tells an answer from a count or a remark."""
    return says_something(cell) and not cell.isdecimal() and (can_read(mark, cell) or can_read(ranges, cell))


def names_in_timetable(reader: TabReader, header: int) -> ParsedTab | None:
    """Reads a row for each hour and a column for each day, holding the names of those who are free."""
    tab, (header, headings) = reader.tab, reader.with_dates(header)
    columns = {at: period for at, period in enumerate(reader.periods(headings)) if period.days and not period.time}
    rows = reader.row_periods(header, min(columns)) if len(set(columns.values())) > 1 else {}
    continued = _rows_that_continue(reader, rows, columns)
    cells = [
        (row, at, *rated)
        for row in sorted(rows | continued)
        for at in columns
        for rated in _rated_names(reader, tab.cell(row, at))
    ]
    if not any(reader.roster.matching(name) for _, _, name, _ in cells):
        return None
    labelled = replace(tab, rows=[[] if row in continued else texts for row, texts in enumerate(tab.rows)])
    rows = replace(reader, tab=labelled).usable_rows(header, rows, columns, partial(_names_a_tutor, reader))
    rows |= {row: rows[first] for row, first in continued.items() if first in rows}
    if continued:
        message = "Each row of names with no time beside it was read as part of the time above it."
        reader.findings.warn(place(tab, min(continued), 0), message)
    _report_stars(reader, [(row, at) for row in sorted(rows) for at in columns])
    reader.refuse_second_header(header, columns)
    others = unread_headings(tab, headings, {*range(min(columns)), *columns})
    columns = reader.usable_columns(header, columns, headings)
    hours = [period.hours for period in rows.values() if period.hours]
    responses: dict[str, Response] = {}
    for row, at, name, rating in cells:
        if row in rows and (when := rows[row].hours) and at in columns:
            found = responses.setdefault(folded(name), Response([name], place(tab, row, at), adds_up=True))
            answer = found.answer(columns[at].week or rows[row].week)
            answer.asked = minutes({day for period in columns.values() for day in period.days}, hours)
            answer.add(rating, minutes(columns[at].days, [when]))
            answer.filled += 1
    return ParsedTab(
        "a timetable of names", header, list(responses.values()), {at: headings[at] for at in columns}, others
    )


def _rows_that_continue(reader: TabReader, timed: Collection[int], columns: Collection[int]) -> dict[int, int]:
    """Finds the rows that go on listing names, one to a cell, straight below a time's row. Gives that row for each."""
    tab, found = reader.tab, dict[int, int]()
    for row in range(min(timed, default=len(tab.rows)), len(tab.rows)):
        if (row - 1 in timed or row - 1 in found) and not any(tab.rows[row][: min(columns)]):
            cells = [tab.cell(row, at) for at in columns]
            if any(_names_a_tutor(reader, cell) for cell in cells) and all(len(items(cell)) < 2 for cell in cells):
                found[row] = found.get(row - 1, row - 1)
    return found


def _report_stars(reader: TabReader, cells: Iterable[tuple[int, int]]) -> None:
    if starred := [cell for cell in cells if any(map(STAR.search, items(reader.tab.cell(*cell))))]:
        message = "A star after a name was not followed: the person counts as available."
        fix = "If it marks a preference, type (preferred) in its place."
        reader.findings.skip(place(reader.tab, *starred[0]), f"{message} {fix}")


def names_beside_times(reader: TabReader, header: int) -> ParsedTab | None:
    """Reads a row for each slot, with its day and hours first and then the names of those who are free."""
    tab, headings = reader.tab, reader.tab.rows[header]
    sample = range(header + 1, len(tab.rows))[:ROWS_SAMPLED]
    if reader.names_anyone(header) or any(period.days or period.time for period in reader.periods(headings)):
        return None
    named = {at for row in sample for at, cell in enumerate(tab.rows[row]) if _names_a_tutor(reader, cell)}
    if not named or not (first := min(named)) or TIMESTAMP.among(headings[:first]):
        return None
    rows = reader.row_periods(header, first)
    columns = {at: tab.cell(header, at) for at in sorted(named) if not is_aside(tab.cell(header, at))}
    if not columns or len(rows) < 2 or not all(period.days and period.time for period in rows.values()):
        return None
    # Any other filled column may hold the real answer, as in a form whose first column is when it was sent.
    if any(at > first and at not in named for at in filled_columns(tab, rows)) or asks_busy(columns[min(columns)]):
        return None
    rows = reader.usable_rows(header, rows, columns, partial(_names_a_tutor, reader))
    _report_stars(reader, [(row, at) for row in rows for at in columns])
    meanings = column_meanings(columns)
    responses: dict[str, Response] = {}
    for row, period in rows.items():
        for at in columns:
            for name, rating in _rated_names(reader, tab.cell(row, at)):
                found = responses.setdefault(folded(name), Response([name], place(tab, row, at), adds_up=True))
                answer, when = found.answer(period.week), minutes(period.days, filter(None, [period.hours]))
                answer.add(meanings[at].tick if rating == TICK else rating, when)
                answer.filled += 1
    for found in responses.values():
        for answer in found.answers.values():
            for period in rows.values():
                answer.asked |= minutes(period.days, filter(None, [period.hours]))
    others = unread_headings(tab, headings, {*range(first), *columns})
    return ParsedTab("a list of names for each slot", header, list(responses.values()), columns, others)


def _rated_names(reader: TabReader, cell: str) -> Iterable[tuple[str, Mark]]:
    """Gives the names in a cell, each with the mark that follows it, as in `Ada Ash: 2`, or else a tick."""
    groups = ([each] if reader.roster.matching(each) else names_listed(each) for each in items(cell))
    for typed in chain.from_iterable(groups):
        item = typed if reader.roster.matching(typed) else STAR.sub("", typed)
        rated = None if reader.roster.matching(item) else RATED.fullmatch(item[:200])
        yield (rated[1], mark(rated[2])) if rated and can_read(mark, rated[2]) else (item, TICK)


def _names_a_tutor(reader: TabReader, cell: str) -> bool:
    return any(reader.roster.matching(name) for name, _ in _rated_names(reader, cell))
