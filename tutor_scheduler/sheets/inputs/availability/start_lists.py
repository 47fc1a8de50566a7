"""Reads answers that list the starts of slots, as a form's tick boxes give them: `9am, 10am, 11am`."""

import re
from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import NamedTuple

from ...cells.headings import SINGLE_TIME
from ...cells.text import can_read, items
from ...cells.times import HALF_DAY, plain, spelled, time_of_day
from .tab_reader import says_something

LONGEST_SLOT = 120
EARLIEST_MORNING = 7 * 60


class StartLists(NamedTuple):
    ranges: Mapping[str, str] = {}  # each list, as ranges
    doubt: str = ""


def start_lists(cells: Iterable[str]) -> StartLists:
    """Respells the lists among one person's or many people's cells, if most are lists of neighbouring slots.

    `9am, 5pm` may be a start and an end, and `1, 2, 3` may be periods, so neither is enough.
    """
    filled = {cell for cell in cells if says_something(cell)}
    lists = {cell: times for cell in filled if all(map(_is_start, times := items(cell))) and times}
    typed = {time for times in lists.values() for time in times}
    if 2 * len(lists) <= len(filled):
        return StartLists()
    minutes = {time: time_of_day(time) for time in typed}
    passes_noon = max(minutes.values()) >= HALF_DAY + 60
    if all(map(str.isdecimal, typed)) and not (passes_noon and min(minutes.values()) >= EARLIEST_MORNING - 60):
        return StartLists()
    unclear = [] if passes_noon else [time for time in typed if re.fullmatch(r"[1-6](?::\d\d)?", time)]
    minutes |= {time: minutes[time] + HALF_DAY for time in unclear}
    step = min((b - a for a, b in pairwise(sorted({*minutes.values()}))), default=0)
    gaps = [b - a for times in lists.values() for a, b in pairwise(sorted(minutes[time] for time in times))]
    if not 0 < step <= LONGEST_SLOT or gaps.count(step) < max(2, len(gaps) / 3):
        return StartLists()
    doubt = f"Each time that is listed was read as the start of {step} minutes. Type ranges if that is wrong."
    ranges = {
        cell: spelled(sorted((minutes[time], minutes[time] + step) for time in times)) for cell, times in lists.items()
    }
    return StartLists(ranges, f"{doubt} Times from 1:00 to 6:59 were read as pm." if unclear else doubt)


def _is_start(text: str) -> bool:
    is_time = SINGLE_TIME.fullmatch(plain(text[:30])) or (text.isdecimal() and len(text) < 3)
    return bool(is_time) and can_read(time_of_day, text)
