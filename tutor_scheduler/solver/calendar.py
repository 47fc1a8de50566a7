"""A week as numbered slots of one time step each. It has 168 hours, or 167 and 169 when the clocks change."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property
from math import ceil, floor
from typing import Literal, NamedTuple
from zoneinfo import ZoneInfo

from .english import count, figure

STEPS = (60, 30, 15)  # the minutes that a slot may last
HOUR = timedelta(hours=1)
DAY = timedelta(days=1)
WEEK = timedelta(days=7)
DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
WEEKEND = ("Saturday", "Sunday")
NIGHT_STARTS, NIGHT_ENDS = 22, 6  # hours on the clock

TurnKind = Literal["nights", "weekends"]
TURN_KINDS: tuple[TurnKind, ...] = ("nights", "weekends")


class Span(NamedTuple):
    """An unbroken stretch of slots, `end` excluded. Negative slots are last week's."""

    start: int
    end: int

    @property
    def length(self) -> int:
        return self.end - self.start

    @property
    def slots(self) -> range:
        return range(self.start, self.end)


def spans(slots: Iterable[int]) -> tuple[Span, ...]:
    """Joins slots into unbroken spans, in order."""
    every = set(slots)
    starts = sorted([slot for slot in every if slot - 1 not in every])
    ends = sorted([slot + 1 for slot in every if slot + 1 not in every])
    return tuple(map(Span, starts, ends))


def slots_of(shifts: Iterable[Span]) -> set[int]:
    return {slot for shift in shifts for slot in shift.slots}


def first_day_of(day: date, first_weekday: int) -> date:
    """Gives the first day of the week that holds a day, where weeks start on this weekday. Monday is 0."""
    return day - (day.weekday() - first_weekday) % len(DAYS) * DAY


def monday_of(day: date) -> date:
    return first_day_of(day, DAYS.index("Monday"))


