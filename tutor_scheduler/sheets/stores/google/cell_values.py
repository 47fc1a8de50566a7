"""Spells Google's cells as text.

A date, a time and a percentage all arrive as plain numbers, and only the way that they are shown tells them apart.
Asking for each cell's format would make a read many times larger. Whatever the locale, a number is shown with its own
digits, perhaps rounded, and a date or a time is not.
"""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import lru_cache
from itertools import chain, repeat
from typing import Any

from ..cell_text import as_text

SHOWN = {"valueRenderOption": "FORMATTED_VALUE"}
PLAIN = {"valueRenderOption": "UNFORMATTED_VALUE", "dateTimeRenderOption": "SERIAL_NUMBER"}
DAY_ZERO = datetime(1899, 12, 30)  # noqa: DTZ001 - a cell's date has no zone
PLAUSIBLE_DATES = range(10_000, 2_000_000)  # in days since then: from 1927
CLOCK = re.compile(r"\d:\d|\d\s*[ap]\.?\s?m\b|\d[ap]$", re.IGNORECASE)
SCIENTIFIC = re.compile(r"\dE[+-]?\d", re.IGNORECASE)
FRACTION = re.compile(r"\s*(?:(\d+)\s+)?(\d+)/([1-9]\d*)\s*")


def text_rows(plain: list[list[Any]], shown: list[list[Any]]) -> list[list[str]]:
    """Joins a tab's unformatted values with its formatted ones."""
    return [[cell_text(*cell) for cell in _paired(*row, blank="")] for row in _paired(plain, shown, blank=[])]


def repetitive_text_rows(plain: list[list[Any]], shown: list[list[Any]]) -> Iterator[list[str]]:
    """Yields what `text_rows` gives, and is faster where many cells are the same."""
    text = lru_cache(maxsize=4096, typed=True)(cell_text)
    return ([text(*cell) for cell in _paired(*row, blank="")] for row in _paired(plain, shown, blank=[]))


def cell_text(value: Any, shown: str) -> str:
    if type(value) not in (int, float):
        is_error = shown.startswith("#") and str(value).startswith(f"{shown} (")  # with Google's explanation
        return shown if is_error else as_text(value)
    if "%" in shown:
        return as_text(value * 100.0) + "%"
    if not shown or not 0 <= value < PLAUSIBLE_DATES.stop:
        return shown if CLOCK.search(shown) else as_text(value)
    groups = re.findall(r"\d{1,30}", shown)
    if not _shows_time(value, shown) and _shows_number(value, shown, groups):
        return as_text(value)
    numbers = [int(group) for group in groups]
    counts_hours = numbers[:1] == [round(value * 24 * 3600) // 3600]  # as in 50:00
    if value < 2 or counts_hours:
        return as_text(timedelta(value))
    # No day or month is 0, so a 0 is midnight's hour or minute.
    return as_text(DAY_ZERO + timedelta(value), shows_time=_shows_time(value, shown) or 0 in numbers)


def _paired(plain: list[Any], shown: list[Any], blank: object) -> Iterator[tuple[Any, Any]]:
    return zip(plain, chain(shown, repeat(blank)), strict=False)


def _shows_time(value: float, shown: str) -> bool:
    # 1 PM is 0.5416…, which also rounds to 1. This knows it in a language that has other words for PM.
    is_one_pm = abs(value - 13 / 24) < 1e-9 and any(map(str.isalpha, shown))
    return is_one_pm or bool(CLOCK.search(shown))


def _shows_number(value: float, shown: str, groups: list[str]) -> bool:
    """Says whether what is shown is the value's own digits, perhaps rounded. `groups` are its groups of digits."""
    if not groups:  # a word: a weekday or a month, or else one such as "none" or "-"
        return int(value) not in PLAUSIBLE_DATES
    if SCIENTIFIC.search(shown):
        return True
    if fraction := FRACTION.fullmatch(shown):
        whole, above, below = (int(part or 0) for part in fraction.groups())
        return abs(whole + above / below - value) <= 0.5 / below
    digits, decimals = int("".join(groups)[:30]), len(groups[-1])
    has_point = len(groups) > 1 or bool(re.search(r"[.,]\d", shown))
    scales = [1.0, 10.0**decimals] if has_point else [1.0]
    if re.search(r"\d\s?[kK]$", shown):
        scales = [scale / 1000 for scale in scales]
    elif re.search(r"\d\s?M$", shown):
        scales = [scale / 1_000_000 for scale in scales]
    return any(abs(value * scale - digits) < 0.501 for scale in scales)
