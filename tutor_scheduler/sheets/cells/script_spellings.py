"""Respells what scripts write into cells as a person would type it: `["Mon", "Tue"]`, and names such as `MonStart`."""

import json
import re
from dataclasses import replace

from ..stores.workbook import Tab
from .headings import DAY_NAMES
from .unread_cells import WORD_BREAK

BESIDE_A_DAY = re.compile(
    r"start|begin|end|finish|stop|from|to|until|in|out|time|hours|avail\w*|am|pm|morning|afternoon|evening|night"
)
LONGEST_LIST = 3000  # letters


def with_script_spellings_undone(tab: Tab) -> Tab:
    respelled = {
        cell: text for cell in {cell for cells in tab.rows for cell in cells} if (text := _typed(cell)) != cell
    }
    if not respelled:
        return tab
    return replace(tab, rows=[[respelled.get(cell, cell) for cell in cells] for cells in tab.rows])


def _typed(cell: str) -> str:
    if cell.startswith(("[", "{")) and len(cell) < LONGEST_LIST:
        try:
            return _flat(json.loads(cell.replace("'", '"').replace("(", "[").replace(")", "]")))
        except (ValueError, RecursionError):
            return cell
    if cell.isalpha() and len(parts := WORD_BREAK.split(cell)) > 1:
        others = [part.lower() for part in parts if not DAY_NAMES.fullmatch(part.lower())]
        if len(others) == len(parts) - 1 and all(map(BESIDE_A_DAY.fullmatch, others)):
            return " ".join(parts)
    return cell


def _flat(value: object) -> str:
    """Writes out a list or a mapping. A pair inside a list is a range, as are a `start` and an `end`."""
    if isinstance(value, list):
        texts = ("-".join(map(str, each)) if _is_pair(each) else _flat(each) for each in value)
        return ", ".join(filter(None, texts))
    if not isinstance(value, dict):
        return "" if value is None else str(value)
    fields = {re.sub(r"_?time$", "", key.lower()): _flat(each) for key, each in value.items()}
    if fields.keys() - {"day"} == {"start", "end"}:
        return f"{fields.get('day', '')} {fields['start']}-{fields['end']}".strip()
    return "; ".join(f"{key} {text}" for key, each in value.items() if (text := _flat(each)))


def _is_pair(value: object) -> bool:
    return isinstance(value, list) and len(value) == 2 and all(re.fullmatch(r"[\d:]+", str(each)) for each in value)
