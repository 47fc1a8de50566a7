"""What the layouts share: the tab that they are given, help with its headings, and what they give back."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import zip_longest
from zoneinfo import ZoneInfo

from ...cells.days import EVERY_DAY
from ...cells.findings import Cause, Findings, Place, place
from ...cells.glossary import Glossary
from ...cells.heading_series import read_periods, read_row_periods
from ...cells.headings import DATE, DAY_NAMES, SINGLE_TIME, TIME_RANGE, Period
from ...cells.table import Table
from ...cells.text import NO, folded, quoted
from ...cells.times import NOTHING
from ...cells.translation import translated
from ...stores.workbook import Tab
from ..tutors import Roster
from .poll_exports import with_months
from .responses import DemandHours, Response
from .tallies import Line, is_called_a_tally, tallies

DOUBTFUL_HEADING = "doubtful heading"  # a kind of Cause
ASIDE = re.compile(r"\b(?:notes?|comments?|remarks?|total|how many|location)\b")
DETAIL = re.compile(r"\blocation: ?\S|(?<=.)\bnotes?: ?\S|\([^()]* [^()]*\)")  # of an event that a heading describes


@dataclass(frozen=True)
class ParsedTab:
    """What a layout made of a tab."""

    layout: str  # in words for the manager
    header: int
    responses: Sequence[Response]
    read: Mapping[int, str] = field(default_factory=dict)  # the headings of the columns that were read as times
    unread: Mapping[int, str] = field(default_factory=dict)  # and of those that were not read at all
    day_columns: Mapping[int, int] = field(default_factory=dict)  # by weekday, if each holds one day's typed ranges
    table: Table | None = None  # of those columns
    people_columns: Sequence[int] = ()  # if there is one for each person
    ends: Collection[int] = ()  # the columns that end a range which the one before starts
    key: Collection[Place] = ()  # the cells that say what the marks mean
    has_names_above: bool = False  # the rows above the header say whose it is


@dataclass(frozen=True)
class TabReader:
    """A tab to be read as availability, with what a layout needs in order to read it."""

    tab: Tab
    roster: Roster
    first_day: date
    demand_hours: DemandHours
    findings: Findings
    is_essential: bool = True  # as Preferences is not
    glossary: Glossary = field(default_factory=Glossary)
    zone: ZoneInfo = field(default_factory=lambda: ZoneInfo("UTC"))  # the workbook's

    def refuse(self, where: Place, message: str, *, cause: Cause | None = None) -> None:
        """Reports a loss of answers, which stops the run unless the week can do without this tab."""
        if self.is_essential:
            self.findings.error(where, message, cause=cause)
        else:
            self.findings.skip(where, message, cause=cause)

    def translated(self, tab: Tab) -> Tab:
        """Rewrites a tab in plain English, but for people's names."""
        return translated(tab, self.glossary, lambda cell: bool(self.roster.matching(cell)))

    def periods(self, headings: Sequence[str]) -> list[Period]:
        return read_periods(headings, self.first_day, self.demand_hours(EVERY_DAY))

    def with_dates(self, header: int) -> tuple[int, Sequence[str]]:
        """Gives the last row of a header, and its headings: days and their dates may be in two rows."""
        first = with_months(self.tab, header)
        second = self.tab.rows[header + 1] if header + 1 < len(self.tab.rows) else ()
        pairs = list(zip_longest(self.periods(first), self.periods(second), fillvalue=Period()))
        under_days = [(above, below) for above, below in pairs if above.days]
        is_slots_answer = any(above.time for above, _ in under_days) and second and self.names_anyone(header + 1)
        if (
            is_slots_answer
            or not under_days
            or not all(b.days and not b.time and bool(a.week) != bool(b.week or b.fault) for a, b in under_days)
        ):
            return header, first
        return header + 1, [
            " ".join(dict.fromkeys(filter(None, both))) for both in zip_longest(first, second, fillvalue="")
        ]

    def refuse_second_header(self, header: int, columns: Collection[int]) -> None:
        """Reports a second header, whose rows would be taken for the first one's days."""
        for row in range(header + 1, len(self.tab.rows)):
            cells = [self.tab.cell(row, at) for at in columns]
            named = [cell for cell in cells if DAY_NAMES.match(folded(cell)) or DATE.match(folded(cell))]
            if len(set(named)) > 1 and len(named) == len([*filter(None, cells)]) and not self.names_anyone(row):
                message = "A second header starts here. Keep one table in the tab, with a Week column for other weeks."
                self.findings.error(place(self.tab, row, min(columns)), message)
                return

    def names_anyone(self, row: int) -> bool:
        return any(map(self.roster.matching, self.tab.rows[row]))

    def leave_out_tallies(self, lines: Mapping[int, Line], where: Callable[[int], Place]) -> set[int]:
        """Finds the lines that only count answers, and warns of any whose label does not say so."""
        found = {at for at in tallies(lines) if self.roster.from_answers or not self.roster.matching(lines[at].label)}
        for at in sorted(found):
            if not is_called_a_tally(lines[at]):
                label = quoted(lines[at].label)
                message = f"{label} holds numbers that seem to be counts, so it was not read as a person."
                fix = "If it is one, use the same marks as for the others."
                self.findings.warn(where(at), f"{message} {fix}", cause=Cause("tally", label))
        return found

    def usable_columns(self, header: int, columns: Mapping[int, Period], headings: Sequence[str]) -> dict[int, Period]:
        """Keeps the columns whose heading could be read."""
        tab, rows = self.tab, range(header + 1, len(self.tab.rows))
        return {
            at: period
            for at, period in columns.items()
            if self._is_usable(period, place(tab, header, at), headings[at], (tab.cell(row, at) for row in rows))
        }

    def usable_rows(
        self, header: int, rows: Mapping[int, Period], columns: Collection[int], is_answer: Callable[[str], bool]
    ) -> dict[int, Period]:
        """Keeps the rows whose day and time could be read. `columns` are those that hold answers."""
        tab, usable = self.tab, {}
        for row in range(header + 1, len(tab.rows)):
            cells, where = [tab.cell(row, at) for at in columns], place(tab, row, 0)
            side = " ".join(filter(None, (tab.cell(row, at) for at in range(min(columns)))))
            if row in rows:
                if self._is_usable(rows[row], where, side, cells):
                    usable[row] = rows[row]
            elif not is_aside(side) and any(map(is_answer, cells)):
                fix = "Give it a day and a time, such as Monday 09:00-10:00."
                self.refuse(
                    where, f"This row has answers, but does not say for when. {fix}", cause=Cause("row with no time")
                )
        self._warn_of_doubled_rows(usable, min(columns))
        return usable

    def warn_of_same_time(self, where: Place, first: str, second: str) -> None:
        """Warns of two answers for one time, which may be for alternate weeks, or two places of work."""
        both = f"{quoted(first)} and {quoted(second)} are" if first != second else f"Two answers are {quoted(first)},"
        self.findings.warn(
            where,
            f"{both} for the same time. Both count as available, in every week. If they are for different weeks, "
            "give each its date. Rename or delete any that should not count.",
            cause=Cause("same time", quoted(second)),
        )

    def _warn_of_doubled_rows(self, rows: Mapping[int, Period], width: int) -> None:
        def side(row: int) -> str:
            return " ".join(filter(None, (self.tab.cell(row, at) for at in range(width))))

        first: dict[object, int] = {}
        for row, period in rows.items():
            if (twin := first.setdefault((period.days, period.week, period.hours), row)) != row:
                self.warn_of_same_time(place(self.tab, row, 0), side(twin), side(row))
                return

    def row_periods(self, header: int, width: int) -> dict[int, Period]:
        return read_row_periods(self.tab, header, width, self.first_day, self.demand_hours(EVERY_DAY))

    def _is_usable(self, period: Period, where: Place, heading: str, cells: Iterable[str]) -> bool:
        """Says whether a heading could be read. `cells` are those that it heads."""
        cause = Cause(period.fault or DOUBTFUL_HEADING, quoted(heading))
        if period.fault and period.week in (None, self.first_day) and any(map(says_something, cells)):
            self.refuse(
                where, f"The heading {quoted(heading)} has answers, but cannot be read. {period.fault}", cause=cause
            )
        elif period.fault:
            self.findings.skip(
                where, f"The heading {quoted(heading)} counts as unavailable for everyone. {period.fault}", cause=cause
            )
        elif period.doubt:
            self.findings.warn(where, period.doubt, cause=cause)
        return not period.fault


def crossing(first: Period, second: Period) -> Period:
    """Gives the period of the cell where a row and a column meet, of which one gives the day and one the hours."""
    return Period(first.days or second.days, first.week or second.week, hours=first.hours or second.hours)


def says_something(cell: str) -> bool:
    return folded(cell) not in NO and not NOTHING.fullmatch(folded(cell))


def is_aside(heading: str) -> bool:
    """Says whether a heading is like `Monday notes`, which names a day but does not hold availability."""
    text = folded(heading)
    if not ASIDE.search(text) or "[" in text or "availab" in text:
        return False
    is_timed = TIME_RANGE.search(text) or SINGLE_TIME.search(text)
    return not is_timed or bool(ASIDE.search(DETAIL.sub("", text)))


def unread_headings(tab: Tab, headings: Sequence[str], read: Collection[int]) -> dict[int, str]:
    """Gives the headings of the other columns, which are empty for any beyond the end of the header."""
    columns = range(max(map(len, tab.rows)))
    return {at: headings[at].strip() if at < len(headings) else "" for at in columns if at not in read}
