"""One tab: its grid, and rectangles on it."""

import re
from dataclasses import dataclass, field, replace
from itertools import product

from .cells import to_value, trimmed
from .errors import GoogleError, protected

CORNER = r"([A-Za-z]{1,3})?([1-9]\d*)?"
A1 = re.compile(rf"(?=[^:]){CORNER}(?::(?=.){CORNER})?")
CONTENT = ("userEnteredValue", "formattedValue", "formula")
COUNTS = {"ROWS": "rowCount", "COLUMNS": "columnCount"}
FROZEN = {"ROWS": "frozenRowCount", "COLUMNS": "frozenColumnCount"}


def letters(column):
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _column_number(name):
    return sum(26**place * (ord(letter) - ord("A") + 1) for place, letter in enumerate(reversed(name.upper())))


def _common(first, second):
    return range(max(first.start, second.start), min(first.stop, second.stop))


@dataclass(frozen=True)
class Area:
    rows: range
    columns: range

    def __iter__(self):
        return product(self.rows, self.columns)

    def __bool__(self):
        return bool(self.rows and self.columns)

    def __and__(self, other):
        return Area(_common(self.rows, other.rows), _common(self.columns, other.columns))

    def __str__(self):
        first = f"{letters(self.columns.start)}{self.rows.start + 1}"
        last = f"{letters(self.columns.stop - 1)}{self.rows.stop}"
        return first if first == last else f"{first}:{last}"

    @property
    def corner(self):
        return self.rows.start, self.columns.start


