"""Spells out headings that name days by a letter, where their neighbours show which day each is."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ...solver.calendar import DAYS
from ..stores.workbook import Tab
from .days import NAMES
from .table import top_rows

WEDNESDAY = 2
WEDNESDAYS = {"W", "w", "W.", "We", "Wed"}
UNCLEAR_LETTERS = {"t": (1, 3), "s": (5, 6), "h": (3,), "u": (6,)}
FEWEST_DAYS = 4
SIDE_COLUMNS = 2
SLOT_CODE = re.compile(r"([a-z]{1,3})[ _]?([01]\d|2[0-3])([01]\d|2[0-4])")


def with_days_spelled_out(tab: Tab) -> Tab:
    """Rewrites `M, T, W, T, F` along a row or down the side, and headings such as `M1011, M1112`."""
    edits = {(row, at): day for row, cells in enumerate(tab.rows) for at, day in _runs_of_days(cells).items()}
    for at in range(SIDE_COLUMNS):
        side = [tab.cell(row, at) for row in range(len(tab.rows))]
        edits |= {(row, at): day for row, day in _runs_of_days(side).items()}
    edits |= {(row, at): slot for row in top_rows(tab) for at, slot in _slot_codes(tab.rows[row]).items()}
    if not edits:
        return tab
    rows = [[edits.get((row, at), cell) for at, cell in enumerate(cells)] for row, cells in enumerate(tab.rows)]
    return replace(tab, rows=rows)


def _runs_of_days(cells: Sequence[str]) -> dict[int, str]:
    """Counts the days outwards from each Wednesday, and names those in a long enough run that has a lone letter."""
    if WEDNESDAYS.isdisjoint(cells):
        return {}
    filled = [(at, text) for at, cell in enumerate(cells) if (text := cell.strip(" .").lower())]
    named: dict[int, str] = {}
    for middle, (place, _) in enumerate(filled):
        if cells[place] not in WEDNESDAYS or place in named:
            continue
        run = {place: WEDNESDAY}
        for step, neighbours in ((-1, reversed(filled[:middle])), (1, iter(filled[middle + 1 :]))):
            for distance, (at, text) in enumerate(neighbours, 1):
                day = (WEDNESDAY + step * distance) % 7
                if day != NAMES.get(text) and day not in UNCLEAR_LETTERS.get(text, ()):
                    break
                run[at] = day
        if len(run) >= FEWEST_DAYS and any(len(cells[at].strip(" .")) == 1 for at in run):
            named |= {at: DAYS[day] for at, day in run.items()}
    return named


def _slot_codes(cells: Sequence[str]) -> dict[int, str]:
    """Reads codes of a day and two hours, if each of a day's slots starts as the one before it ends."""
    matches = {at: SLOT_CODE.fullmatch(cell.lower()) for at, cell in enumerate(cells)}
    codes = {at: code for at, code in matches.items() if code and code[1] in NAMES and code[2] < code[3]}
    neighbours = [(first, second) for first, second in pairwise(codes.values()) if first[1] == second[1]]
    if len(neighbours) < 2 or any(first[3] != second[2] for first, second in neighbours):
        return {}
    return {at: f"{DAYS[NAMES[code[1]]]} {code[2]}:00-{code[3]}:00" for at, code in codes.items()}