@dataclass(frozen=True)
class Calendar:
    monday: date  # the week's first day, whichever that is, under its released name: read it as `first_day`
    zone: ZoneInfo
    step: int = 60  # minutes
    # While a team changes its first day: the first day of the week that makes the change and overlaps another.
    bridging_week: date | None = field(default=None, compare=False, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        if self.step not in STEPS:
            raise ValueError(f"A calendar's step is one of {STEPS} minutes, and not {self.step!r}.")

    @property
    def first_day(self) -> date:
        """Gives the day on which the week starts, and by which it is named."""
        return self.monday

    @cached_property
    def weekdays(self) -> tuple[int, ...]:
        """Gives the week's days in order, with Monday as 0."""
        return tuple((self.first_day + n * DAY).weekday() for n in range(len(DAYS)))

    def first_day_of(self, day: date) -> date:
        """Gives the first day of the week that holds a day, which may be another week."""
        return day if day == self.bridging_week else first_day_of(day, self.first_day.weekday())

    @cached_property
    def start(self) -> datetime:
        # Held in UTC, where arithmetic counts real hours.
        return datetime.combine(self.first_day, time(), self.zone).astimezone(UTC)

    @cached_property
    def size(self) -> int:
        return self.slot(datetime.combine(self.first_day + WEEK, time(), self.zone))

    @cached_property
    def end(self) -> datetime:
        return self.start + self.size * self.slot_length

    @cached_property
    def clock(self) -> tuple[tuple[int, int], ...]:
        """Gives each slot's (weekday, hour) on the wall clock. The slots of one hour have the same."""
        return tuple((moment.weekday(), moment.hour) for moment in map(self.time, range(self.size)))

    @cached_property
    def clock_minutes(self) -> tuple[tuple[int, int], ...]:
        """Gives each slot's (weekday, minutes since midnight) on the wall clock."""
        return tuple((at.weekday(), 60 * at.hour + at.minute) for at in map(self.time, range(self.size)))

    @cached_property
    def slot_length(self) -> timedelta:
        return timedelta(minutes=self.step)

    @property
    def per_hour(self) -> int:
        """Gives the number of slots in an hour."""
        return 60 // self.step

    def to_hours(self, slots: int) -> float:
        """Converts a number of slots to hours. Quarters are exact in a float, and whole hours stay an `int`."""
        return slots / self.per_hour if slots % self.per_hour else slots // self.per_hour

    def slots_within(self, hours: float) -> int:
        """Converts a maximum in hours to slots, rounding down."""
        return floor(hours * self.per_hour)

    def slots_reaching(self, hours: float) -> int:
        """Converts a minimum in hours to slots, rounding up."""
        return ceil(hours * self.per_hour)

    def hours_figure(self, slots: int) -> str:
        """Writes a number of slots in hours, as `7.5`."""
        return figure(self.to_hours(slots))

    def duration(self, slots: int, noun: str = "hour") -> str:
        """Writes a number of slots as `7.5 hours`, or with another noun such as `topic-hour`."""
        return count(self.to_hours(slots), noun)

    def time(self, slot: int) -> datetime:
        """Gives the moment at which a slot begins, in the week's zone."""
        return (self.start + slot * self.slot_length).astimezone(self.zone)

    def slot(self, moment: datetime) -> int:
        """Gives the slot that holds a moment."""
        return (moment - self.start) // self.slot_length

    def minutes_to(self, moment: datetime) -> float:
        """Counts the minutes from the week's start to a moment."""
        return (moment - self.start) / timedelta(minutes=1)

    def next_slot(self, moment: datetime) -> int:
        """Gives the first slot that begins at or after a moment."""
        return -((self.start - moment) // self.slot_length)

    def hour_of(self, slot: int) -> Span:
        """Gives the slots of the hour on the clock that holds a slot."""
        start = slot - self.clock_minutes[slot][1] % 60 // self.step
        return Span(start, start + self.per_hour)

    def day(self, n: int) -> Span:
        """Gives the slots of a day, counted from 0 for the week's first. It may lie in another week."""
        start, end = (datetime.combine(self.first_day + days * DAY, time(), self.zone) for days in (n, n + 1))
        return Span(self.slot(start), self.slot(end))

    def day_of(self, slot: int) -> int:
        """Gives the day that holds a slot, counted as for `day`."""
        return (self.time(slot).date() - self.first_day).days

    def day_slots(self, weekday: int) -> list[int]:
        return [slot for slot, (day, _) in enumerate(self.clock) if day == weekday]

    def turns(self, kind: TurnKind) -> list[frozenset[int]]:
        """Gives the slots of each night, or of each day of the weekend, as far as they fall in the week."""
        if kind == "weekends":
            return [frozenset(self.day_slots(DAYS.index(day))) for day in WEEKEND]
        dark = (slot for slot, (_, hour) in enumerate(self.clock) if not NIGHT_ENDS <= hour < NIGHT_STARTS)
        return [frozenset(night.slots) for night in spans(dark)]

    def week_from(self, first_day: date) -> "Calendar":
        """Gives the calendar of another week, with the same zone and step."""
        return replace(self, monday=first_day)

    @property
    def previous(self) -> "Calendar":
        return self.week_from(self.first_day - WEEK)

    @property
    def following(self) -> "Calendar":
        return self.week_from(self.first_day + WEEK)

    def same_times(self, other: "Calendar", slots: Iterable[int]) -> frozenset[int]:
        """Gives the slots of this week that start and end at the same times on the clock as some of another week."""

        def moved(slot: int) -> int:
            return self.slot(other.time(slot) + (self.first_day - other.first_day))

        return frozenset(slot for start, end in spans(slots) for slot in range(moved(start), moved(end)))

    def clock_time(self, slot: int) -> str:
        """Writes a slot's start as `14:00`, or as `01:00 EDT` for a time that comes twice."""
        moment = self.time(slot)
        twice = moment.replace(fold=0).utcoffset() != moment.replace(fold=1).utcoffset()
        return f"{moment:%H:%M %Z}" if twice else f"{moment:%H:%M}"

    def hours(self, span: Span) -> str:
        """Writes a span as `14:00–22:00`."""
        return f"{self.clock_time(span.start)}–{self.clock_time(span.end)}".replace("–00:00", "–24:00")

    def when(self, span: Span) -> str:
        """Writes a span as `Friday 14:00–22:00`, naming the second day too if it passes midnight."""
        start, last, end = self.time(span.start), self.time(span.end - 1), self.time(span.end)
        if start.date() == last.date():
            return f"{DAYS[start.weekday()]} {self.hours(span)}"
        return f"{DAYS[start.weekday()]} {start:%H:%M} to {DAYS[end.weekday()]} {end:%H:%M}"
