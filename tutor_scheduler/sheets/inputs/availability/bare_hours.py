"""Settles ranges with no am or pm, such as `5-11`, where the rest of the tab is plainly on the 24-hour clock."""

import re
from collections.abc import Callable, Iterable

BARE_RANGE = re.compile(r"(?<![\w:.-])(\d\d?)(:\d\d)? ?- ?(\d\d?)(:\d\d)?(?![\w:.-])")
AM_OR_PM = re.compile(r"\d ?[ap]\.?m?\b", re.IGNORECASE)
NOON, EARLIEST_USUAL_START = 12, 7


def clock_speller(cells: Iterable[str]) -> Callable[[str], str]:
    """Makes a function that respells the bare ranges in one of these cells as `05:00-11:00`, if the cells show that.

    They do if most ranges go past 12, and none has am or pm or wraps as `9-5` does. Even then `2-5` stays in doubt,
    unless a range such as `2-14` shows that people start so early.
    """
    filled = [cell[:200] for cell in cells if cell]
    hours = [(int(found[1]), int(found[3])) for cell in filled for found in BARE_RANGE.finditer(cell)]
    certain = [(start, end) for start, end in hours if max(start, end) > NOON]
    wraps = any(0 < end < start <= NOON for start, end in hours)
    if wraps or 2 * len(certain) <= len(hours) or any(map(AM_OR_PM.search, filled)):
        return lambda cell: cell
    earliest = min([EARLIEST_USUAL_START, *(start for start, _ in certain if start)])

    def respelled(found: re.Match[str]) -> str:
        start, end = int(found[1]), int(found[3])
        if not earliest <= start < end <= NOON:
            return found[0]
        return f"{start:02}{found[2] or ':00'}-{end:02}{found[4] or ':00'}"

    return lambda cell: BARE_RANGE.sub(respelled, cell)
