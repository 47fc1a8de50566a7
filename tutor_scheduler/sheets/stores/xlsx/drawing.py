"""Draws whole tabs in a new .xlsx file."""

import io
from collections.abc import Sequence
from functools import cache
from textwrap import wrap

import openpyxl
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from ..changes import Style, StyledTab, Value
from .editing.tab_cells import storable
from .editing.whole_tabs import AUTHOR

TALLEST_ROW = 409  # points


def xlsx_bytes(sheets: Sequence[StyledTab]) -> bytes:
    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    for sheet in sheets:
        _draw(sheet, book.create_sheet(sheet.name, sheet.position))
    # With two tabs selected, Excel would repeat whatever is typed in one in the other.
    for tab in book.worksheets:
        tab.sheet_view.tabSelected = tab is book.active
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _put(tab: Worksheet, row: int, column: int, value: Value) -> None:
    cell = tab.cell(row + 1, column + 1)
    if isinstance(value, str):
        cell.value = storable(value) or None
        cell.data_type = "s"
    else:
        cell.value = value


def _draw(sheet: StyledTab, tab: Worksheet) -> None:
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
                cell.comment = Comment(note, AUTHOR, height=140, width=320)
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
