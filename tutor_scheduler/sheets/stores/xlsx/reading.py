"""Reads an .xlsx file quickly and within limits, however it was formatted or packed."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import IO, Any

import openpyxl
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils import range_boundaries

from ....errors import UserError
from ..cell_text import Area, as_text, fill_merged, refuse_too_many_cells
from ..local import MOST_BYTES, explaining_errors, too_large
from ..packed_rows import pack
from ..workbook import Tab

# Formatting whole columns leaves up to a million rows that hold nothing. They are cut out before parsing, and do not
# count towards the size limit. This caps the time spent on cutting.
MOST_BYTES_WITH_EMPTY_ROWS = 8 * MOST_BYTES
EMPTY_CELL = re.compile(rb'<c r="[^<>]*+(?:(?<=/)>|></c>)')
EMPTY_ROW = re.compile(rb'<row [^<>]*?\br="[^<>]*+(?:(?<=/)>|></row>)')
NEVER_CALCULATED = re.compile(rb'<c (r="\w+")(?![^<>]*t="str")[^<>]*><f[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
EMPTY_TAB = '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData/></worksheet>'
SHARED_BY_TABS = re.compile(r"strings|styles", re.IGNORECASE)  # in the name of a part
MERGE = re.compile(rb'<(?:\w+:)?mergeCell\s+ref=["\']([A-Z]+\d+:[A-Z]+\d+)')


def read_xlsx(path: Path, wanted: Callable[[str], bool], top: int | None) -> tuple[tuple[str, ...], dict[str, Tab]]:
    """Gives every tab's name, and the wanted tabs."""
    return _read(path, wanted, lambda sheet: _rows(sheet, top))


def read_packed_xlsx(path: Path, names: Collection[str]) -> tuple[tuple[str, ...], dict[str, Tab]]:
    """Reads as `read_xlsx` does, but packs the rows as they come, unless cells are merged."""

    def packed(sheet: Any) -> Sequence[Sequence[str]]:
        return pack(sheet.title, _rows(sheet, top=None) if _merges(sheet) else _unmerged_rows(sheet, top=None))

    return _read(path, lambda name: name in names, packed)


def checksums(path: Path, names: Collection[str]) -> object:
    """Gives a value that changes with some tabs' cells, but seldom with other tabs'. No cell is unpacked for it."""
    with explaining_damage(path), path.open("rb") as file, zipfile.ZipFile(file) as source:
        parts, day_zero = _tab_parts(file)
        own = {name: source.getinfo(part).CRC for name, part in parts.items() if name in names}
        shared = {part.filename: part.CRC for part in source.infolist() if SHARED_BY_TABS.search(part.filename)}
        return own, shared, day_zero


def _read(
    path: Path, wanted: Callable[[str], bool], rows: Callable[[Any], Sequence[Sequence[str]]]
) -> tuple[tuple[str, ...], dict[str, Tab]]:
    with explaining_damage(path):
        book = openpyxl.load_workbook(_without_empty_rows(path, wanted), read_only=True, data_only=True)
        sheets = [sheet for sheet in book.worksheets if wanted(sheet.title)]
        return tuple(book.sheetnames), {sheet.title: Tab(sheet.title, rows(sheet)) for sheet in sheets}


def _tab_parts(file: IO[bytes]) -> tuple[dict[str, str], datetime]:
    """Gives the part of the file that holds each tab of cells, and the day from which dates are counted."""
    reader: Any = ExcelReader(file, read_only=True, keep_links=False)
    with reader.archive:
        reader.read_manifest()
        reader.read_workbook()
        found = {sheet.name: link for sheet, link in reader.parser.find_sheets() if "chartsheet" not in link.Type}
        return {name: link.target for name, link in found.items() if link.target in reader.valid_files}, reader.wb.epoch


@contextmanager
def explaining_damage(path: Path) -> Iterator[None]:
    with explaining_errors("read", path), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about features of the file that do not matter here
        try:
            yield
        except (UserError, OSError):
            raise
        except Exception as error:  # a damaged file can fail anywhere in the zip and XML parsers
            raise UserError(
                f"{path} is not a readable .xlsx file. Open it in a spreadsheet program and save it again as .xlsx, "
                "without a password."
            ) from error


def refuse_too_large(path: Path) -> None:
    with zipfile.ZipFile(path) as source:
        if sum(part.file_size for part in source.infolist()) > MOST_BYTES_WITH_EMPTY_ROWS:
            raise too_large(path)


def _without_empty_rows(path: Path, wanted: Callable[[str], bool]) -> io.BytesIO:
    """Copies the file less its empty rows, and less all the rows of the tabs that are not wanted."""
    refuse_too_large(path)
    slim = io.BytesIO()
    with path.open("rb") as file, zipfile.ZipFile(file) as source, zipfile.ZipFile(slim, "w") as target:
        parts, _ = _tab_parts(file)
        unwanted = set(parts.values()) - {part for tab, part in parts.items() if wanted(tab)}
        for name in source.namelist():
            if name in unwanted:
                target.writestr(name, EMPTY_TAB)
                continue
            with source.open(name) as part, target.open(name, "w") as copy:
                for chunk in _whole_rows(part):
                    copy.write(_slimmed(chunk) if "worksheets/" in name else chunk)
                    if slim.tell() > MOST_BYTES:
                        raise too_large(path)
    return slim


def _whole_rows(part: IO[bytes]) -> Iterator[bytes]:
    """Yields a part's XML in chunks that never end in the middle of a row."""
    rest = b""
    while chunk := part.read(2**20):
        head, mark, tail = chunk.rpartition(b"<row ")
        if not mark:  # then it at least ends between two tags
            head, mark, tail = chunk.rpartition(b"<")
        yield rest + (head if mark else tail)
        rest = mark + tail if mark else b""
    yield rest


def _slimmed(xml: bytes) -> bytes:
    """Cuts out empty cells and rows, and makes an error of each formula that has no saved result."""
    xml = EMPTY_ROW.sub(b"", EMPTY_CELL.sub(b"", xml))
    return NEVER_CALCULATED.sub(rb'<c \1 t="e"><v>#UNCALCULATED!</v></c>', xml) if b"</f>" in xml else xml


def _rows(sheet: Any, top: int | None) -> list[list[str]]:
    rows = list(_unmerged_rows(sheet, top))
    fill_merged(rows, _merges(sheet))
    return rows


def _unmerged_rows(sheet: Any, top: int | None) -> Iterator[list[str]]:
    sheet.reset_dimensions()
    cells = 0
    for row in sheet.iter_rows(max_row=top):
        refuse_too_many_cells(cells := cells + len(row) + 1)
        yield [_text(cell) for cell in row]


def _merges(sheet: Any) -> list[Area]:
    with sheet._get_source() as xml:  # openpyxl's fast reader does not give merged ranges
        ranges: list[Any] = [range_boundaries(at.decode()) for chunk in _whole_rows(xml) for at in MERGE.findall(chunk)]
    return [Area(first - 1, left - 1, last, right) for left, first, right, last in ranges]


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, str):
        return value.replace("_x005F_", "_")  # openpyxl undoes this escape only in shared strings
    if type(value) in (int, float) and "%" in cell.number_format:
        return as_text(value * 100.0) + "%"
    return as_text(value, shows_time=isinstance(value, datetime) and ":" in cell.number_format)
