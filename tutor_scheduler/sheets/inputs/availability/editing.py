"""Changes one tutor's row of a tab that has a column of typed ranges for each day. No other layout is written."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from ...cells.table import WEEK, Row, Table
from ...stores.changes import Change, EditRows, SetCells
from ...stores.workbook import Tab
from ..tutor_columns import MAX_HOURS, MIN_HOURS
from ..tutors import Person, Roster
from .who_and_when_columns import EMAIL, NAME

# What is typed for each weekday.
TypedDays = Mapping[int, str]


@dataclass(frozen=True)
class DayGrid:
    """A tab with a column of typed ranges for each day, and each person's rows in it."""

    table: Table
    columns: Mapping[int, int]  # by weekday
    rows: Mapping[Person, Mapping[date | None, Row]]  # those that count, by week; None is the standing row

    def own_row(self, person: Person, week: date | None) -> Row | None:
        return self.rows.get(person, {}).get(week)

    def days(self, person: Person, week: date | None) -> TypedDays:
        """Gives what is typed for each day. A week with no row of its own has the standing row's."""
        row = self.own_row(person, week) or self.own_row(person, None)
        return {day: self.table.tab.cell(row.index, at) if row else "" for day, at in sorted(self.columns.items())}

    def edit(self, person: Person, week: date | None, days: TypedDays, roster: Roster) -> list[Change]:
        """Gives the changes that make the tab say this, which are none if it already does."""
        tab, cells = self.table.tab, {self.columns[day]: text for day, text in days.items() if day in self.columns}
        if row := self.own_row(person, week):
            changed = {at: text for at, text in cells.items() if tab.cell(row.index, at) != text}
            return [SetCells(tab.name, row.index, changed)] if changed else []
        cells |= self._who(person, roster)
        header: list[Change] = []
        if week:
            at = self.table.columns.get(WEEK, max(map(len, tab.rows)))
            cells[at] = week.isoformat()
            if WEEK not in self.table.columns:
                header = [SetCells(tab.name, self.table.header, {at: WEEK.title}, new_column=True)]
        return [*header, EditRows(tab.name, append=[[cells.get(at, "") for at in range(max(cells) + 1)]])]

    def _who(self, person: Person, roster: Roster) -> dict[int, str]:
        """Gives the cells that name the person in a new row.

        A week's row replaces the standing one, so it takes over any hours that are set there.
        """
        columns, standing = self.table.columns, self.own_row(person, None)
        named = EMAIL in columns or len(roster.matching(person.name)) == 1
        values = {EMAIL: person.email if NAME in columns else person.key, NAME: person.name if named else person.key}
        values |= {name: standing.text(name) for name in (MIN_HOURS, MAX_HOURS) if standing}
        return {columns[name]: text for name, text in values.items() if name in columns}


def undo_stray(edit: SetCells, before: Tab, after: Tab) -> list[Change]:
    """Gives back a row that was overwritten by mistake.

    Google cannot lock people out, so a sort just before a write puts it in another row.
    """

    def rest(tab: Tab, row: int) -> dict[int, str]:
        cells = {at: tab.cell(row, at) for at in range(len(tab.rows[row])) if at not in edit.values}
        return {at: text for at, text in cells.items() if text}

    if edit.row >= len(after.rows) or rest(after, edit.row) == rest(before, edit.row):
        return []
    if any(after.cell(edit.row, at) != text for at, text in edit.values.items()):
        return []  # the rows were moved after the write
    hit = [row for row in range(len(before.rows)) if rest(before, row) == rest(after, edit.row)]
    return [SetCells(edit.tab, edit.row, {at: before.cell(hit[0], at) if hit else "" for at in edit.values})]
