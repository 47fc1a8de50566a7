"""Draws whole tabs in a new .xlsx file."""

import io
from collections.abc import Sequence
from copy import copy
from textwrap import wrap
from typing import Any

import openpyxl
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.styles.cell_style import StyleArray
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from ..changes import Cell, Style, StyledTab
from .editing.ranges import A1Range, cell_name
from .editing.tab_cells import storable
from .editing.whole_tabs import AUTHOR

TALLEST_ROW = 409  # points
LAST_DROP_DOWN_ROW = 5000
TEXT_FORMAT = "@"


def xlsx_bytes(tabs: Sequence[StyledTab]) -> bytes:
    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    for tab in tabs:
        _draw(tab, book.create_sheet(tab.name, tab.position))
    # With two tabs selected, Excel would repeat whatever is typed in one in the other.
    for worksheet in book.worksheets:
        worksheet.sheet_view.tabSelected = worksheet is book.active
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _draw(tab: StyledTab, worksheet: Worksheet) -> None:
    for column, width in enumerate(tab.widths):
        dimension = worksheet.column_dimensions[get_column_letter(column + 1)]
        dimension.width = width
        if column in tab.text_columns:
            dimension.number_format = TEXT_FORMAT
    looks: dict[Style, StyleArray] = {}
    for row, cells in enumerate(tab.rows, 1):
        if (lines := _line_count(tab, cells)) > 1:  # not every program fits a row to its wrapped text on opening
            worksheet.row_dimensions[row].height = min(TALLEST_ROW, 13 * lines + 3)
        _draw_row(tab, worksheet, row, cells, looks)
    for (only_row, column), choices in tab.drop_downs.items():
        top, bottom = (tab.frozen_rows + 1, LAST_DROP_DOWN_ROW) if only_row is None else (only_row + 1, only_row + 1)
        validation = DataValidation("list", f'"{",".join(choices)}"', allow_blank=True)
        validation.add(str(A1Range(top, column + 1, bottom, column + 1)))
        worksheet.add_data_validation(validation)
    worksheet.freeze_panes = cell_name(tab.frozen_rows + 1, tab.frozen_columns + 1)
    worksheet.print_title_rows = f"1:{tab.frozen_rows}"
    worksheet.page_setup.orientation, worksheet.page_setup.fitToHeight = "landscape", 0
    worksheet.sheet_properties.pageSetUpPr.fitToPage = True  # type: ignore[union-attr]


def _draw_row(
    tab: StyledTab, worksheet: Worksheet, row: int, cells: Sequence[Cell], looks: dict[Style, StyleArray]
) -> None:
    for column, (value, style, note) in enumerate(cells):
        cell = worksheet.cell(row, column + 1)
        if isinstance(value, str):
            cell.value = storable(value) or None
            cell.data_type = "s"
        else:
            cell.value = value
        _set_style(cell, style or tab.style, looks)
        if column in tab.text_columns:
            cell.number_format = TEXT_FORMAT
        if note:
            cell.comment = Comment(note, AUTHOR, height=140, width=320)


def _line_count(tab: StyledTab, cells: Sequence[Cell]) -> int:
    """Counts the lines of a row's tallest wrapped cell."""
    counts = [
        sum(len(wrap(line, width)) for line in str(cell.value).splitlines())
        for cell, width in zip(cells, tab.widths, strict=False)
        if (cell.style or tab.style).wrap
    ]
    return max(counts, default=1)


def _set_style(cell: Any, style: Style, looks: dict[Style, StyleArray]) -> None:
    """Styles a new cell. `looks` has the styles used so far, since openpyxl is slow to find one that it has already."""
    if style in looks:
        cell._style = copy(looks[style])
        return
    cell.font = Font("Arial", style.size, bold=style.bold, color=style.colour)
    cell.fill = PatternFill("solid", style.fill) if style.fill else PatternFill()
    cell.alignment = Alignment("center" if style.centred else "left", "center", wrap_text=style.wrap)
    looks[style] = copy(cell._style)
