"""Respells what polls export in forms of their own: Doodle's months and counts, and When2meet's epoch seconds."""

import re
from collections.abc import Collection
from dataclasses import replace
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from ....solver.calendar import DAYS
from ...cells.text import folded
from ...cells.times import MONTH
from ...stores.workbook import Tab

MONTH_AND_YEAR = re.compile(rf"{MONTH}\.? (?:19|20)\d\d")
DAY_NUMBER = re.compile(r"(?:[^\W\d]+\.?,? )?\d\d?\.?")
EPOCH = re.compile(r"(\d{9,10})(?:000)?")
COUNT = re.compile(r"\d+(?::\d+){0,2}")
QUARTER_HOUR = 900
FIRST_REAL_YEAR = 2000  # a poll of weekdays is set in a week of 1978, in UTC


def with_months(tab: Tab, row: int) -> list[str]:
    """Gives a row's cells, with each day such as `Mon 11` completed by the month that stands once in the row above."""
    cells, month = [], ""
    for at in range(len(tab.rows[row])):
        above, text = tab.cell(row - 1, at) if row else "", tab.cell(row, at)
        if above:
            month = above if MONTH_AND_YEAR.fullmatch(folded(above)) else ""
        cells.append(f"{text.rstrip('.')} {month}" if month and DAY_NUMBER.fullmatch(text) else text)
    return cells


def is_row_of_counts(tab: Tab, row: int, answers: range, columns: Collection[int]) -> bool:
    """Says whether a row only counts the marks in the rows of `answers`, none of which is a number."""
    return all(COUNT.fullmatch(tab.cell(row, at)) for at in columns) and not any(
        tab.cell(other, at)[:1].isdecimal() for other in answers for at in columns
    )


def with_epochs_spelled(tab: Tab, header: int, zone: ZoneInfo) -> Tab | None:
    """Rewrites a first column of epoch seconds as days and times, or gives None if it holds anything else."""
    rows = list(tab.rows)
    for row in range(header + 1, len(rows)):
        if not tab.cell(row, 0):
            continue
        if not (seconds := EPOCH.fullmatch(tab.cell(row, 0))) or int(seconds[1]) % QUARTER_HOUR:
            return None
        moment = datetime.fromtimestamp(int(seconds[1]), UTC)
        if moment.year < FIRST_REAL_YEAR:
            spelled = f"{DAYS[moment.weekday()]} {moment:%H:%M}"
        else:
            spelled = f"{moment.astimezone(zone):%Y-%m-%d %H:%M}"
        rows[row] = [spelled, *rows[row][1:]]
    return replace(tab, rows=rows) if rows != list(tab.rows) else None
