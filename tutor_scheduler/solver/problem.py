"""A week prepared for the engines, and what they are asked and answer."""

import os
import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import zip_longest
from math import ceil, inf
from threading import Event
from typing import Literal

from .audit import Audit
from .calendar import Span
from .floors import Floor, Floors, Limits, limits
from .shift_choices import Choices, choices
from .tiers import UNRELAXED
from .tutor_values import TutorValues
from .week import Schedule, Tutor, Week

Outcome = Literal["feasible", "infeasible", "undecided"]
EngineName = Literal["hybrid", "ilp"]

SMALL = 1000  # legal shifts, of all tutors together


def usable_cores() -> int:
    """Counts the cores to use, up to 8: small hosts report the whole machine's, and each worker costs memory."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, 8)


@dataclass(frozen=True)
class Options:
    engine: EngineName = "hybrid"
    time_limit: float = 30.0
    seed: int = 0
    stop_at_coverage: float | None = None  # a share, from 0 to 1
    workers: int = field(default_factory=usable_cores)
    explain: bool = True  # whether to look for reasons and advice, after the time limit
    stop_when_done: bool = False  # whether the search ends before the time limit, once more would gain little

    def enough(self, week: Week) -> float:
        """Says how many targets must be met for the solve to stop early."""
        return inf if self.stop_at_coverage is None else ceil(self.stop_at_coverage * len(week.targets) - 1e-9)


@dataclass(frozen=True)
class Deadline:
    at: float  # on the monotonic clock
    called_off: Event | None = None  # lets one thread end another's work early

    @classmethod
    def after(cls, seconds: float) -> "Deadline":
        return cls(time.monotonic() + seconds)

    @property
    def left(self) -> float:
        return 0.0 if self.called_off and self.called_off.is_set() else max(0.0, self.at - time.monotonic())

    def share(self, part: float, most: float = inf) -> "Deadline":
        """Gives an earlier deadline, after a part of the time that is left or after `most` seconds."""
        return replace(self, at=time.monotonic() + min(most, self.left * part))


@dataclass(frozen=True)
class Verdict:
    """Whether a set of floors can hold."""

    outcome: Outcome
    schedule: Schedule | None = None  # when feasible
    core: Floors | None = None  # when infeasible: floors, among those asked, that cannot hold together
    strained: tuple[Floor, ...] = ()  # when undecided: the floors that look to blame, worst first


@dataclass(frozen=True)
class Improved:
    schedule: Schedule
    optimal: bool = False
    bound: float | None = None  # no schedule within the same floors scores more


@dataclass(frozen=True)
class Problem:
    week: Week
    # A variation of another problem is given what it shares with it.
    known_choices: tuple[Choices, ...] | None = None
    known_limits: Limits | None = None
    values: TutorValues | None = None  # what the engines seek beside the score

    @cached_property
    def choices(self) -> tuple[Choices, ...]:
        return self.known_choices or tuple(choices(self.week, tutor) for tutor in self.week.tutors)

    @cached_property
    def limits(self) -> Limits:
        return self.known_limits or limits(self.week, self.choices)

    @cached_property
    def wanted(self) -> Floors:
        """Gives the unrelaxed floors, from which shortfall is counted."""
        return self.limits.floors(UNRELAXED)

    @cached_property
    def room(self) -> dict[int, int]:
        """Says how many tutors may be added to the fixed ones, in each hour that has a maximum."""
        room = dict(self.week.max_staff)
        for slot in (slot for own in self.choices for shift in own.fixed for slot in shift.slots if slot in room):
            room[slot] = max(0, room[slot] - 1)
        return room

    @cached_property
    def legal_shifts(self) -> int:
        """Counts the shifts that could be given, of all tutors together. It is the week's size to an engine."""
        return sum(len(own.shifts) for own in self.choices)

    @property
    def small(self) -> bool:
        """Says whether the ILP can be expected to prove an optimum at once."""
        return self.legal_shifts <= SMALL

    @cached_property
    def bare(self) -> Schedule:
        """Gives the schedule of the fixed shifts alone."""
        return tuple(own.with_fixed(()) for own in self.choices)

    def with_budget(self, budget: int | None) -> "Problem":
        return Problem(replace(self.week, budget=budget), self.choices, self.limits)

    def with_values(self, values: TutorValues) -> "Problem":
        return Problem(self.week, self.choices, self.limits, values)

    def floors_only(self) -> "Problem":
        """Drops the budget and all that counts just towards the score, which makes floors quicker to try."""
        important = {topic for topic, _ in self.week.minimums}
        tutors = tuple(replace(tutor, topics=tutor.topics & important) for tutor in self.week.tutors)
        return Problem(replace(self.week, tutors=tutors, targets={}, budget=None), self.choices, self.limits)

    def with_tutors(self, changed: Mapping[int, Tutor]) -> "Problem":
        """Replaces some tutors, and keeps the floors as they were."""
        week = replace(self.week, tutors=tuple(changed.get(n, tutor) for n, tutor in enumerate(self.week.tutors)))
        own = tuple(choices(week, changed[n]) if n in changed else old for n, old in enumerate(self.choices))
        return Problem(week, own, self.limits, self.values)

    def with_week(self, week: Week) -> "Problem":
        """Gives the problem of a week that differs only in its tutors or Max tutors, with floors of its own."""
        if week.max_staff != self.week.max_staff:
            return Problem(week)
        pairs = zip_longest(week.tutors, self.week.tutors, self.choices)
        return Problem(week, tuple(own if new is old else choices(week, new) for new, old, own in pairs if new))

    def able(self, floor: Floor) -> list[int]:
        """Gives the tutors who could count towards a floor."""
        if floor.rule == "hours":
            return [floor.tutor]
        return [n for n in self._present[floor.slot] if not floor.topic or floor.topic in self.week.tutors[n].topics]

    @cached_property
    def _present(self) -> list[list[int]]:
        present: list[list[int]] = [[] for _ in range(self.week.size)]
        for n, own in enumerate(self.choices):
            for slot in own.usable:
                present[slot].append(n)
        return present

    def floors(self, tier: int) -> Floors:
        return self.limits.floors(self.week.ladder[tier])

    def schedule(self, chosen: Iterable[Iterable[Span]]) -> Schedule:
        """Adds the fixed shifts to those chosen for each tutor, and any tail."""
        return tuple(own.with_fixed(more) for own, more in zip(self.choices, chosen, strict=True))

    def audit(self, schedule: Schedule) -> Audit:
        return Audit(self.week, schedule, self.limits, self.values)
