"""Keeps the bot from typing into the manager's tabs where a formula is at work."""

import re
from collections.abc import Collection

from ...sheets.stores.workbook import Workbook

FILLS_OTHER_CELLS = re.compile(r"^= *\{|\b(?:IMPORT\w+|QUERY|FILTER|ARRAYFORMULA|SORT|UNIQUE) *\(", re.IGNORECASE)


def is_computed(workbook: Workbook, tab: str, columns: Collection[int]) -> bool:
    """Says whether one of the columns holds a formula, or any formula in the tab spills into other cells.

    Typing over a formula loses it, and typing where one spills breaks the whole tab.
    """
    return any(at in columns or FILLS_OTHER_CELLS.search(formula) for at, formula in workbook.formulas(tab))
