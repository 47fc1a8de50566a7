"""An .xlsx file. Every write saves a new file and renames it over the old one."""

import io
import zipfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from textwrap import wrap

import openpyxl
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from ...errors import UserError
from ...solver.calendar import spans
from .changes import Change, SetCells, Sheet, Style, Value
from .local import check_folder, fingerprint, write_durably, writing
from .workbook import ConflictError, Snapshot
from .xlsx_reading import opening, read_xlsx

TALLEST_ROW = 409  # points
# Parts of a file that openpyxl would drop or damage on saving.
FRAGILE = {
    "xl/charts/": "charts",
    "xl/media/": "pictures",
    "xl/pivot": "pivot tables",
    "xl/threaded": "comment threads",
}


@dataclass(frozen=True)
class XlsxFile:
    path: Path
    url: None = None

    @property
    def name(self) -> str:
        return str(self.path)

    def read(self, wanted: Callable[[str], bool], top: int | None = None) -> Snapshot:
        version = fingerprint(self.path)
        names, tabs = read_xlsx(self.path, wanted, top) if version else ((), {})
        return Snapshot(names, tabs, version)

    def write(self, basis: Snapshot, changes: Sequence[Change]) -> object:
        with writing(self.path, self._beside("lock")):
            if fingerprint(self.path) != basis.version:
                raise ConflictError
            self._save(changes, ())
            return fingerprint(self.path)

    def draw(self, sheets: Sequence[Sheet], drop: Sequence[str] = ()) -> Mapping[str, str]:
        with writing(self.path, self._beside("lock")):
            self._save(sheets, drop)
        return {}

    def formulas(self, tab: str) -> list[tuple[int, str]]:
        return []  # a file that has any is never written

    def check_writable(self) -> None:
        check_folder(self.path.parent)
        self._editable()

    def _beside(self, suffix: str) -> Path:
        return self.path.with_name(f".{self.path.name}.{suffix}")

    def _save(self, changes: Sequence[Change], drop: Sequence[str]) -> None:
        book = self._editable()
        for name in {*drop, *(change.name for change in changes if isinstance(change, Sheet))} & {*book.sheetnames}:
            del book[name]
        for change in changes:
            _apply(change, book)
        write_durably(self._beside("new"), _saved(book), like=self.path)
        self._beside("new").replace(self.path)

    def _editable(self) -> openpyxl.Workbook:
        if not self.path.exists():
            return _empty_book()
        with opening(self.path), zipfile.ZipFile(self.path) as parts:
            book = openpyxl.load_workbook(self.path, rich_text=True)
            lost = [what for start, what in FRAGILE.items() if any(n.startswith(start) for n in parts.namelist())]
        cells = (cell for tab in book.worksheets for cell in tab._cells.values())
        lost += ["formulas"] * any(cell.data_type == "f" for cell in cells)
        if lost:
            raise UserError(
                f"{self.path} holds {lost[-1]}, which saving it here would damage, so nothing was written. "
                "Use --out to get the schedule as a file of its own, or keep the workbook in Google Sheets."
            )
        return book


def xlsx_bytes(sheets: Sequence[Sheet]) -> bytes:
    book = _empty_book()
    for sheet in sheets:
        _apply(sheet, book)
    return _saved(book)


def _empty_book() -> openpyxl.Workbook:
    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    return book


def _saved(book: openpyxl.Workbook) -> bytes:
    # With two tabs selected, Excel would repeat whatever is typed in one in the other.
    for tab in book.worksheets:
        tab.sheet_view.tabSelected = tab is book.active
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _apply(change: Change, book: openpyxl.Workbook) -> None:
    if isinstance(change, Sheet):
        _draw(change, book.create_sheet(change.name, change.position))
        return
    tab: Worksheet = book[change.tab]
    if isinstance(change, SetCells):
        for column, value in change.values.items():
            _put(tab, change.row, column, value)
        return
    # Each deletion moves every row below it, so many scattered ones are slow: this moves each kept row once.
    gaps = spans(change.delete)
    end = max((row for (row, _), cell in tab._cells.items() if cell.value is not None), default=0)
    last_column, removed = get_column_letter(tab.max_column), 0
    for gap, until in zip(gaps, [*(gap.start for gap in gaps[1:]), end], strict=False):
        removed += gap.length
        if gap.end < until:
            tab.move_range(f"A{gap.end + 1}:{last_column}{until}", rows=-removed)
    if removed:
        tab.delete_rows(end - removed + 1, removed)
    for index, row in enumerate(change.append, end - removed):
        for column, value in enumerate(row):
            _put(tab, index, column, value)


def _put(tab: Worksheet, row: int, column: int, value: Value) -> None:
    cell = tab.cell(row + 1, column + 1)
    if isinstance(value, str):
        cell.value = ILLEGAL_CHARACTERS_RE.sub("", value) or None
        cell.data_type = "s"
    else:
        cell.value = value


def _draw(sheet: Sheet, tab: Worksheet) -> None:
    for column, width in enumerate(sheet.widths):
        dimension = tab.column_dimensions[get_column_letter(column + 1)]
        dimension.width = width
        if column in sheet.text_columns:
            dimension.number_format = "@"
    for row, cells in enumerate(sheet.rows):
        # Not every program fits a row to its wrapped text on opening.
        wrapped = [
            (str(c.value), width)
            for c, width in zip(cells, sheet.widths, strict=False)
            if (c.style or sheet.style).wrap
        ]
        lines = max((sum(len(wrap(line, width)) for line in text.splitlines()) for text, width in wrapped), default=1)
        if lines > 1:
            tab.row_dimensions[row + 1].height = min(TALLEST_ROW, 13 * lines + 3)
        for column, (value, style, note) in enumerate(cells):
            _put(tab, row, column, value)
            cell = tab.cell(row + 1, column + 1)
            cell.font, cell.fill, cell.alignment = _look(style or sheet.style)
            if column in sheet.text_columns:
                cell.number_format = "@"
            if note:
                cell.comment = Comment(note, "tutor-scheduler", height=140, width=320)
    for (only, column), choices in sheet.drop_downs.items():
        letter = get_column_letter(column + 1)
        validation = DataValidation("list", f'"{",".join(choices)}"', allow_blank=True)
        validation.add(f"{letter}{sheet.frozen[0] + 1}:{letter}5000" if only is None else f"{letter}{only + 1}")
        tab.add_data_validation(validation)
    tab.freeze_panes = f"{get_column_letter(sheet.frozen[1] + 1)}{sheet.frozen[0] + 1}"
    tab.print_title_rows = f"1:{sheet.frozen[0]}"
    tab.page_setup.orientation, tab.page_setup.fitToHeight = "landscape", 0
    tab.sheet_properties.pageSetUpPr.fitToPage = True  # type: ignore[union-attr]


@cache
def _look(style: Style) -> tuple[Font, PatternFill, Alignment]:
    return (
        Font("Arial", style.size, bold=style.bold, color=style.colour),
        PatternFill("solid", style.fill) if style.fill else PatternFill(),
        Alignment("center" if style.centred else "left", "center", wrap_text=style.wrap),
    )
