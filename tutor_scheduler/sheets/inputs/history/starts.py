"""Turns the different texts of the Start column into numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from ....solver.forecast.array_types import Flags, Ints
from ...cells import dates
from ...cells.table import parsed
from ...cells.text import UnreadableError
from . import parsers
from .columns import START

# Times are in microseconds from a Monday's midnight.
ORIGIN = datetime.min.replace(tzinfo=UTC)
SECOND = 1_000_000
MINUTE, HOUR, DAY = 60 * SECOND, 3600 * SECOND, 86_400 * SECOND

# Up to the hour, the minute, any second and its fraction, and the rest.
WITHIN_HOUR = re.compile(r"([^:]{1,40}:)([0-5]\d)(?::([0-5]\d)(\.\d{1,9})?)?(?![\d:.])(.{0,40})", re.ASCII)


class Start(NamedTuple):
    wall: int  # on the workbook's clock
    instant: int  # in UTC
    timed: bool  # or else the cell holds just a day
    comes_twice: bool  # since the clocks go back
    readable: bool = True


UNREADABLE = Start(0, 0, timed=False, comes_twice=False, readable=False)


class Starts(NamedTuple):
    """The fields of many a `Start`."""

    wall: Ints
    instant: Ints
    timed: Flags
    comes_twice: Flags
    readable: Flags


def instant_of(moment: datetime) -> int:
    return (moment - ORIGIN) // timedelta(microseconds=1)


@dataclass
class StartParser:
    typed_in: ZoneInfo  # for a text with no offset
    zone: ZoneInfo  # the workbook's
    order: dates.Order
    _hours: dict[tuple[str, str, bool, bool], Start | None] = field(default_factory=dict)

    def read_all(self, texts: Sequence[str]) -> Starts:
        found = np.fromiter(map(self._read_by_hour, texts), np.dtype("i8,i8,?,?,?"), len(texts))
        return Starts(*(found[f"f{n}"] for n in range(len(Starts._fields))))

    def fault(self, text: str) -> str:
        """Says why a text cannot be read."""
        try:
            self._parse(text)
        except UnreadableError as error:
            return str(error)
        return ""

    def _read_by_hour(self, text: str) -> tuple[int, int, bool, bool, bool]:
        """Reads a text as its hour plus its minutes, since with a row for each student few texts are the same."""
        if not (found := WITHIN_HOUR.fullmatch(text)) or (found[2] == "00" and found[3] in (None, "00")):
            return self._read(text)
        before, minute, second, fraction, after = found.groups()
        key = before, after, bool(second), bool(fraction)
        if key not in self._hours:
            self._hours[key] = self._hour(*key)
        if (hour := self._hours[key]) is None:
            return self._read(text)
        past = int(minute) * MINUTE + int(second or 0) * SECOND
        return hour.wall + past, hour.instant + past, hour.timed, hour.comes_twice, True

    def _hour(self, before: str, after: str, has_seconds: bool, has_fraction: bool) -> Start | None:
        """Reads the start of an hour, if its end shows that minutes can just be added. A clock may change within it."""
        fraction = ".5" if has_fraction else ""
        edges, length = (("00:00", "59:59"), HOUR - SECOND) if has_seconds else (("00", "59"), HOUR - MINUTE)
        first, last = (self._read(f"{before}{edge}{fraction}{after}") for edge in edges)
        is_even = last == first._replace(wall=first.wall + length, instant=first.instant + length)
        return first if is_even and not first.wall % SECOND else None

    def _read(self, text: str) -> Start:
        try:
            cell = self._parse(text)
        except UnreadableError:
            return UNREADABLE
        clock = cell.clock.astimezone(self.zone)
        comes_twice = clock.utcoffset() != clock.replace(fold=1 - clock.fold).utcoffset()
        return Start(instant_of(clock.replace(tzinfo=UTC)), instant_of(clock), cell.timed, comes_twice)

    def _parse(self, text: str) -> parsers.StartCell:
        return parsed(text, lambda text: parsers.moment(text, self.typed_in, self.order), START.title)
