"""What the layouts' readers share: reading headings, and finding who answered, when, and for which week."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import zip_longest

from ...cells.days import EVERY_DAY
from ...cells.findings import Findings, Place, place
from ...cells.heading_series import read_row_headings, slots
from ...cells.headings import DATE, DAYS, Heading
from ...cells.table import WEEK, Name, Row, Table
from ...cells.text import NO, folded, quoted
from ...cells.times import NOTHING
from ...stores.workbook import Tab
from ..tutors import MAX_HOURS, MIN_HOURS, Roster
from .responses import DemandHours, Response

EMAIL, NAME, SURNAME = Name("Email"), Name("Tutor"), Name("Last name")
TIMESTAMP = Name(
    "Timestamp",
    "completion time, submitted, submitted at, submission date, submission time, date submitted, last updated, "
    "updated, horodateur, horodatage, marca temporal, zeitstempel, carimbo de data/hora",
)
PERSON = re.compile(r"e-?mail|name|\b(?:tutors?|person|people|staff|employee|who|ta|assistant|worker)\b|member|nom")
ASKS_WEEK = re.compile(r"\b(?:which|what) week\b")
ROWS_SAMPLED = 300
ASIDE = re.compile(r"\b(?:notes?|comments?|remarks?|total|how many|location)\b")


@dataclass(frozen=True)
class ParsedTab:
    layout: str
    header: int
    responses: Sequence[Response]
    read: Mapping[int, str] = field(default_factory=dict)  # the headings of the columns that were read as times
    unread: Mapping[int, str] = field(default_factory=dict)  # and of those that were not read at all
    day_columns: Mapping[int, int] = field(default_factory=dict)  # by weekday, if each holds one day's typed ranges
    table: Table | None = None  # of those columns
    people_columns: Sequence[int] = ()  # if there is one for each person


@dataclass(frozen=True)
class AvailabilityTab:
    """A tab to be read as availability, and what its readers need to know."""

    tab: Tab
    roster: Roster
    monday: date
    demand_hours: DemandHours
    findings: Findings
    is_essential: bool = True  # as Preferences is not

    def refuse(self, where: Place, message: str) -> None:
        """Reports a loss of answers, which stops the run unless the week can do without this tab."""
        if self.is_essential:
            self.findings.error(where, message)
        else:
            self.findings.skip(where, message)

    def slots(self, headings: Sequence[str]) -> list[Heading]:
        return slots(headings, self.monday, self.demand_hours(EVERY_DAY))

    def with_dates(self, header: int) -> tuple[int, Sequence[str]]:
        """The last row of a header, and its headings: days and their dates may be in two rows."""
        first, second = self.tab.rows[header], self.tab.rows[header + 1] if header + 1 < len(self.tab.rows) else ()
        pairs = list(zip_longest(self.slots(first), self.slots(second), fillvalue=Heading()))
        under_days = [(above, below) for above, below in pairs if above.days]
        if not under_days or not all(
            b.days and not b.time and bool(a.week) != bool(b.week or b.fault) for a, b in under_days
        ):
            return header, first
        return header + 1, [
            " ".join(dict.fromkeys(filter(None, both))) for both in zip_longest(first, second, fillvalue="")
        ]

    def refuse_second_header(self, header: int, columns: Collection[int]) -> None:
        """Rows under a second header would be taken for the first one's days."""
        for row in range(header + 1, len(self.tab.rows)):
            cells = [self.tab.cell(row, at) for at in columns]
            named = [cell for cell in cells if DAYS.match(folded(cell)) or DATE.match(folded(cell))]
            if len(set(named)) > 1 and len(named) == len([*filter(None, cells)]) and not self.names_anyone(row):
                message = "A second header starts here. Keep one table in the tab, with a Week column for other weeks."
                self.findings.error(place(self.tab, row, min(columns)), message)
                return

    def names_anyone(self, row: int) -> bool:
        return any(map(self.roster.matching, self.tab.rows[row]))

    def usable_columns(
        self, header: int, columns: Mapping[int, Heading], headings: Sequence[str]
    ) -> dict[int, Heading]:
        """Keeps the columns whose heading could be read."""
        tab, rows = self.tab, range(header + 1, len(self.tab.rows))
        return {
            at: slot
            for at, slot in columns.items()
            if self.usable(slot, place(tab, header, at), headings[at], (tab.cell(row, at) for row in rows))
        }

    def usable_rows(
        self, header: int, rows: Mapping[int, Heading], columns: Collection[int], is_answer: Callable[[str], bool]
    ) -> dict[int, Heading]:
        """Keeps the rows whose day and time could be read. `columns` are those that hold answers."""
        tab, usable = self.tab, {}
        for row in range(header + 1, len(tab.rows)):
            cells, where = [tab.cell(row, at) for at in columns], place(tab, row, 0)
            side = " ".join(filter(None, (tab.cell(row, at) for at in range(min(columns)))))
            if row in rows:
                if self.usable(rows[row], where, side, cells):
                    usable[row] = rows[row]
            elif not is_aside(side) and any(map(is_answer, cells)):
                fix = "Give it a day and a time, such as Monday 09:00-10:00."
                self.refuse(where, f"This row has answers, but does not say for when. {fix}")
        return usable

    def read_row_headings(self, header: int, width: int) -> dict[int, Heading]:
        return read_row_headings(self.tab, header, width, self.monday, self.demand_hours(EVERY_DAY))

    def usable(self, slot: Heading, where: Place, heading: str, cells: Iterable[str]) -> bool:
        """Says whether a heading could be read. `cells` are those that it heads."""
        if slot.fault and slot.week in (None, self.monday) and any(map(says_something, cells)):
            self.refuse(where, f"The heading {quoted(heading)} has answers, but cannot be read. {slot.fault}")
        elif slot.fault:
            self.findings.skip(where, f"The heading {quoted(heading)} counts as unavailable for everyone. {slot.fault}")
        elif slot.doubt:
            self.findings.warn(where, slot.doubt)
        return not slot.fault

    def people_table(self, header: int, used: Collection[int], headings: Sequence[str]) -> Table | None:
        """A table of one response a row, or None if no column that is not yet `used` says who it is from."""
        free = ["" if index in used else heading for index, heading in enumerate(headings)]
        columns = {name: at[0] for name in (TIMESTAMP, WEEK, MIN_HOURS, MAX_HOURS) if (at := name.among(free))}
        for index, heading in enumerate(free):
            if ASKS_WEEK.search(folded(heading)):
                columns.setdefault(WEEK, index)
        spare = [at for at in range(len(free)) if at not in used and at not in columns.values()]
        people = self._people_columns(header, free, spare)
        taken = {*used, *people.values()}
        columns |= people | {Name(f"Column {at}"): at for at in taken - {*people.values()}}
        return Table(self.tab, header, columns, self.findings) if people else None

    def _people_columns(self, header: int, headings: Sequence[str], spare: Sequence[int]) -> dict[Name, int]:
        """Chosen by what they hold, since a form may also ask for a supervisor's name. Else by their headings."""
        rows = range(header + 1, min(len(self.tab.rows), header + ROWS_SAMPLED))
        found: dict[Name, int] = {}
        for name, by_email in ((EMAIL, True), (NAME, False)):
            matches = {}
            for column in spare:
                cells = {self.tab.cell(row, column) for row in rows}
                known = sum(("@" in cell) == by_email and bool(self.roster.matching(cell)) for cell in cells)
                matches[column] = known, bool(PERSON.search(folded(headings[column])))
            best = max(matches, key=matches.__getitem__, default=None)
            if best is not None and matches[best][0] and best not in found.values():
                found[name] = best
        first, last = (
            [at for at in spare if re.search(words, folded(headings[at]))]
            for words in ("first ?name|given name", "last ?name|surname|family name")
        )
        if first and last and first[0] != last[0]:
            return found | {NAME: first[0], SURNAME: last[0]}
        return found or dict(zip([NAME], [at for at in spare if PERSON.search(folded(headings[at]))], strict=False))


def response(row: Row, adds_up: bool = False) -> Response:
    who = [row.text(EMAIL), f"{row.text(NAME)} {row.text(SURNAME)}".strip()]
    column = row.table.columns[EMAIL if EMAIL in row.table.columns and (who[0] or not who[1]) else NAME]
    return Response([text for text in who if text], place(row.table.tab, row.index, column), row, adds_up)


def says_something(cell: str) -> bool:
    return folded(cell) not in NO and not NOTHING.fullmatch(folded(cell))


def is_aside(heading: str) -> bool:
    """A column such as `Monday notes`, which names a day but does not hold availability."""
    return bool(ASIDE.search(folded(heading))) and "[" not in heading and "availab" not in folded(heading)


def unread(tab: Tab, headings: Sequence[str], read: Collection[int]) -> dict[int, str]:
    """Gives the headings of the other columns, which are empty for any beyond the end of the header."""
    columns = range(max(map(len, tab.rows)))
    return {at: headings[at].strip() if at < len(headings) else "" for at in columns if at not in read}
