"""What one person said about their week, and the three kinds of cell in which they can say it."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ...cells.days import EVERY_DAY, days
from ...cells.findings import Place
from ...cells.headings import Period
from ...cells.range_notes import PLACE, split_notes
from ...cells.table import Row, parsed
from ...cells.text import UnknownWord, UnreadableError, can_read, folded, items, quoted
from ...cells.times import DAY, HALF_DAY, NOTHING, Range, Ranges, ranges
from .marks import BLANK, BUSY, TICK, Mark, mark
from .minute_sets import Minutes, in_order, minutes

WHOLE_DAY = (0, DAY)
NOTED_MARK = re.compile(r"(?P<mark>[^()]{1,30}) \((?P<note>[^()]{1,40})\)")  # `Yes (remote)`
NONE_OF_THEM = re.compile(r"n/a|none(?: of (?:the above|these|them))?")  # a form's last tick box

# The hours of each weekday that have demand.
DemandHours = Callable[[Iterable[int]], frozenset[int]]


class ColumnMeaning(NamedTuple):
    """What the other words of a heading say about the cells under it."""

    tick: Mark = TICK  # what a tick or a range there means
    late: bool = False  # it is for the afternoon or evening


PLAIN = ColumnMeaning()


@dataclass
class WeekAnswer:
    """What one response says about one week."""

    asked: Minutes = 0
    marked: dict[Mark, Minutes] = field(default_factory=dict)
    unreadable: Minutes = 0
    filled: int = 0  # cells
    unread_cells: int = 0
    crosses: int = 0  # cells with an x, which may prove unclear
    # Reported only if this answer is the one that counts.
    faults: list[tuple[Place, str]] = field(default_factory=list)
    doubts: list[tuple[Place, str]] = field(default_factory=list)
    notes: list[tuple[Place, str]] = field(default_factory=list)  # beside ranges
    unknown: dict[Place, tuple[UnknownWord, ...]] = field(default_factory=dict)  # the words behind some of the faults

    def without_none(self, text: str, place: Callable[[], Place]) -> str:
        """Takes `n/a` out of a list in which real choices are ticked too, and notes the doubt."""
        if "," not in text and ";" not in text:
            return text
        nones = [item for item in items(text) if NONE_OF_THEM.fullmatch(folded(item))]
        choices = [item for item in items(text) if item not in nones]
        if not (nones and choices):
            return text
        self.doubts.append((place(), f"{quoted(nones[0])} stands beside other choices, which were read as offered."))
        return ", ".join(choices)

    def add(self, found: Mark, when: Minutes) -> None:
        if found != BLANK:
            self.marked[found] = self.marked.get(found, 0) | when

    def add_typed(
        self,
        weekdays: Iterable[int],
        text: str,
        place: Callable[[], Place],
        demand_hours: DemandHours,
        meaning: ColumnMeaning = PLAIN,
    ) -> None:
        """Adds a cell of typed ranges, on each of these weekdays."""
        hours, notes = parsed(text, lambda _: split_notes(self.without_none(text, place)), "The cell")
        found = parsed(text, lambda _: ranges(hours, demand_hours(weekdays)), "The cell")
        self.notes += [(place(), note) for note in notes]
        if (
            meaning.late
            and any(start < HALF_DAY for start, _ in found.ranges)
            and not re.search(r"\d ?a", folded(text))
        ):
            found = Ranges(tuple((a + HALF_DAY, b + HALF_DAY) if a < HALF_DAY else (a, b) for a, b in found.ranges))
        # In a form that asks when people are busy, `unavailable` must not come out as free all day.
        if folded(text) in ("unavailable", "not available", "busy", "off", "day off"):
            self.add(BUSY._replace(text=folded(text)), minutes(weekdays, [WHOLE_DAY]))
        self.add(meaning.tick, minutes(weekdays, found.ranges))
        self.doubts += [(place(), doubt) for doubt in found.doubts]

    def fail(self, place: Place, error: UnreadableError, when: Minutes) -> None:
        """Notes a cell that cannot be read, and the minutes that it was about."""
        self.faults.append((place, str(error)))
        self.unreadable |= when
        self.unread_cells += 1
        if error.words:
            self.unknown[place] = error.words

    def of_kind(self, *kinds: str) -> Minutes:
        return self.with_marks(found for found in self.marked if found.kind in kinds)

    def with_marks(self, marks: Iterable[Mark]) -> Minutes:
        when = 0
        for found in marks:
            when |= self.marked.get(found, 0)
        return when

    def offered(self, first_day: date, *, ticks_mean_busy: bool) -> Minutes:
        """Gives the minutes in which the person can work, counted from the start of a week."""
        if ticks_mean_busy:
            free, busy = self.asked, self.of_kind("tick", "rating", "busy") | self.unreadable
        else:
            free, busy = self.of_kind("tick", "rating", "free"), self.of_kind("busy")
        return in_order(free, first_day) & ~in_order(busy, first_day)


@dataclass
class Response:
    """One row or column of a tab. It has an answer for each week that its headings name, or else one for None."""

    who: list[str]  # an email, a name, or one of each
    place: Place
    row: Row | None = None  # for its timestamp, week and hours
    adds_up: bool = False  # it is one of the person's many rows, and not a new version of their answer
    answers: dict[date | None, WeekAnswer] = field(default_factory=dict)
    zone: ZoneInfo | None = None  # if it says which its hours are in
    slots: list[Period] = field(default_factory=list)  # those that it has a mark for

    def answer(self, week: date | None) -> WeekAnswer:
        if week not in self.answers:
            self.answers[week] = WeekAnswer()
        return self.answers[week]

    def read(
        self,
        period: Period,
        text: str,
        place: Callable[[], Place],
        demand_hours: DemandHours,
        meaning: ColumnMeaning = PLAIN,
    ) -> None:
        """Reads a cell under or beside a heading. The cell gives whatever the heading leaves open."""
        answer = self.answer(period.week)
        asked = _asked(period.days, period.hours)
        answer.asked |= asked
        if not text:
            return
        if text != "FALSE":  # an unticked box
            answer.filled += 1
        if folded(text) == "x":
            answer.crosses += 1
        try:
            if period.days and period.hours:
                noted = NOTED_MARK.fullmatch(text)
                if noted and can_read(mark, noted["mark"]) and PLACE.fullmatch(noted["note"]):
                    text = noted["mark"]
                    answer.notes.append((place(), noted["note"]))
                found = parsed(text, mark, "The mark")
                answer.add(meaning.tick if found.kind == "tick" and meaning.tick != TICK else found, asked)
                self.slots.append(period)
                if found.kind == "busy" and meaning.tick == BUSY:
                    answer.add(BUSY, asked)
            elif period.hours:
                answer.add(meaning.tick, _named_days(answer.without_none(text, place), period.hours))
            else:
                answer.add_typed(period.days, text, place, demand_hours, meaning)
        except UnreadableError as error:
            answer.fail(place(), error, asked)
            if meaning.tick == BUSY:
                answer.add(BUSY, asked)


@lru_cache(maxsize=1000)  # once for each heading, and not for each cell under it
def _asked(weekdays: frozenset[int], hours: Range | None) -> Minutes:
    return minutes(weekdays or EVERY_DAY, [hours or WHOLE_DAY])


def _named_days(text: str, hours: Range) -> Minutes:
    return 0 if NOTHING.fullmatch(folded(text)) else minutes(parsed(text, days, "The cell"), [hours])
