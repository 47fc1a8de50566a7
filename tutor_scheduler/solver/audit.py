"""Recounts a schedule from its shifts alone. Every published figure comes from here, and none from an engine."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, TypeVar

from .breaches import Breach, personal_breaches
from .calendar import Calendar, spans
from .english import count, money, percent
from .floors import Floor, Floors, Limits, limits
from .tiers import UNRELAXED
from .tutor_values import PER_TARGET, TutorValues
from .week import Schedule, TopicHour, Week

__all__ = ["Audit", "Breach", "Coverage", "Key", "Merit", "Shortfall", "audit"]

Key = TypeVar("Key")


class Shortfall(NamedTuple):
    """What a floor wants and gets: tutors, or for a tutor's hours, slots."""

    floor: Floor
    wanted: int
    got: int


class Coverage(NamedTuple):
    """A share of what is wanted, counted in slots."""

    met: int
    total: int

    @property
    def share(self) -> float:
        return self.met / self.total if self.total else 1.0

    def in_hours(self, calendar: Calendar) -> dict[str, float]:
        """Gives `met` and `total` in hours."""
        return {"met": calendar.to_hours(self.met), "total": calendar.to_hours(self.total)}

    def __str__(self) -> str:
        return percent(self.met, self.total) if self.total else "n/a (no demand)"


class Merit(NamedTuple):
    """What ranks the schedules of one tier. Higher is better, and each part breaks the ties of those before it."""

    score: Fraction  # `Audit.slot_score`, plus the tutors' values, if there are any
    evenness: int  # minus the sum of the squared cuts to minimum hours
    filled: int  # wanted tutor-hours
    brevity: int  # minus the hours, if they are shared evenly
    balance: int  # minus the tutors' imbalance, likewise
    saving: int  # minus the pay, or minus the hours if nobody is paid


