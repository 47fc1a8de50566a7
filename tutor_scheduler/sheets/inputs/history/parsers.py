"""The cells of the History tab: moments, counts and lengths, as exports spell them."""

import re
from collections.abc import Callable
from datetime import datetime
from functools import lru_cache
from math import nan
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ...cells import dates, numbers
from ...cells.table import parsed
from ...cells.text import UnreadableError, folded

NOT_KNOWN = frozenset({"", "n/a", "na", "#n/a", "nan", "null", "none", "missing", "unknown", "?", "-", "--"})
CLOCK = re.compile(
    r"(.*?\d)(?:t|,? (?:at )?)(\d\d?):(\d\d)(:\d\d)?(?:\.\d+)? ?(?:([ap])\.?m\.?)?"
    r" ?(?:(?:gmt|utc)?([+-]\d\d(?::?\d\d)?)|([a-z]{1,5}))?(?: \(.*\))?"
)
BARE_TIME = re.compile(r"(\d\d?)(?:[:h](\d\d)?(:\d\d)?)? ?([ap]\.?m\.?)?(?: ?(?:-|to) ?\d\d?(?::\d\d)? ?(?:[ap]m)?)?")


class StartCell(NamedTuple):
    clock: datetime
    timed: bool  # or else the cell holds just a day


class NumberCell(NamedTuple):
    value: float  # NaN if it is not known
    fault: str = ""  # what is wrong, if it should have been known


def joined(day: str, clock: str) -> str:
    """Joins a Date and a Time cell, or gives nothing if they are not that. A range counts from its start."""
    found = BARE_TIME.fullmatch(folded(clock)) if len(clock) < 20 else None
    if not found or not re.search(r"\d", day) or dates.has_time(day.removesuffix(" 00:00")):
        return ""
    return f"{day.removesuffix(' 00:00')} {found[1]}:{found[2] or '00'}{found[3] or ''} {found[4] or ''}".strip()


def moment(text: str, zone: ZoneInfo, order: dates.Order) -> StartCell:
    """Reads a Start. Loose dates are slow to parse, so each day is parsed once, and the rest is respelt as ISO 8601."""
    if not (found := CLOCK.fullmatch(" ".join(text[:100].lower().split()))):
        return StartCell(dates.moment(text, zone, order).astimezone(zone), dates.has_time(text))
    day, hour, minute, second, half, offset, name = found.groups("")
    hours = int(hour)
    if half and hours <= 12:
        hours = hours % 12 + (12 if half == "p" else 0)
    offset = offset or ("Z" if name in ("z", "utc", "gmt") else "")
    clock = dates.moment(f"{_day(day, order)}T{hours:02}:{minute}{second}{offset}", zone).astimezone(zone)
    if name and not offset and name.upper() not in (clock.tzname(), clock.replace(fold=1).tzname()):
        raise UnreadableError("That is not the workbook's time zone. Give an offset instead, such as -05:00.")
    return StartCell(clock, timed=True)


_day = lru_cache(maxsize=2000)(dates.day)


def number(text: str, parser: Callable[[str], float], title: str) -> NumberCell:
    try:
        return NumberCell(nan if folded(text) in NOT_KNOWN else parsed(text, parser, title))
    except UnreadableError as error:
        return NumberCell(nan, str(error))


def students(text: str) -> float:
    if (value := numbers.number(text)) > 100_000:
        raise UnreadableError("That is too many. Check it.")
    return float(value)


def minutes(text: str) -> float:
    if found := re.fullmatch(r"(\d{1,4}):(\d\d)(?::(\d\d))?", text):
        return 60 * int(found[1]) + int(found[2]) + int(found[3] or 0) / 60
    return float(numbers.number(re.sub(r"(?i) ?m(in(ute)?s?)?$", "", re.sub(r"\.\d{3}$", r"\g<0>0", text)), "25"))
