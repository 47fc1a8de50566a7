"""Finds a tab, its header row and its columns by any of their usual names, and reads located cells."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import islice
from typing import TypeVar

from ...solver.english import listed
from ..stores.workbook import Snapshot, Tab
from . import dates
from .findings import Findings, Place, place
from .text import EMAIL, FORMULA_ERROR, UnreadableError, folded, how_to_define, label, nearest, quoted

T = TypeVar("T")

TOTALS = ("total", "totals", "grandtotal", "count", "sum")
HEADER_SEARCH = 30  # rows that are not empty
EXAMPLE = re.compile(r"\(?(?:e\.g\b|eg\b|ex[.:]|example\b(?![.@])|for example)")


@dataclass(frozen=True)
class Name:
    """The name of a tab, column or setting. `others` are its synonyms, best first, separated by commas."""

    title: str
    others: str = ""
    hint: str = ""  # a pattern for names that may mean it, which are reported if it is not found
    is_meant: Callable[[Tab], bool] = lambda _: True  # for a tab whose synonyms may also mean something else

    def __hash__(self) -> int:
        return hash(self.title)  # a name is looked up for every cell that is read

    @cached_property
    def labels(self) -> tuple[str, ...]:
        return tuple(label(name) for name in (self.title, *self.others.split(",")) if name)

    def matches(self, text: str) -> bool:
        return label(text) in self.labels

    def resembled_by(self, texts: Collection[str]) -> str | None:
        """Finds a text that may be a misspelling of this name, or have its meaning."""
        hinted = (text for text in texts if self.hint and re.search(self.hint, folded(text)))
        return nearest(self.title, texts, 0.8) or next(hinted, None)

    def among(self, texts: Sequence[str]) -> list[int]:
        """Gives the positions at which the best of its synonyms stands."""
        found = [label(text) for text in texts]
        for best in self.labels:
            if best in found:
                return [index for index, name in enumerate(found) if name == best]
        return []


WEEK = Name(
    "Week",
    "week of, week starting, week beginning, week commencing, for week, which week, wk",
    r"\bweek\b(?<!per week)|\bdate\b|valid|until",
)


def holds_values(row: "Row") -> bool:
    """Says whether two of a row's cells are emails, numbers or dates, as a title's and a note's are not."""
    return sum(text[0].isdecimal() or bool(EMAIL.fullmatch(text)) for text in row.texts) > 1


@dataclass(frozen=True)
class TabSpec:
    """The name of a tab, and the columns that it must and may have."""

    tab: Name
    required: tuple[Name, ...]
    optional: tuple[Name, ...] = ()
    is_data: Callable[["Row"], bool] = holds_values  # tells a row of data above the header from a title

    @property
    def columns(self) -> tuple[Name, ...]:
        return self.required + self.optional


@dataclass(frozen=True)
class Table:
    """A tab whose header row has been found, with the position of each known column."""

    tab: Tab
    header: int
    columns: Mapping[Name, int]
    findings: Findings
    is_data: Callable[["Row"], bool] = lambda _: False  # asked of each row above the header

    def __iter__(self) -> Iterator["Row"]:
        """Gives the rows of data, including any that a sort has put above the header."""
        yield from self.above
        yield from self.filled(range(self.header + 1, len(self.tab.rows)))

    @cached_property
    def above(self) -> list["Row"]:
        """Gives the rows of data above the header. A title, even one merged across the columns, has just one text."""
        rows = (row for row in self.filled(range(self.header)) if len(row.texts) > 1 and not row.is_example)
        return [row for row in rows if self.is_data(row)]

    def filled(self, indices: range) -> Iterator["Row"]:
        """Gives the rows with anything in a known column, less totals and any that repeat the header."""
        columns = self.columns.values()
        header = [self.tab.cell(self.header, column) for column in columns]
        for index in indices:
            if (first := next(filter(None, self.tab.rows[index]), "")) and label(first[:20]) not in TOTALS:
                cells = [self.tab.cell(index, column) for column in columns]
                if any(cell and cell != "FALSE" for cell in cells) and cells != header:  # FALSE is an unticked box
                    yield Row(self, index)

    @cached_property
    def date_order(self) -> dates.Order:
        return dates.date_order(row.text(name) for row in self for name in self.columns)


@dataclass(frozen=True)
class Row:
    table: Table
    index: int

    def text(self, column: Name) -> str:
        at = self.table.columns.get(column)
        return "" if at is None else self.table.tab.cell(self.index, at)

    @property
    def texts(self) -> set[str]:
        """Gives the different texts in the known columns."""
        return {self.text(column) for column in self.table.columns} - {""}

    @property
    def is_example(self) -> bool:
        return any(EXAMPLE.match(folded(cell)) for cell in self.table.tab.rows[self.index][:2])

    def place(self, column: Name) -> Place:
        return place(self.table.tab, self.index, self.table.columns.get(column, 0))

    def parse(self, column: Name, parser: Callable[[str], T], title: str = "") -> T:
        """Reads a cell, or raises an UnreadableError that says what was found and what would work."""
        return parsed(self.text(column), parser, title or column.title)

    def need(self, column: Name, parser: Callable[[str], T], title: str = "") -> T | None:
        """Reads a cell that the manager must fill in. None means that an error was recorded."""
        try:
            return self.parse(column, parser, title)
        except UnreadableError as error:
            self.table.findings.unknown_words += error.words
            advice = f" {how_to_define(error.words)}" if error.words else ""
            self.table.findings.error(self.place(column), f"{error}{advice}")
            return None

    def get(self, column: Name, parser: Callable[[str], T]) -> T | None:
        """Reads a cell as `need` does, but gives None for an empty one too."""
        return self.need(column, parser) if self.text(column) else None

    def day(self, text: str) -> date:
        """Parses a date, with its day and month in the order that the rest of the table has."""
        return dates.day(text, self.table.date_order)


