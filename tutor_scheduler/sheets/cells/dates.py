"""Dates and date-times. `01/02/2027` is read only when its neighbours show which part is the day."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta, tzinfo
from functools import cache, lru_cache
from typing import Literal
from zoneinfo import ZoneInfo, available_timezones

from dateutil import parser

from .text import UnreadableError, folded, suggestion, tidy

Order = Literal["day first", "month first"] | None

NUMERIC = re.compile(r"(?<![\d/.:-])(\d{1,2})([/.-])(\d{1,2})\2(?:\d{4}|\d{2})(?!\d)", re.ASCII)
TIME = re.compile(r"\d:\d\d|\d ?[ap]\.?m\b|\dT\d", re.IGNORECASE)
DAY_NUMBER = re.compile(r"[3-6]\d{4}(?:[.,]\d+)?")  # spreadsheets count days from 1900
PART_OF_DAY = re.compile(r"0[.,](?:\d|[27]5|\d{3,})")  # but not 0.30, which may be half past midnight
ZONE_LETTERS = re.compile(r" \(?(?![AP]M\b)[A-Z]{2,5}\)?$")
NORDIC_TIME = re.compile(r"(?<=\d),?(?: klo?\.?)? (\d\d?)[:.](\d\d)[:.](\d\d)\b")  # `kl. 15.31.42`
HALVES_OF_DAY = {"AM": r"a\. ?m\.|vorm\.|午前|上午|오전", "PM": r"p\. ?m\.|nachm\.|午後|下午|오후"}
ORDERS: tuple[Order, ...] = ("day first", "month first")
FEWEST_IN_RUN, LONGEST_RUN = 3, timedelta(days=21)
DAY_ZERO = datetime(1899, 12, 30, tzinfo=UTC)
HOW = "Type a date such as 2027-01-11, or a date and time such as 2027-01-11 14:00."


def date_order(texts: Iterable[str]) -> Order:
    """Says whether the day or the month comes first in these dates, or gives None if they do not show it."""
    pairs = [(int(found[1]), int(found[3])) for text in texts if (found := NUMERIC.search(text))]
    day_first, month_first = any(first > 12 for first, _ in pairs), any(second > 12 for _, second in pairs)
    return None if day_first == month_first else "day first" if day_first else "month first"


def order_of_days(texts: Iterable[str]) -> Order:
    """Gives the order of dates that are days of one rota: in `4/3/27, 4/4/27, 4/5/27`, it is the day that moves on."""
    typed = {found[0] for text in texts if (found := NUMERIC.search(text))}
    if (shown := date_order(typed)) or len(typed) < FEWEST_IN_RUN:
        return shown
    close: list[Order] = []
    for order in ORDERS:
        with suppress(UnreadableError):
            days = [day(text, order) for text in typed]
            if max(days) - min(days) <= LONGEST_RUN:
                close.append(order)
    return close[0] if len(close) == 1 else None


def has_time(text: str) -> bool:
    return bool(TIME.search(text))


@lru_cache(maxsize=4096)  # a week's shifts share a few hundred times
def moment(text: str, zone: tzinfo, order: Order = None) -> datetime:
    """Reads a date and time, and gives it in UTC. Without an offset, the text is a time in `zone`."""
    found = _parse(text, order)
    return (found if found.tzinfo else found.replace(tzinfo=zone)).astimezone(UTC)


def timestamp(text: str, order: Order = None) -> datetime:
    """Reads when a form was sent, only to put answers in order. All are in one zone, so its letters are dropped."""
    text = NORDIC_TIME.sub(r" \1:\2:\3", from_serial(tidy(text)))
    for half, spellings in HALVES_OF_DAY.items():
        text = re.sub(rf"(?i)(?:{spellings}) ?(\d+:[\d:]+)", rf"\1 {half}", text)
        text = re.sub(rf"(?i){spellings}", half, text)
    return moment(ZONE_LETTERS.sub("", text), UTC, order)


def day(text: str, order: Order = None) -> date:
    return _parse(text, order).date()


def from_serial(text: str, step: timedelta = timedelta(seconds=1)) -> str:
    """Respells a date, a time or both that a spreadsheet shows as a number of days. Any other text stays as it is."""
    if not (DAY_NUMBER.fullmatch(text) or PART_OF_DAY.fullmatch(text)):
        return text
    number = float(text.replace(",", "."))
    found = DAY_ZERO + step * round(timedelta(days=number) / step)
    if number < 1:
        return f"{found:%H:%M:%S}".removesuffix(":00")
    return f"{found:%Y-%m-%d}" if number.is_integer() else f"{found:%Y-%m-%d %H:%M:%S}".removesuffix(":00")


def time_zone(text: str) -> ZoneInfo:
    name = _zones().get(folded(text).replace(" ", "_"))
    if name is None:
        hint = "" if re.search(r"\d", text) else suggestion(text, _zones().values(), 0.7)
        raise UnreadableError(f"Type a time zone by its region and city, such as America/Toronto.{hint}")
    return ZoneInfo(name)


@cache
def _zones() -> dict[str, str]:
    """Lists the zones by name and by city.

    `EST` and the like are left out: they never change their clocks, which nobody means.
    """
    names = sorted(name for name in available_timezones() if "/" in name or name in ("UTC", "GMT"))
    cities = [name for name in names if not name.startswith(("Etc/", "US/", "Canada/", "Brazil/", "Australia/West"))]
    return {name.rpartition("/")[2].lower(): name for name in cities} | {name.lower(): name for name in names}


def _parse(text: str, order: Order) -> datetime:
    text = tidy(text).removeprefix("'")
    try:
        found = datetime.fromisoformat(text)
    except ValueError:
        found = _parse_loosely(text, order)
    if not 1970 < found.year < 2200:
        raise UnreadableError(HOW)
    return found


def _parse_loosely(text: str, order: Order) -> datetime:
    day_first = False
    if numeric := NUMERIC.search(text):
        first, second = int(numeric[1]), int(numeric[3])
        if order is None and numeric[2] != "." and first != second and max(first, second) <= 12:
            raise UnreadableError("Either number could be the month. Type the year first, such as 2027-01-11.")
        day_first = order == "day first" or (order is None and numeric[2] == ".")
    if DAY_NUMBER.fullmatch(text):
        raise UnreadableError(f"That may be a date shown as a number: format the column as dates. {HOW}")
    if len(text) > 60 or text.isdigit():
        raise UnreadableError(HOW)
    if found := _whole_date(text, day_first=day_first):
        return found
    raise UnreadableError(HOW)


@lru_cache(maxsize=4096)  # dateutil is slow, and each layout that is tried asks about the same headings
def _whole_date(text: str, *, day_first: bool) -> datetime | None:
    """Gives the date in a text that has a day, a month and a year."""
    # dateutil would read the sign of `GMT-3` backwards, and a zone's abbreviation as this machine's zone.
    text = re.sub(r"(?i)\b(?:GMT|UTC)(?=[+-]\d)", "", text)
    try:
        found, again = (
            parser.parse(text, default=default, dayfirst=day_first, tzinfos=_offset)
            for default in (datetime(2001, 1, 1), datetime(2002, 3, 2))  # noqa: DTZ001 - they reveal a missing part
        )
        found.utcoffset()
    except (ValueError, OverflowError, ArithmeticError, TypeError):
        return None
    return found if found == again else None


def _offset(name: str | None, seconds: int | None) -> int | None:
    if name and seconds is None:
        raise ValueError(name)
    return seconds
