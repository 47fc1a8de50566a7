"""Looks for the three things that availability needs (people, days and hours), to say which a tab lacks."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice
from typing import NamedTuple

from ....solver.english import listed
from ...cells.days import days
from ...cells.findings import place
from ...cells.headings import Period, read_heading
from ...cells.table import filled_rows, top_rows
from ...cells.text import can_read, items, quoted
from .column_contents import columns_of
from .marks import mark
from .tab_reader import TabReader
from .who_and_when_columns import TIMESTAMP

NO_LAYOUT = "No layout was recognised."
USUAL_LAYOUT = "a header row of Tutor, Monday, Tuesday … Sunday, with ranges such as 09:00-13:00 below it"
HEADINGS, ROWS, CELLS = "the headings", "the rows", "the cells"
MOST_LOOKED_AT = 100  # rows, and columns

Cell = tuple[int, int]


class Sighting(NamedTuple):
    """Where a tab gives people, days or hours."""

    part: str  # HEADINGS, ROWS or CELLS
    example: str


@dataclass(frozen=True)
class Survey:
    people: Sighting | None
    days: Sighting | None
    hours: Sighting | None
    has_marks: bool
    marked_headings: Sequence[str]  # of the columns that hold marks

    @property
    def hours_are_marked_without_days(self) -> bool:
        return bool(self.hours and self.hours.part != CELLS and self.has_marks and not self.days)

    @property
    def summary(self) -> str:
        """Says what was found and where, and what was not."""
        things = {"hours": self.hours, "days": self.days, "people": self.people}
        lacks = {"hours": "no hours", "days": "no day", "people": "no tutor's name or email"}
        found = [f"{seen.part} give {thing} ({seen.example})" for thing, seen in things.items() if seen]
        missing = [lacks[thing] for thing, seen in things.items() if not seen]
        if not found:
            return f"The tab has {listed(missing)}."
        text = f"{listed(found)}, but there is {listed(missing)}." if missing else f"{listed(found)}."
        return text[0].upper() + text[1:]

    @property
    def why_answers_are_unclear(self) -> str:
        """Explains a tab that has a header, but whose answers were taken for one because only they name days."""
        if not self.days or self.days.part == HEADINGS:
            return f"{self.summary} {self.advice}"
        return (
            f"The answers name days among other words, with no hours that can be read ({self.days.example}). Type each "
            "like Monday 9am-12pm, or give each of your blocks or periods a day and hours in a Words tab."
        )

    @property
    def advice(self) -> str:
        if self.days and self.hours and not self.people:
            return "Name each person as the Tutors tab does: beside their row, or above their column or grid."
        if self.hours and not self.days and self.hours.part != CELLS:
            where = "each heading" if self.hours.part == HEADINGS else "each row"
            return f"Put the day in {where}, such as Monday 09:00-10:00, or define your names for days in a Words tab."
        if self.days and not self.hours:
            return "Type ranges such as 09:00-13:00, or give the hours of your periods or shifts in a Words tab."
        if not self.days and not self.hours and self.marked_headings:
            codes = listed([quoted(heading) for heading in self.marked_headings])
            return (
                f"The columns {codes} hold marks, but their headings are not known. In a Words tab, with the columns "
                "Word and Means, give each a day and hours, such as Monday 09:00-10:00. Or type those in its place."
            )
        if self.days and self.hours:
            return (
                f"They are not arranged in a way that is read. Use {USUAL_LAYOUT}, or a row for each range under "
                "Tutor, Day or Date, Start and End."
            )
        return f"Use {USUAL_LAYOUT}."


def survey(reader: TabReader) -> Survey:
    tab = reader.tab
    stamps = {at for row in top_rows(tab) for at in TIMESTAMP.among(tab.rows[row])}
    cells = [
        (row, at)
        for row in islice(filled_rows(tab), MOST_LOOKED_AT)
        for at in range(min(len(tab.rows[row]), MOST_LOOKED_AT))
        if tab.cell(row, at) and at not in stamps
    ]

    @cache
    def period(text: str) -> Period:
        return read_heading(text, reader.first_day, None)

    def sighting(test: Callable[[str], object]) -> Sighting | None:
        passing = {text for text in {tab.cell(*cell) for cell in cells} if test(text)}
        return _sighting(reader, [cell for cell in cells if tab.cell(*cell) in passing])

    return Survey(
        people=sighting(lambda text: any(map(reader.roster.matching, [text, *items(text)]))),
        days=sighting(lambda text: period(text).days or (len(text) > 1 and can_read(days, text))),
        hours=sighting(lambda text: period(text).time and not period(text).time.isdecimal()),
        has_marks=sighting(lambda text: can_read(mark, text)) is not None,
        marked_headings=_marked_headings(reader),
    )


def _marked_headings(reader: TabReader) -> list[str]:
    header = next(iter(top_rows(reader.tab)), None)
    if header is None:
        return []
    headings = (reader.tab.cell(header, at) for at in columns_of(reader, header, lambda cell: can_read(mark, cell)))
    return [heading for heading in headings if heading]


def _sighting(reader: TabReader, cells: Sequence[Cell]) -> Sighting | None:
    """Says whether these cells lie mostly along one row, down one column, or all over."""
    if not cells:
        return None
    [(row, in_row)] = Counter(row for row, _ in cells).most_common(1)
    [(column, in_column)] = Counter(at for _, at in cells).most_common(1)
    if in_row >= in_column and 4 * in_row >= 3 * len(cells):
        part, first = HEADINGS, next(cell for cell in cells if cell[0] == row)
    elif 4 * in_column >= 3 * len(cells):
        part, first = ROWS, next(cell for cell in cells if cell[1] == column)
    else:
        part, first = CELLS, cells[0]
    return Sighting(part, f"{place(reader.tab, *first).cell} is {quoted(reader.tab.cell(*first))}")