def parsed(text: str, parser: Callable[[str], T], title: str) -> T:
    """Runs a parser on a cell, and puts the cell's title and text into any error."""
    if not text:
        raise UnreadableError(f"{title} is empty. Fill it in.")
    if text.startswith("#UNCALCULATED"):
        raise UnreadableError(f"{title} is a formula with no saved result. Open the file and save it again.")
    if FORMULA_ERROR.match(text):
        raise UnreadableError(f"{title} shows the formula error {quoted(text)}. Mend the formula, or type the value.")
    try:
        return parser(text)
    except UnreadableError as error:
        raise UnreadableError(f"{title} is {quoted(text)}. {error}", error.words) from None


def find_tab(snapshot: Snapshot, name: Name, findings: Findings) -> Tab | None:
    names = [title for title, tab in snapshot.tabs.items() if name.matches(title) and name.is_meant(tab)]
    found = [names[index] for index in name.among(names)]
    if name.title in found:
        return snapshot.tabs[name.title]
    if len(found) > 1:
        findings.error(Place(found[0]), f"{listed(found)} could each be the {name.title} tab. Rename all but one.")
    return snapshot.tabs[found[0]] if found else None


def filled_rows(tab: Tab) -> Iterator[int]:
    return (index for index, row in enumerate(tab.rows) if any(map(str.strip, row)))


def top_rows(tab: Tab) -> list[int]:
    """Gives the rows in which a header is looked for first. An empty tab has none."""
    return list(islice(filled_rows(tab), HEADER_SEARCH))


def match_header(tab: Tab, spec: TabSpec, findings: Findings) -> Table:
    """Finds the top row that names the most columns, or a whole header further down. Columns may be missing."""

    def table(row: int) -> Table:
        found = {name: name.among(tab.rows[row]) for name in spec.columns}
        return Table(tab, row, {name: where[0] for name, where in found.items() if where}, findings, spec.is_data)

    rows, labels = top_rows(tab), {each for name in spec.columns for each in name.labels}
    naming = [row for row in rows if not labels.isdisjoint(map(label, tab.rows[row]))] or rows[:1]
    best = max(map(table, naming), key=lambda found: len(found.columns), default=Table(tab, 0, {}, findings))
    if all(name in best.columns for name in spec.required):
        return best
    lower_rows = islice(filled_rows(tab), HEADER_SEARCH, None)
    headers = (row for row in lower_rows if all(name.among(tab.rows[row]) for name in spec.required))
    return next(map(table, headers), best)


def check_columns(table: Table, spec: TabSpec) -> Table | None:
    """Reports missing, doubled and misspelt columns, and gives the table if it can be read."""
    tab, findings = table.tab, table.findings
    header = tab.rows[table.header] if tab.rows else ()
    unknown = {text: index for index, text in enumerate(header) if text.strip() and index not in table.columns.values()}
    for name in spec.columns:
        close = None if name in table.columns else name.resembled_by(unknown)
        where = place(tab, table.header, unknown[close] if close else 0)
        if name in spec.required and name not in table.columns:
            titles = listed([column.title for column in spec.required], 10)
            fix = f"Rename {quoted(close)} if that is it." if close else f"The header row needs {titles}."
            findings.error(where, f"There is no {name.title} column. {fix}")
        elif close:
            findings.skip(where, f"The column {quoted(close)} was ignored. If it means {name.title}, rename it.")
        for twin in name.among(header)[1:]:
            first = table.columns[name]
            if any(tab.cell(row.index, twin) not in ("", tab.cell(row.index, first)) for row in table):
                findings.error(place(tab, table.header, twin), f"There are two {name.title} columns. Rename one.")
    _report_overflow(table)
    return table if all(name in table.columns for name in spec.required) else None


def _report_overflow(table: Table) -> None:
    """Reports text past the last column, where a comma that is not in quotes pushes it in a CSV file."""
    last = len(table.tab.rows[table.header]) - 1 if table.columns else -1
    if last not in table.columns.values() or max(map(len, table.tab.rows)) <= last + 1:
        return
    for row in table:
        if extra := table.tab.cell(row.index, last + 1):
            message = f"{quoted(extra)} is in a column with no header, and was ignored. Move it, or add a header."
            table.findings.skip(place(table.tab, row.index, last + 1), message)


def read_table(snapshot: Snapshot, spec: TabSpec, findings: Findings, *, needed: bool = False) -> Table | None:
    """Finds a tab and its columns. Gives None if the tab is absent or empty, or an error was recorded."""
    tab = find_tab(snapshot, spec.tab, findings)
    if tab and top_rows(tab):
        return check_columns(match_header(tab, spec, findings), spec)
    report_absent(snapshot, spec, findings, needed=needed)
    return None


def report_absent(snapshot: Snapshot, spec: TabSpec, findings: Findings, *, needed: bool) -> None:
    """Reports a missing tab if it is needed, or if another tab's name is like its own."""
    title = spec.tab.title
    close = spec.tab.resembled_by([name for name in snapshot.names if not spec.tab.matches(name)])
    if needed:
        titles = listed([column.title for column in spec.required], 10)
        fix = f"Rename {quoted(close)} if that is it." if close else f"Add one with the columns {titles}."
        findings.error(Place(title), f"The {title} tab is missing or empty. {fix}")
    elif close:
        findings.skip(Place(close), f"This tab was ignored. If it is the {title} tab, rename it.")
