"""A spreadsheet, as a person at the browser edits it and as the API reads it."""

import re
from contextlib import contextmanager
from copy import copy

from .cells import render, to_cell, to_value
from .errors import GoogleError
from .tab import A1, Area, Tab

RANGE = re.compile(r"(?:'((?:[^']|'')+)'|([^'!]+))(?:!(.+))?", re.DOTALL)


def _sort_key(value):
    return (1, value.casefold()) if isinstance(value, str) else (0, value)


class Spreadsheet:
    def __init__(self, spreadsheet_id, title, zone, access, xlsx, lock):
        self.id, self.title, self.zone, self.access, self.xlsx = spreadsheet_id, title, zone, access, xlsx
        self.tabs = []
        self.formulas = []
        self._lock = lock

    @property
    def titles(self):
        with self._lock:
            return [tab.title for tab in self.tabs]

    def tab(self, title):
        with self._lock:
            return {tab.title: tab for tab in self.tabs}[title]

    def rows(self, title):
        """The values, ragged, with None for an empty cell. A number takes its Python type from its format."""
        with self._lock:
            return self.tab(title).read(self.tab(title).grid, to_value)

    def put(self, title, rows):
        """Add a tab, or replace everything in one."""
        cells = {(row, column): to_cell(it) for row, values in enumerate(rows) for column, it in enumerate(values)}
        with self._lock:
            if title not in self.titles:
                self.tabs.append(Tab({"sheetId": self.free_id(), "title": title, "gridProperties": {}}))
            tab = self.tab(title)
            tab.cells = cells
            tab.set_grid({"rowCount": max(1000, len(rows)), "columnCount": max([26, *map(len, rows)])})

    def remove(self, title):
        with self._lock:
            self.tabs.remove(self.tab(title))

    def edit(self, title, a1, value):
        with self._lock:
            tab = self.tab(title)
            row, column = tab.area(a1).corner
            kept = {name: part for name, part in tab.cell(a1).items() if name in ("note", "dataValidation")}
            tab.cells[row, column] = kept | to_cell(value)
            rows, columns = max(tab.count("ROWS"), row + 1), max(tab.count("COLUMNS"), column + 1)
            tab.set_grid({"rowCount": rows, "columnCount": columns})

    def merge(self, title, a1):
        with self._lock:
            self.tab(title).merge(self.tab(title).area(a1))

    def rename(self, title, new_title):
        with self._lock:
            self.tab(title).properties = self.tab(title).properties | {"title": new_title}

    def insert_rows(self, title, index, count=1):
        """Insert blank rows before the one at `index`, counted from 0."""
        with self._lock:
            self.tab(title).splice("ROWS", index, count)

    def insert_columns(self, title, index, count=1):
        with self._lock:
            self.tab(title).splice("COLUMNS", index, count)

    def delete_rows(self, title, index, count=1):
        with self._lock:
            self.tab(title).splice("ROWS", index, -count)

    def delete_columns(self, title, index, count=1):
        with self._lock:
            self.tab(title).splice("COLUMNS", index, -count)

    def sort(self, title, column=0, *, first_row=1, descending=False):
        """Sort the rows from `first_row` down: numbers before text, and blanks last. 0 takes in the header.

        As in Google, nothing happens if cells of different rows are merged there. Says whether it sorted.
        """
        with self._lock:
            tab = self.tab(title)
            rows = range(first_row, tab.rows_in_use())
            if any(len(merge.rows) > 1 and merge.rows.stop > first_row for merge in tab.merges):
                return False
            values = {row: render(tab.cells.get((row, column), {}), "UNFORMATTED_VALUE", "") for row in rows}
            filled = [row for row in rows if values[row] != ""]
            filled.sort(key=lambda row: _sort_key(values[row]), reverse=descending)
            moved = dict(zip([*filled, *(row for row in rows if values[row] == "")], rows, strict=True))
            tab.cells = {(moved.get(row, row), at): cell for (row, at), cell in tab.cells.items()}
            for index, merge in enumerate(tab.merges):
                if merge.rows.start in moved:
                    row = moved[merge.rows.start]
                    tab.merges[index] = Area(range(row, row + 1), merge.columns)
            return True

    def add_chart(self, title):
        """Move a chart to a tab of its own, which has no cells."""
        with self._lock:
            properties = {"sheetId": self.free_id(), "title": title, "sheetType": "OBJECT", "gridProperties": {}}
            self.tabs.append(Tab(properties))

    def hide(self, title):
        with self._lock:
            self.tab(title).properties = self.tab(title).properties | {"hidden": True}

    def protect(self, title, a1=None, *, warning_only=False):
        with self._lock:
            tab = self.tab(title)
            tab.warning_only = warning_only
            if a1:
                tab.protected_areas.append(tab.area(a1))
            else:
                tab.protected = True

    def free_id(self):
        """0 for the first tab, then large numbers, as Google's are."""
        taken = {tab.id for tab in self.tabs}
        return next(number for number in range(0, 2**31, 1_000_003) if number not in taken)

    @contextmanager
    def transaction(self):
        saved = [(it, {name: copy(part) for name, part in vars(it).items()}) for it in self.tabs]
        formulas = list(self.formulas)
        try:
            yield
        except GoogleError:
            self.tabs, self.formulas = [tab for tab, _ in saved], formulas
            for tab, state in saved:
                vars(tab).update(state)
            raise

    def describe(self):
        return {
            "spreadsheetId": self.id,
            "properties": {"title": self.title, "locale": "en_US", "timeZone": self.zone},
            "sheets": [tab.describe(index) for index, tab in enumerate(self.tabs)],
            "spreadsheetUrl": f"https://docs.google.com/spreadsheets/d/{self.id}/edit",
        }

    def value_range(self, name, values, dates):
        tab, area = self._locate(name)
        title = tab.title if tab.title.isalpha() else "'{}'".format(tab.title.replace("'", "''"))
        if not area & tab.grid:
            limits = f"Max rows: {tab.count('ROWS')}, max columns: {tab.count('COLUMNS')}"
            raise GoogleError(f"Range ({title}!{area}) exceeds grid limits. {limits}")
        rows = tab.read(area & tab.grid, lambda cell: render(cell, values, dates))
        return {"range": f"{title}!{area & tab.grid}", "majorDimension": "ROWS"} | ({"values": rows} if rows else {})

    def _locate(self, name):
        if match := RANGE.fullmatch(name):
            quoted, bare, a1 = match.groups()
            # Unquoted, a name such as Q1 is a cell of the first visible tab, even if a tab is called that.
            if bare and not a1 and A1.fullmatch(bare) and not bare.isalpha():
                first = next(tab for tab in self.tabs if not tab.hidden)
                return first, first.area(bare)
            for tab in self.tabs:
                if tab.title.lower() == (bare or quoted.replace("''", "'")).lower() and not tab.is_chart:
                    return tab, tab.area(a1) if a1 else tab.grid
        raise GoogleError(f"Unable to parse range: {name}")
