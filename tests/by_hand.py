"""What a person does to a workbook on disk, in the words that the Google test server has for it."""

import csv
from abc import ABC, abstractmethod
from contextlib import contextmanager
from pathlib import Path

import openpyxl
from openpyxl.utils import range_boundaries
from openpyxl.worksheet.cell_range import CellRange


class LocalBook(ABC):
    def __init__(self, path):
        self.path = Path(path)

    @abstractmethod
    def load(self, title):
        """Gives a tab's rows and its merged ranges."""

    @abstractmethod
    def store(self, title, rows, merges): ...

    def rows(self, title):
        return self.load(title)[0]

    def put(self, title, rows):
        self.store(title, rows, [])

    @contextmanager
    def editing(self, title):
        rows, merges = self.load(title)
        yield rows, merges
        self.store(title, rows, merges)

    def edit(self, title, a1, value):
        column, row, _, _ = range_boundaries(a1)
        with self.editing(title) as (rows, _):
            rows[row - 1] += [""] * (column - len(rows[row - 1]))
            rows[row - 1][column - 1] = value

    def merge(self, title, a1):
        with self.editing(title) as (rows, merges):
            merges.append(area := CellRange(a1))
            for row, column in list(area.cells)[1:]:
                if column <= len(rows[row - 1]):
                    rows[row - 1][column - 1] = ""

    def insert_rows(self, title, index):
        with self.editing(title) as (rows, merges):
            rows.insert(index, [])
            for area in merges:
                if area.min_row > index:
                    area.shift(row_shift=1)
                elif area.max_row > index:
                    area.expand(down=1)

    def insert_columns(self, title, index):
        with self.editing(title) as (rows, merges):
            for row in rows:
                row[index:index] = [""] if len(row) > index else []
            for area in merges:
                if area.min_col > index:
                    area.shift(col_shift=1)

    def sort(self, title, column, *, first_row=1, descending=False):
        """As in a spreadsheet, empty cells go last, and a tab with merged rows is not sorted."""
        with self.editing(title) as (rows, merges):
            filled = [row for row in rows[first_row:] if row[column : column + 1] not in ([], [""])]
            empty = [row for row in rows[first_row:] if row not in filled]
            if not merges:
                rows[first_row:] = sorted(filled, key=lambda row: str(row[column]).lower(), reverse=descending) + empty


class XlsxBook(LocalBook):
    @property
    def titles(self):
        return openpyxl.load_workbook(self.path, read_only=True).sheetnames

    def load(self, title):
        tab = openpyxl.load_workbook(self.path)[title]
        rows = [["" if value is None else value for value in row] for row in tab.values]
        return rows, [CellRange(area.coord) for area in tab.merged_cells.ranges]

    def store(self, title, rows, merges):
        book = openpyxl.load_workbook(self.path)
        if title in book:
            del book[title]
        tab = book.create_sheet(title)
        for row in rows:
            tab.append([None if value == "" else value for value in row])
        for area in merges:
            tab.merge_cells(area.coord)
        book.save(self.path)

    def rename(self, title, new_title):
        book = openpyxl.load_workbook(self.path)
        book[title].title = new_title
        book.save(self.path)


class CsvBook(LocalBook):
    """A CSV file keeps only the first cell of a merged range."""

    @property
    def titles(self):
        return [path.stem for path in self.path.glob("*.csv")]

    def load(self, title):
        with (self.path / f"{title}.csv").open(newline="", encoding="utf-8-sig") as file:
            return list(csv.reader(file)), []

    def store(self, title, rows, merges):
        with (self.path / f"{title}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)

    def rename(self, title, new_title):
        (self.path / f"{title}.csv").rename(self.path / f"{new_title}.csv")
