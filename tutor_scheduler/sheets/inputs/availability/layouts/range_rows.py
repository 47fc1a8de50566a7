"""The layout with a row for each range of hours, slot or day that a person offers."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, partial

from .....solver.calendar import first_day_of
from ....cells import dates
from ....cells.days import EVERY_DAY, days
from ....cells.heading_series import DAY_COLUMN, END, HOURS, START
from ....cells.headings import read_heading
from ....cells.numbered_columns import NUMBERED
from ....cells.table import WEEK, Name, Row, Table
from ....cells.text import UnknownWord, UnreadableError, can_read, items
from ....cells.unread_cells import words
from ..marks import BLANK, BUSY, PREFERRED, TICK, Mark, mark
from ..minute_sets import minutes
from ..qualifiers import asks_busy
from ..responses import WHOLE_DAY, ColumnMeaning, Response
from ..row_columns import DATE, NULLS, SAYS_WHETHER, day_and_hours, row_columns
from ..row_hours import RowHours, dated_hours, ends_reader, has_moments, hours_reader
from ..tab_reader import ParsedTab, TabReader, unread_headings
from ..who_and_when_columns import EMAIL, NAME, new_response, people_table
from .times_down_the_side import names_beside_times

WHOLE_WEEK = minutes(EVERY_DAY, [WHOLE_DAY])
MIDNIGHT_TO_MIDNIGHT = re.compile(r"(0?0:00(?::00)?)-\1")

Days = tuple[date | None, frozenset[int]]  # a week, if they have one, and weekdays


def row_per_range(reader: TabReader, header: int) -> ParsedTab | None:
    """Reads rows of person, day and hours, perhaps with columns that say whether or how gladly."""
    if (found := row_columns(reader, header)) is None:
        return None
    headings = reader.tab.rows[header]
    marks = {Name(headings[at]): at for at in found.marks}
    pairs = [(Name(f"Start {a}"), Name(f"End {b}")) for a, b in found.more_ranges]
    more = {name: at for both in zip(pairs, found.more_ranges, strict=True) for name, at in zip(*both, strict=True)}
    columns = found.when | marks | more
    if (table := people_table(reader, header, [*columns.values()], headings)) is None:
        return None
    tab = replace(reader.tab, rows=[["" if cell in NULLS else cell for cell in cells] for cells in reader.tab.rows])
    others = {name: at for name, at in table.columns.items() if at not in columns.values()}
    table = replace(table, tab=tab, columns=columns | others)
    if _lists_names(reader, table, max(found.when.values())) and (listed := names_beside_times(reader, header)):
        return listed
    if not found.has_hours and _repeats_a_day(table):
        return None
    rows = _Rows(reader, table, list(marks), [hours_reader(table), *(ends_reader(table, *pair) for pair in pairs)])
    responses: list[Response] = []
    for row in table:
        responses.append(rows.response(row))
        if not responses[-1].who and len(responses) > 1 and responses[-2].who and any(reader.tab.rows[row.index - 1]):
            responses[-1].who = responses[-2].who
            reader.findings.warn(responses[0].place, "Rows that name nobody were read as the person's above them.")
    read = {at: headings[at] for name, at in found.when.items() if name in (START, END, HOURS)}
    layout = "a row for each range" if found.has_hours else "a row for each whole day"
    return ParsedTab(layout, header, responses, read, unread_headings(reader.tab, headings, table.columns.values()))


def _lists_names(reader: TabReader, table: Table, last_time_column: int) -> bool:
    """Says whether the names follow the times, and some row has none or several. An empty cell then means nobody."""
    columns = [table.columns[name] for name in (EMAIL, NAME) if name in table.columns]
    if len(columns) != 1 or columns[0] < last_time_column:
        return False
    cells = {reader.tab.cell(row.index, columns[0]) for row in table}
    return any(len(items(cell)) != 1 and not reader.roster.matching(cell) for cell in cells)


def _repeats_a_day(table: Table) -> bool:
    """Says whether someone has two rows for a day, which must then be for parts of it."""
    keys = [(*new_response(row).who, row.text(DAY_COLUMN), row.text(DATE), row.text(WEEK)) for row in table]
    return len(set(keys)) < len(keys)


@dataclass(frozen=True)
class _Rows:
    """Reads the rows of one table."""

    reader: TabReader
    table: Table
    marks: Sequence[Name]
    hours: Sequence[RowHours]

    def response(self, row: Row) -> Response:
        found, week, weekdays, said = new_response(row, adds_up=True), None, EVERY_DAY, []
        column = DATE if row.text(DATE) or DAY_COLUMN not in self.table.columns else DAY_COLUMN
        try:
            if not has_moments(row):
                week, weekdays = row.parse(column, partial(self._days, row))
            for column in self.marks:
                said.append(self._mark(row, column))
            column = next(name for name in (START, HOURS, DAY_COLUMN, DATE) if name in self.table.columns)
            meaning = max([TICK, *said], key=lambda each: (each.kind == "busy", each.grade != 0, each.kind == "free"))
            for when, text in self._offers(row, (week, weekdays), meaning):
                week, weekdays = when
                self._add(found, row, column, when, text, meaning)
        except UnreadableError as error:
            found.answer(week).fail(row.place(column), error, minutes(weekdays, [WHOLE_DAY]))
        if has_moments(row):
            found.zone = self.reader.zone if re.search(r"(?:Z|UTC|:\d\d ?[+-]\d[\d:]+)$", row.text(START)) else None
        found.answer(week)
        for answer in found.answers.values():
            answer.asked, answer.filled = WHOLE_WEEK, 1
        return found

    def _offers(self, row: Row, when: Days, meaning: Mark) -> Iterator[tuple[Days, str]]:
        if has_moments(row):
            for day, text in dated_hours(self.reader, row):
                yield (first_day_of(day, self.reader.first_day.weekday()), frozenset({day.weekday()})), text
        elif texts := [text for hours in self.hours if (text := hours(row))]:
            yield when, ", ".join(texts)
        elif meaning.kind == "busy":
            yield when, "all day"
        elif any(row.text(column) for column in self._whether) and not (row.text(START) or row.text(HOURS)):
            raise UnreadableError("The row says available, but gives no hours. Type them, such as 09:00-13:00.")

    def _add(self, found: Response, row: Row, column: Name, when: Days, text: str, meaning: Mark) -> None:
        answer = found.answer(when[0])
        if meaning == BUSY and self._lists_shifts and row.text(HOURS):
            meaning = BLANK  # shifts may overlap, and a no to one takes nothing from another
        answer.add_typed(when[1], text, partial(row.place, column), self.reader.demand_hours, ColumnMeaning(meaning))
        if MIDNIGHT_TO_MIDNIGHT.fullmatch(text) and meaning.kind not in ("busy", "blank"):
            answer.doubts.append((row.place(column), f"“{text}” was read as all day. If it means no hours, empty it."))

    @cached_property
    def _whether(self) -> list[Name]:
        return [name for name in self.marks if SAYS_WHETHER.search(words(name.title)) and not asks_busy(name.title)]

    @cached_property
    def _lists_shifts(self) -> bool:
        at = self.table.columns.get(HOURS)
        heading = "" if at is None else words(self.table.tab.cell(self.table.header, at))
        return bool(self._whether and NUMBERED["hours"].fullmatch(heading))

    @cached_property
    def _date_order(self) -> dates.Order:
        return self.table.date_order or dates.order_of_days(row.text(DATE) for row in self.table)

    @cached_property
    def _rated(self) -> set[Name]:
        """Gives the columns of marks in which a 1 is the lowest rating, and not a yes."""
        return {name for name in self.marks for row in self.table if row.text(name) in ("2", "3", "4", "5")}

    def _days(self, row: Row, text: str) -> Days:
        """Reads a day or a date."""
        if self.table.columns.get(DAY_COLUMN, -1) == self.table.columns.get(HOURS) and (parts := day_and_hours(text)):
            text = parts[0]
        if text.isdecimal() and len(text) < 3:
            raise UnreadableError("Programs number days differently, so define it.", [UnknownWord(text, "days")])
        if not re.search(r"\d", text):
            return None, days(text)
        day = row.text(DAY_COLUMN) if row.text(DATE) and can_read(days, row.text(DAY_COLUMN)) else ""
        period = read_heading(f"{day} {text}", self.reader.first_day, self._date_order)
        if period.week is None:
            raise UnreadableError("Type a day such as Monday, or a date such as 2027-01-11 that agrees with its day.")
        return period.week, period.days

    def _mark(self, row: Row, column: Name) -> Mark:
        """Reads a mark in the light of its column's heading."""
        heading, text = words(column.title), row.text(column)
        found = row.parse(column, mark) if text else BLANK
        if asks_busy(heading):
            return TICK if found == BLANK else found if found.kind == "free" else BUSY
        if found == BLANK:  # under Available that is a no, and beside it no more than indifference
            return (
                BUSY if column in self._whether or (text and not self._whether and "preferred" not in heading) else TICK
            )
        is_yes = found.kind == "tick" or (found.kind == "rating" and column not in self._rated)
        return PREFERRED if is_yes and "preferred" in heading else found
