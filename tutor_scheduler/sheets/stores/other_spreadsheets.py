"""Reads the spreadsheets that are not .xlsx files (.xls, .xlsb and .ods) with python-calamine."""

import io
import re
import zipfile
from datetime import timedelta
from pathlib import Path
from xml.etree import ElementTree

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum

from ...errors import UserError
from .cell_text import Area, as_text, fill_merged, refuse_too_many_cells
from .workbook import Tab

TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
LONG_DURATION = re.compile(r"PT(\d+)H(\d+)M[\d.]+S")  # as calamine gives an .ods file's time of 24:00 or more


def read_spreadsheet(path: Path, content: bytes) -> dict[str, Tab]:
    """Gives every tab that has cells."""
    try:
        book, ods_merges = CalamineWorkbook.from_filelike(io.BytesIO(content)), _ods_merges(content)
        names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        return {name: Tab(name, _rows(book.get_sheet_by_name(name), ods_merges.get(name, []))) for name in names}
    except (UserError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine's Rust code is not an Exception
        raise UserError(
            f"{path} is not a readable spreadsheet. Open it in the program that made it, and save it as .xlsx, "
            "without a password."
        ) from error


def _rows(sheet: CalamineSheet, ods_merges: list[Area]) -> list[list[str]]:
    last_row, last_column = sheet.end or (0, 0)
    refuse_too_many_cells((last_row + 1) * (last_column + 1))
    rows = [[_text(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    merges = [Area(top, left, last + 1, right + 1) for (top, left), (last, right) in sheet.merged_cell_ranges or ()]
    fill_merged(rows, merges + ods_merges)
    return rows


def _text(value: object) -> str:
    if isinstance(value, str) and (duration := LONG_DURATION.fullmatch(value)):
        return as_text(timedelta(hours=int(duration[1]), minutes=int(duration[2])))
    return as_text(value)


def _ods_merges(content: bytes) -> dict[str, list[Area]]:
    """Finds the merged cells in each tab of an .ods file, which calamine does not give. Another file has none."""
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return {}
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        if "content.xml" not in package.namelist():
            return {}
        document = ElementTree.fromstring(package.read("content.xml"))
    return {table.get(f"{TABLE}name", ""): _merges_in(table) for table in document.iter(f"{TABLE}table")}


def _merges_in(table: ElementTree.Element) -> list[Area]:
    merges: list[Area] = []
    top = 0
    for row in table.iter(f"{TABLE}table-row"):
        left, repeats = 0, _number(row, "rows-repeated")
        for cell in row:
            height, width = _number(cell, "rows-spanned"), _number(cell, "columns-spanned")
            if height * width > 1 and len(cell):  # an empty cell has nothing to copy
                refuse_too_many_cells(len(merges) + repeats * width)
                merges += [Area(at, left, at + height, left + width) for at in range(top, top + repeats)]
            left += _number(cell, "columns-repeated")
        top += repeats
    return merges


def _number(element: ElementTree.Element, what: str) -> int:
    return int(element.get(f"{TABLE}number-{what}", 1))
