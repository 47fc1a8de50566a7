"""Finds the columns that say when and whether, in a table with a row for each range, slot or day.

Databases and scripts name their columns freely, so a heading only suggests, and the cells confirm.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ...cells.heading_series import DAY_COLUMN, END, HOURS, START
from ...cells.headings import DATE as A_DATE
from ...cells.headings import DAY_NAMES, SINGLE_TIME
from ...cells.numbered_columns import NUMBERED
from ...cells.table import WEEK, Name
from ...cells.text import can_read, folded, tidy, unaccented
from ...cells.times import plain, ranges
from ...cells.unread_cells import words
from .column_contents import columns_of, day_columns, time_columns
from .marks import mark
from .qualifiers import asks_busy
from .tab_reader import TabReader, is_aside, says_something
from .who_and_when_columns import ROWS_SAMPLED, TIMESTAMP

DATE = Name("Date", "shift date, available date")
LENGTH = Name("Duration", "length, duration hours, duration minutes, duration min, duration mins, length hours")
STARTS = re.compile(r"\b(?:start\w*|begin\w*|from|earliest|inicio|debut|desde|entrada|von|anfang|inizio)\b")
ENDS = re.compile(r"\b(?:end(?:s|e|ing|time)?|to|until|till|finish\w*|stop|latest|fin|fim|fine|hasta|salida|bis)\b")
SAYS_WHETHER = re.compile(r"availab|\b(?:avail|can|able|free|willing\w*)\b|\bdispon|verf[uü]gbar|beschikbaar")
SAYS_HOW_MUCH = re.compile(r"^(?:mark|type|status|rating|priority|rank)|prefer")
RECORD_KEEPING = re.compile(r"creat|updat|modif|submit|stamp|birth|hire|join")
NULLS = frozenset({"NULL", "null", "\\N", "NaN", "nan", "NaT"})
NUMBER = re.compile(r"\d{1,4}(?:\.0)?")
# Nobody's hours begin at 09:13:27, but a form is opened then.
ROUND_TIME = re.compile(r"(?<![\d:+-])\d\d?:\d[05](?::00)?(?![\d:])|(?<![\d:])\d\d? ?[ap]m|23:59")
_DAY = rf"(?:{DAY_NAMES.pattern})"
DAY_FIRST = re.compile(rf"(?P<day>(?:{_DAY}\.?,? )?(?:{A_DATE.pattern})|{_DAY}\.?)(?:t|[ ,:@/-]+)(?P<hours>.+)", re.I)
DAY_LAST = re.compile(rf"(?P<hours>.+?)[ ,/-]+(?P<day>{_DAY})", re.I)


def day_and_hours(cell: str) -> tuple[str, str] | None:
    """Splits a cell such as `Mon_AM` or `2027-01-11 09:00`. Gives None unless it has one day and something more."""
    text = tidy(cell[:200].replace("_", " "))
    if re.fullmatch(rf"(?:{_DAY}\.?,? ?)?(?:{A_DATE.pattern})?", folded(text)):
        return None
    found = DAY_FIRST.fullmatch(text) or DAY_LAST.fullmatch(text)
    return (found["day"], found["hours"]) if found and not DAY_NAMES.search(folded(found["hours"])) else None


def is_single_time(cell: str) -> bool:
    return bool(SINGLE_TIME.fullmatch(plain(cell[:30])))


def is_moment(cell: str) -> bool:
    """Says whether a cell has a date and one time, as `2027-01-11T09:00:00Z` has."""
    return bool(
        (parts := day_and_hours(cell)) and A_DATE.search(folded(parts[0])) and SINGLE_TIME.match(plain(parts[1]))
    )


@dataclass(frozen=True)
class RowColumns:
    """Where a table says when and whether. A column such as `Mon_AM` is both the day and the hours."""

    when: dict[Name, int]
    marks: Sequence[int]
    more_ranges: Sequence[tuple[int, int]] = ()  # such as `Start 2` and `End 2`

    @property
    def has_hours(self) -> bool:
        return bool(self.when.keys() & {START, HOURS})


def row_columns(reader: TabReader, header: int) -> RowColumns | None:
    """Gives the columns under this row, or None if it does not head such a table."""
    headings = (re.sub(r"(?<=[a-z])(?=\d)", " ", unaccented(words(text))) for text in reader.tab.rows[header])
    search = _Search(reader, header, list(headings))
    when = search.days()
    pairs = search.starts_and_ends()
    if pairs:
        when[START], when[END] = pairs[0]
        if not when.keys() & {DAY_COLUMN, DATE} and not search.holds(when[START], _is_round_moment):
            return None
    elif (both := search.slot_column(when)) is not None:
        when = {DAY_COLUMN: both, HOURS: both}
    elif when:
        when |= search.hours(when)
    else:
        return None
    taken = {*when.values(), *(at for pair in pairs for at in pair)}
    found = RowColumns(when, [at for at in search.saying() if at not in taken and search.has_marks(at)], pairs[1:])
    return found if found.has_hours or search.asks_only_for_days(found) else None


def _is_round_moment(cell: str) -> bool:
    return is_moment(cell) and bool(ROUND_TIME.search(folded(cell)))


def _is_slot(cell: str) -> bool:
    parts = day_and_hours(cell)
    return parts is not None and (not is_moment(cell) or _is_round_moment(cell))


@dataclass(frozen=True)
class _Search:
    reader: TabReader
    header: int
    headings: Sequence[str]  # in separate words

    def days(self) -> dict[Name, int]:
        if named := self._named(DAY_COLUMN, DATE):
            return named
        if listing := day_columns(self.reader, self.header):
            return {DAY_COLUMN: listing[0]} if len(listing) == 1 and not asks_busy(self.headings[listing[0]]) else {}
        if numbered := [at for at in self._headed(NUMBERED["days"]) if self.holds(at, str.isdecimal)]:
            return {DAY_COLUMN: numbered[0]}
        dated = columns_of(self.reader, self.header, lambda cell: A_DATE.fullmatch(folded(cell)))
        dated = [at for at in dated if self._may_say_when(at) and not asks_busy(self.headings[at])]
        return {DATE: dated[0]} if len({tuple(self._cells(at)) for at in dated}) == 1 else {}

    def starts_and_ends(self) -> list[tuple[int, int]]:
        starts, ends = self._ends_of_ranges(START, STARTS), self._ends_of_ranges(END, ENDS)
        return [] if {*starts} & {*ends} else list(zip(starts, ends, strict=False))

    def slot_column(self, days: dict[Name, int]) -> int | None:
        """Finds the only column that gives one day and its hours, in a table where people have several rows."""
        found = [at for at in columns_of(self.reader, self.header, _is_slot) if self._may_say_when(at)]
        if len(found) != 1 or self._named(TIMESTAMP) or not self._people_repeat():
            return None
        if days and (found[0] not in days.values() or self._named(HOURS) or time_columns(self.reader, self.header)):
            return None
        has_lists = any(len(DAY_NAMES.findall(folded(cell))) > 1 for cell in self._cells(found[0]))
        return None if has_lists else found[0]

    def hours(self, days: dict[Name, int]) -> dict[Name, int]:
        """Finds the hours where no two headings name a start and an end."""
        start, length = self._ends_of_ranges(START, STARTS), self._named(LENGTH)
        if start and length:
            return {START: start[0]} | length
        if found := self._named(HOURS) or time_columns(self.reader, self.header):
            return found
        saying = [at for at in self.saying() if at not in days.values()]
        candidates = [
            *(at for at in saying if self.holds(at, lambda cell: can_read(ranges, cell) and says_something(cell))),
            *(at for at in start if any(map(self.has_marks, saying))),
            *(at for at in self._headed(NUMBERED["hours"]) if self._cells(at) and at not in days.values()),
            *(at for at in saying if not all(can_read(mark, cell) for cell in self._cells(at))),
        ]
        return {HOURS: candidates[0]} if candidates else {}

    def saying(self) -> list[int]:
        """Finds the columns that may say whether or how gladly, by their headings or by words such as `busy`."""
        worded = columns_of(self.reader, self.header, lambda cell: can_read(mark, cell) and mark(cell).kind == "free")
        return [
            at
            for at, text in enumerate(self.headings)
            if SAYS_WHETHER.search(text) or SAYS_HOW_MUCH.search(text) or asks_busy(text) or at in worded
            if not re.search(r"\bid$", text)
        ]

    def has_marks(self, column: int) -> bool:
        """Tells a column of marks from one of remarks, or of hours wanted."""
        rows = range(self.header + 1, len(self.reader.tab.rows))
        return any(can_read(mark, self.reader.tab.cell(row, column)) for row in rows)

    def asks_only_for_days(self, found: RowColumns) -> bool:
        """Says whether one column marks whole days, and no heading narrows them."""
        whether = [at for at in found.marks if not SAYS_HOW_MUCH.search(self.headings[at])] or found.marks
        periods = self.reader.periods(self.reader.tab.rows[self.header])
        narrows = any(each.time or each.days for each in periods) or self._named(START, END)
        return len(whether) == 1 and not narrows and self._people_repeat()

    def holds(self, column: int, test: Callable[[str], object]) -> bool:
        cells = [cell for cell in self._cells(column) if cell.isdecimal() or says_something(cell)]
        return 2 * sum(1 for cell in cells if test(cell)) > len(cells)

    def _ends_of_ranges(self, name: Name, pattern: re.Pattern[str]) -> list[int]:
        """Finds the column of starts, or of ends, and any that are headed the same but for a number."""
        found = [*self._named(name).values()] + [
            at
            for at, text in enumerate(self.headings)
            if pattern.search(text)
            and self._may_say_when(at)
            and not re.search(r"\b(?:date|day|week)\b(?! time)", text)
            if self.holds(at, lambda cell: NUMBER.fullmatch(cell) or is_single_time(cell) or is_moment(cell))
        ]
        found.sort(key=lambda at: bool(re.search("prefer|break|lunch", self.headings[at])))
        stems = {at: re.sub(r"[\d\W]", "", self.headings[at]) for at in found}
        return [at for at, stem in stems.items() if stem == stems[found[0]]]

    def _may_say_when(self, column: int) -> bool:
        text = self.headings[column] if column < len(self.headings) else ""
        is_other = RECORD_KEEPING.search(text) or TIMESTAMP.matches(text) or WEEK.matches(text) or is_aside(text)
        return bool(text) and not is_other and not DAY_NAMES.search(text)

    def _people_repeat(self) -> bool:
        """Says whether people have several rows each, as they have not in a form's answers."""
        for at in range(len(self.headings)):
            cells = self._cells(at)
            named = [cell for cell in cells if self.reader.roster.matching(cell)]
            if 2 * len(named) > len(cells) and 2 * len(named) >= 3 * len(set(named)):
                return True
        return False

    def _named(self, *names: Name) -> dict[Name, int]:
        return {name: at[0] for name in names if (at := name.among(self.reader.tab.rows[self.header]))}

    def _headed(self, pattern: re.Pattern[str]) -> list[int]:
        return [at for at, text in enumerate(self.headings) if pattern.fullmatch(text)]

    def _cells(self, column: int) -> list[str]:
        rows = range(self.header + 1, len(self.reader.tab.rows))[:ROWS_SAMPLED]
        return [cell for row in rows if (cell := self.reader.tab.cell(row, column)) and cell not in NULLS]
