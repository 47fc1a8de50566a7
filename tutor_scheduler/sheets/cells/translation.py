"""Rewrites a tab in plain English, so that no reader needs to know a team's own words or its language."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise

from ..stores.workbook import Tab
from .glossary import Glossary
from .heading_series import DAY_COLUMN, HOURS
from .headings import DAY_NAMES, SINGLE_TIME, TIME_RANGE
from .table import top_rows
from .text import folded

# The headings of columns in which a word is only itself.
NOT_ABOUT_TIMES = re.compile(
    r"(?:(?:first|last|full|your|tutor|employee|staff) )?(?:name|id|number|no\.?|#)|tutor|employee|person|topics?"
    r"|subjects?|courses?|week|notes?|comments?|target|total|count|limit|(?:hourly )?rate|year|capacity"
    r"|.*\b(?:min|max|minimum|maximum|how many|(?:per|a|each) week|most hours|(?:least|fewest) hours)\b.*"
)


def translated(
    tab: Tab, glossary: Glossary, is_person: Callable[[str], bool] = lambda _: False, *, has_counts: bool = False
) -> Tab:
    """Gives the tab with plain words in the same cells. If it `has_counts`, a number is a word only under Hours."""
    if not glossary.meanings:
        return tab
    plain, kept = cache(glossary.plain), _other_columns(tab)
    numbered = _numbered_lines(tab, glossary, has_counts=has_counts)

    def rewritten(row: int, column: int, cell: str) -> str:
        if not cell or row >= kept.get(column, len(tab.rows)):
            return cell
        if cell.strip().isdecimal():
            return cell if numbered(row, column) else plain(cell)
        return cell if plain(cell) == cell or is_person(cell) else plain(cell)

    rows = [[rewritten(row, at, cell) for at, cell in enumerate(cells)] for row, cells in enumerate(tab.rows)]
    return replace(tab, rows=rows)


def _other_columns(tab: Tab) -> dict[int, int]:
    """Finds the columns of names, topics and amounts, and gives the row of each one's heading."""
    found: dict[int, int] = {}
    for row in top_rows(tab):
        cells = [folded(cell).replace("_", " ") for cell in tab.rows[row]]
        for at, text in enumerate(cells):
            says_when = DAY_NAMES.search(text) or TIME_RANGE.search(text) or SINGLE_TIME.search(text)
            if NOT_ABOUT_TIMES.fullmatch(text) and not says_when and len({*cells} - {""}) > 1:
                found.setdefault(at, row)
    return found


def _numbered_lines(tab: Tab, glossary: Glossary, *, has_counts: bool) -> Callable[[int, int], bool]:
    """Makes a test of whether the number in a cell is just a number: an hour, a person's, or a count."""

    @cache
    def column(at: int) -> list[str]:
        return [tab.cell(row, at) for row in range(len(tab.rows))]

    @cache
    def holds_times(at: int) -> bool:
        return at == 0 or any(HOURS.matches(cell) or DAY_COLUMN.matches(cell) for cell in column(at))

    row_counts_up = cache(lambda row: _counts_up(tab.rows[row]))
    column_counts_up = cache(lambda at: _counts_up(column(at)))

    def is_number(row: int, at: int) -> bool:
        if has_counts:
            return not holds_times(at)
        return glossary.is_mark(tab.cell(row, at)) and (row_counts_up(row) or column_counts_up(at))

    return is_number


def _counts_up(cells: Sequence[str]) -> bool:
    """Says whether the numbers in a row or column run like hours, and further than ratings do."""
    numbers = [int(cell) for cell in cells if cell.strip().isdecimal() and len(cell) < 10]
    return len(numbers) > 3 and max(numbers) > 5 and all(b in (a + 1, a % 12 + 1) for a, b in pairwise(numbers))
