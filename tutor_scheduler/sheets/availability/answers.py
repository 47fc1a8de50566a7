"""What one person said about their week, and the three kinds of cell in which they can say it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date

from ..cells.days import EVERY_DAY, days
from ..cells.findings import Place
from ..cells.slots import Slot
from ..cells.table import Row, parsed
from ..cells.text import UnreadableError, folded
from ..cells.times import DAY, NOTHING, Range, ranges
from .marks import BLANK, TICK, Mark, mark
from .minutes import Minutes, minutes

WHOLE_DAY = (0, DAY)

# The hours of each weekday that have demand.
BusyHours = Callable[[Iterable[int]], frozenset[int]]


@dataclass
class Answer:
    asked: Minutes = 0
    marked: dict[Mark, Minutes] = field(default_factory=dict)
    unreadable: Minutes = 0
    # Reported only if this answer is the one that counts.
    faults: list[tuple[Place, str]] = field(default_factory=list)
    doubts: list[tuple[Place, str]] = field(default_factory=list)

    def add(self, found: Mark, when: Minutes) -> None:
        if found != BLANK:
            self.marked[found] = self.marked.get(found, 0) | when

    def fail(self, place: Place, error: UnreadableError, when: Minutes) -> None:
        self.faults.append((place, str(error)))
        self.unreadable |= when

    def of_kind(self, *kinds: str) -> Minutes:
        return self.with_marks(found for found in self.marked if found.kind in kinds)

    def with_marks(self, marks: Iterable[Mark]) -> Minutes:
        when = 0
        for found in marks:
            when |= self.marked.get(found, 0)
        return when

    def offered(self, ticks_mean_busy: bool) -> Minutes:
        if ticks_mean_busy:
            return self.asked & ~self.of_kind("tick", "rating", "busy") & ~self.unreadable
        return self.of_kind("tick", "rating", "free") & ~self.of_kind("busy")


@dataclass
class Response:
    """One row or column of a tab. It has an answer for each week that its headings name, or else one for None."""

    who: list[str]  # an email, a name, or one of each
    place: Place
    row: Row | None = None  # for its timestamp, week and hours
    adds_up: bool = False  # it is one of the person's many rows, and not a new version of their answer
    answers: dict[date | None, Answer] = field(default_factory=dict)

    def answer(self, week: date | None) -> Answer:
        return self.answers.setdefault(week, Answer())

    def read(self, slot: Slot, text: str, place: Callable[[], Place], busy_hours: BusyHours) -> None:
        """Reads a cell under or beside a heading. The cell gives whatever the heading leaves open."""
        answer = self.answer(slot.week)
        asked = minutes(slot.days or EVERY_DAY, [slot.hours or WHOLE_DAY])
        answer.asked |= asked
        try:
            if slot.days and slot.hours:
                answer.add(parsed(text, mark, "The mark") if text else BLANK, asked)
            elif slot.hours:
                answer.add(TICK, _named_days(text, slot.hours))
            else:
                self._typed_ranges(slot, text, place, busy_hours)
        except UnreadableError as error:
            answer.fail(place(), error, asked)

    def _typed_ranges(self, slot: Slot, text: str, place: Callable[[], Place], busy_hours: BusyHours) -> None:
        if text:
            found = parsed(text, lambda text: ranges(text, busy_hours(slot.days)), "The cell")
            answer = self.answer(slot.week)
            # In a form that asks when people are busy, `unavailable` must not come out as free all day.
            if folded(text) in ("unavailable", "not available", "busy", "off", "day off"):
                answer.add(mark("busy"), minutes(slot.days, [WHOLE_DAY]))
            answer.add(TICK, minutes(slot.days, found.ranges))
            answer.doubts += [(place(), doubt) for doubt in found.doubts]


def _named_days(text: str, hours: Range) -> Minutes:
    return 0 if NOTHING.fullmatch(folded(text)) else minutes(parsed(text, days, "The cell"), [hours])