@dataclass(frozen=True)
class Audit:
    week: Week
    schedule: Schedule
    limits: Limits
    values: TutorValues | None = None  # they count towards `merit` alone

    @cached_property
    def worked(self) -> tuple[frozenset[int], ...]:
        return tuple(map(self.week.inside, self.schedule))

    @cached_property
    def staff(self) -> Counter[int]:
        return Counter(slot for hours in self.worked for slot in hours)

    @cached_property
    def cover(self) -> Counter[TopicHour]:
        """Counts the tutors on shift for each topic in each hour."""
        pairs = zip(self.week.tutors, self.worked, strict=True)
        return Counter((topic, slot) for tutor, hours in pairs for topic in tutor.topics for slot in hours)

    @cached_property
    def pay(self) -> int:
        """Adds up each tutor's hourly rate times their slots."""
        return sum(tutor.rate * len(hours) for tutor, hours in zip(self.week.tutors, self.worked, strict=True))

    @property
    def cost(self) -> int:
        """Gives the pay in cents. Only this total is rounded."""
        return self.week.cents(self.pay)

    @cached_property
    def coverage(self) -> Coverage:
        return self._coverage_of(self.week.targets)

    @cached_property
    def by_topic(self) -> Mapping[str, Coverage]:
        return self._coverage_by(lambda topic, _: topic)

    @cached_property
    def by_day(self) -> Mapping[int, Coverage]:
        """Gives the coverage of each weekday that has demand, in the week's order."""
        found = self._coverage_by(lambda _, slot: self.week.calendar.clock[slot][0])
        return {day: found[day] for day in self.week.calendar.weekdays if day in found}

    @cached_property
    def filled(self) -> Coverage:
        """Gives the wanted tutor-hours that are filled, which gives credit for coming close to a target."""
        targets = self.week.targets
        return Coverage(sum(min(target, self.cover[key]) for key, target in targets.items()), sum(targets.values()))

    @cached_property
    def unstaffed(self) -> list[int]:
        """Gives the open hours with demand in which nobody at all is on shift, in order."""
        wanted = {slot for _, slot in (*self.week.targets, *self.week.minimums)}
        return sorted(slot for slot in wanted - self.closed if not self.staff[slot])

    @cached_property
    def closed(self) -> frozenset[int]:
        """Gives the hours in which Max tutors is 0."""
        return frozenset(slot for slot, most in self.week.max_staff.items() if most == 0)

    @cached_property
    def missed_while_closed(self) -> int:
        """Says how many of the topic-hours that miss their target are in closed hours."""
        met, total = self._coverage_of(key for key in self.week.targets if key[1] in self.closed)
        return total - met

    @cached_property
    def gaps(self) -> list[Shortfall]:
        """Lists what is missing from the minimums as typed, whether or not anyone could meet them. People see these."""
        return self.under(self.limits.asked)

    @cached_property
    def shortfall(self) -> list[Shortfall]:
        """Lists what is missing from the minimums once lowered to what is possible. The score counts these."""
        return self.under(self.limits.floors(UNRELAXED))

    @property
    def shortfall_slots(self) -> int:
        return sum(item.wanted - item.got for item in self.shortfall)

    @property
    def shortfall_hours(self) -> float:
        return self.week.calendar.to_hours(self.shortfall_slots)

    @property
    def score(self) -> Fraction:
        """Gives the score in topic-hours, which is on one scale at every time step."""
        return self.slot_score / self.week.calendar.per_hour

    @cached_property
    def slot_score(self) -> Fraction:
        """Gives the score as the engines count it, with a point for each slot in which a Target is met."""
        week = self.week
        preferred = sum(len(tutor.preferred & hours) for tutor, hours in zip(week.tutors, self.worked, strict=True))
        return self.coverage.met - week.shortfall_weight * self.shortfall_slots + week.preference_weight * preferred

    @cached_property
    def merit(self) -> Merit:
        uneven = sum((item.wanted - item.got) ** 2 for item in self.shortfall if item.floor.rule == "hours")
        spent = sum(price * len(hours) for price, hours in zip(self.week.prices, self.worked, strict=True))
        merit = Merit(self.slot_score, evenness=-uneven, filled=self.filled.met, brevity=0, balance=0, saving=-spent)
        if self.values is None:
            return merit
        merit = merit._replace(score=self.slot_score + Fraction(self.values.of(self.worked), PER_TARGET))
        if not self.values.shares_hours:
            return merit
        imbalance = sum(own.imbalance[len(hours)] for own, hours in zip(self.values.by_tutor, self.worked, strict=True))
        return merit._replace(brevity=-self.staff.total(), balance=-imbalance)

    @cached_property
    def tier(self) -> int | None:
        """Gives the first tier whose floors all hold."""
        return next((n for n, tier in enumerate(self.week.ladder) if not self.under(self.limits.floors(tier))), None)

    @cached_property
    def breaches(self) -> list[Breach]:
        found = [
            breach._replace(message=f"{tutor.name} {breach.message}.", tutor=index)
            for index, (tutor, shifts) in enumerate(zip(self.week.tutors, self.schedule, strict=True))
            for breach in personal_breaches(self.week, tutor, shifts)
        ]
        return [*found, *self._max_staffing(), *self._budget(), *self._room_next_week()]

    def under(self, floors: Floors) -> list[Shortfall]:
        return [Shortfall(floor, need, got) for floor, need in floors.items() if (got := self._given(floor)) < need]

    def hours_under(self, floors: Floors) -> int:
        """Counts what is missing from some floors, in tutors times slots."""
        return sum(item.wanted - item.got for item in self.under(floors))

    def _given(self, floor: Floor) -> int:
        if floor.rule == "hours":
            return len(self.worked[floor.tutor])
        return self.cover[floor.topic, floor.slot] if floor.rule == "topic" else self.staff[floor.slot]

    def _coverage_of(self, keys: Iterable[TopicHour]) -> Coverage:
        met = [self.cover[key] >= self.week.targets[key] for key in keys]
        return Coverage(sum(met), len(met))

    def _coverage_by(self, group: Callable[[str, int], Key]) -> dict[Key, Coverage]:
        groups: dict[Key, list[TopicHour]] = {}
        for key in self.week.targets:
            groups.setdefault(group(*key), []).append(key)
        return {name: self._coverage_of(keys) for name, keys in groups.items()}

    def _max_staffing(self) -> Iterator[Breach]:
        week = self.week
        kept = Counter(slot for tutor in week.tutors for slot in week.kept_hours(tutor))
        alike: dict[tuple[int, int, int], list[int]] = {}  # the slots of one hour with the same figures are one breach
        for slot, most in sorted(week.max_staff.items()):
            if self.staff[slot] > max(most, kept[slot]):
                alike.setdefault((slot // week.calendar.per_hour, self.staff[slot], most), []).append(slot)
        for (_, staff, most), slots in alike.items():
            for span in spans(slots):
                message = f"{week.calendar.when(span)} has {count(staff, 'tutor')}, and Max tutors is {most}."
                yield Breach("max staffing", message, span=span)

    def _budget(self) -> Iterator[Breach]:
        if self.week.budget is not None and self.cost > self.week.budget:
            yield Breach("budget", f"The cost of {money(self.cost)} is over the budget of {money(self.week.budget)}.")

    def _room_next_week(self) -> Iterator[Breach]:
        """Checks the tails against what next week has left of Max tutors and of its budget."""
        week, room = self.week, self.week.room_next_week
        tails = [
            (tutor, set(tail) - week.neighbouring_hours(tutor))
            for tutor, shifts in zip(week.tutors, self.schedule, strict=True)
            if (tail := week.tail_of(shifts))
        ]
        staff = Counter(slot for _, tail in tails for slot in tail)
        for span in spans(slot for slot, tutors in staff.items() if tutors > room.tutors.get(slot, tutors)):
            yield Breach("max staffing", f"{week.calendar.when(span)} of next week goes over Max tutors.", span=span)
        pay = sum(tutor.rate * len(tail) for tutor, tail in tails)
        if room.pay is not None and pay > room.pay:
            left = f"its budget has {money(room.pay // week.calendar.per_hour)} left"
            yield Breach("budget", f"Shifts that run into next week cost it {money(week.cents(pay))}, and {left}.")


def audit(week: Week, schedule: Schedule, known: Limits | None = None) -> Audit:
    """Audits a schedule. Pass the week's limits as `known` to save working them out again."""
    return Audit(week, schedule, known or limits(week))