@dataclass(eq=False)
class Tab:
    """`cells` maps (row, column), from 0, to CellData. Those dicts and `properties` are replaced, never changed."""

    properties: dict
    cells: dict = field(default_factory=dict)
    merges: list = field(default_factory=list)
    row_properties: dict = field(default_factory=dict)
    column_properties: dict = field(default_factory=dict)
    protected: bool = False
    protected_areas: list = field(default_factory=list)
    warning_only: bool = False  # its protection asks people whether they are sure, and stops nobody
    row_splices: list = field(default_factory=list)  # each as (start, count), since the tab was made

    @property
    def id(self):
        return self.properties["sheetId"]

    @property
    def title(self):
        return self.properties.get("title", "")

    @property
    def hidden(self):
        return self.properties.get("hidden", False)

    @property
    def is_chart(self):
        return self.properties.get("sheetType") == "OBJECT"

    @property
    def frozen_rows(self):
        return self.frozen("ROWS")

    @property
    def frozen_columns(self):
        return self.frozen("COLUMNS")

    @property
    def widths(self):
        return {letters(at): set_["pixelSize"] for at, set_ in self.column_properties.items() if "pixelSize" in set_}

    @property
    def grid(self):
        return Area(range(self.count("ROWS")), range(self.count("COLUMNS")))

    def count(self, dimension):
        return self.properties.get("gridProperties", {}).get(COUNTS[dimension], 0)

    def frozen(self, dimension):
        return self.properties.get("gridProperties", {}).get(FROZEN[dimension], 0)

    def set_grid(self, changes):
        self.properties = self.properties | {"gridProperties": self.properties["gridProperties"] | changes}

    def cell(self, a1):
        """The CellData, with its userEnteredFormat, note and dataValidation."""
        return self.cells.get(self.area(a1).corner, {})

    def area(self, a1):
        if not (match := A1.fullmatch(a1)):
            raise GoogleError(f"Unable to parse range: {self.title}!{a1}")
        left, top, right, bottom = match.groups() if ":" in a1 else match.groups()[:2] * 2
        return Area(
            range(int(top or 1) - 1, int(bottom or self.count("ROWS"))),
            range(_column_number(left or "A") - 1, _column_number(right) if right else self.count("COLUMNS")),
        )

    def entered(self, area=None):
        """The places of the cells that hold more than a format, last first. Those outside `area` may be left out."""
        is_small = area is not None and len(area.rows) * len(area.columns) < len(self.cells)
        places = filter(self.cells.__contains__, area) if is_small else self.cells
        return sorted([at for at in places if "userEnteredValue" in self.cells[at]], reverse=True)

    def rows_in_use(self):
        return next((at[0] + 1 for at in self.entered() if to_value(self.cells[at]) is not None), 0)

    def read(self, area, show):
        """Ragged rows, as the API gives them: nothing after the last value of a row, nor after the last row."""
        widths = {}
        for row, column in self.entered(area):
            is_candidate = row not in widths and row in area.rows and column in area.columns
            if is_candidate and to_value(self.cells[row, column]) is not None:
                widths[row] = column + 1
        rows = [
            [show(self.cells.get((row, column), {})) for column in range(area.columns.start, widths.get(row, 0))]
            for row in range(area.rows.start, max(widths, default=-1) + 1)
        ]
        return trimmed(rows, [])

    def merge(self, area):
        self.merges = [*(merge for merge in self.merges if not merge & area), area]
        for at in area:
            if at != area.corner and at in self.cells:
                self.cells[at] = {name: part for name, part in self.cells[at].items() if name not in CONTENT}

    def check_editable(self, area=None):
        """Without an area, the question is about the tab itself."""
        is_protected = self.protected or (area and any(area & locked for locked in self.protected_areas))
        if is_protected and not self.warning_only:
            raise protected()

    def splice(self, dimension, start, count):
        """Insert `count` rows or columns at `start`, or delete as many from there if it is negative."""

        def edge(index):
            return index if index < start else max(start, index + count)

        def stretch(span):
            return range(edge(span.start), edge(span.stop) if span.stop > start else span.stop)

        def move(areas):
            side = dimension.lower()
            return [moved for area in areas if (moved := replace(area, **{side: stretch(getattr(area, side))}))]

        gone, cells = range(start, start - count), self.cells.items()
        if dimension == "ROWS":
            self.row_splices.append((start, count))
            self.cells = {(edge(row), column): cell for (row, column), cell in cells if row not in gone}
            self.row_properties = {edge(at): it for at, it in self.row_properties.items() if at not in gone}
        else:
            self.cells = {(row, edge(column)): cell for (row, column), cell in cells if column not in gone}
            self.column_properties = {edge(at): it for at, it in self.column_properties.items() if at not in gone}
        self.merges = [merge for merge in move(self.merges) if len(merge.rows) * len(merge.columns) > 1]
        self.protected_areas = move(self.protected_areas)
        frozen = stretch(range(self.frozen(dimension))).stop
        self.set_grid({COUNTS[dimension]: self.count(dimension) + count, FROZEN[dimension]: frozen})

    def describe(self, index):
        """The API's Sheet, which leaves out what is false, zero or empty."""
        grid = {name: value for name, value in self.properties["gridProperties"].items() if value}
        properties = {name: value for name, value in self.properties.items() if value is not False}
        if self.is_chart:
            return {"properties": {"sheetId": self.id, "title": self.title, "index": index, "sheetType": "OBJECT"}}
        locked = [self._range(area) for area in self.protected_areas]
        if self.protected:
            locked.append({"sheetId": self.id})
        lenient = {"warningOnly": True, "requestingUserCanEdit": True} if self.warning_only else {}
        sheet = {
            "properties": properties | {"index": index, "sheetType": "GRID", "gridProperties": grid},
            "merges": [self._range(merge) for merge in self.merges],
            "protectedRanges": [
                {"protectedRangeId": at, "range": cells} | lenient for at, cells in enumerate(locked, 1)
            ],
        }
        return {name: part for name, part in sheet.items() if part}

    def _range(self, area):
        rows = {"startRowIndex": area.rows.start, "endRowIndex": area.rows.stop}
        columns = {"startColumnIndex": area.columns.start, "endColumnIndex": area.columns.stop}
        return ({"sheetId": self.id} if self.id else {}) | rows | columns
