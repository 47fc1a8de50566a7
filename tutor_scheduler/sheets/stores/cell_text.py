"""Turns typed and merged cells into the rows of text that every store gives."""

from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from ...errors import UserError

MOST_CELLS = 10_000_000
MOST_MERGED_ROWS = 1000  # past a tab's end, a merge is followed no further than this from its top


class Area(NamedTuple):
    """A rectangle of cells, counted from 0, without its bottom and right ends."""

    top: int
    left: int
    bottom: int
    right: int


def as_text(value: object, *, shows_time: bool = False) -> str:
    """Spells a typed cell so that the parsers cannot mistake it. Only its format tells midnight from a date."""
    match value:
        case str():  # first, as most cells are
            return str(value)
        case None:
            return ""
        case bool():
            return str(value).upper()
        case float():
            text = f"{value:.9f}".rstrip("0").removesuffix(".")
            # With exactly three decimals, the point could be a thousands separator.
            return text + "0" if text[-4:-3] == "." else text
        case datetime():
            moment = (value + timedelta(milliseconds=500)).replace(microsecond=0)
            return moment.isoformat(" ").replace(" 00:00:00", " 00:00" if shows_time else "")
        case date():
            return value.isoformat()
        case time():
            return as_text(timedelta(hours=value.hour, minutes=value.minute, seconds=value.second))
        case timedelta():
            return "{:02}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    return str(value)


def fill_merged(rows: list[list[str]], merges: Iterable[Area]) -> None:
    """Copies each merged range's value to all its cells."""
    filled = 0
    for top, left, bottom, right in merges:
        if top < len(rows) and left < len(rows[top]) and (value := rows[top][left]):
            rows.extend([] for _ in range(min(bottom, top + MOST_MERGED_ROWS) - len(rows)))
            for row in rows[top:bottom]:
                row.extend([""] * (right - len(row)))
                row[left:right] = [value] * (right - left)
                refuse_too_many_cells(filled := filled + right)


def refuse_too_many_cells(cells: int) -> None:
    if cells > MOST_CELLS:
        raise UserError(f"A tab has over {MOST_CELLS:,} cells. Delete the rows and columns that are not needed.")
