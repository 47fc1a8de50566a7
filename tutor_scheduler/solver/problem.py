"""A week prepared for the engines, and what they are asked and answer."""

import os
import time
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from .audit import Audit, audit
from .calendar import Span
from .choices import Choices, choices
from .floors import Floors, Limits, limits
from .tiers import UNRELAXED
from .week import Schedule, Week

Outcome = Literal["feasible", "infeasible", "undecided"]
EngineName = Literal["hybrid", "ilp"]


def usable_cores() -> int:
    """Capped, because small hosts report the cores of the whole machine and each worker costs memory."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, 8)


@dataclass(frozen=True)
class Options:
    engine: EngineName = "ilp"
    time_limit: float = 30.0
    seed: int = 0
    stop_at_coverage: float | None = None  # a share, from 0 to 1
    workers: int = field(default_factory=usable_cores)


@dataclass(frozen=True)
class Deadline:
    at: float  # on the monotonic clock

    @classmethod
    def after(cls, seconds: float) -> "Deadline":
        return cls(time.monotonic() + seconds)

    @property
    def left(self) -> float:
        return max(0.0, self.at - time.monotonic())

    def share(self, part: float) -> "Deadline":
        """An earlier deadline, after a part of the time that is left."""
        return Deadline.after(self.left * part)


@dataclass(frozen=True)
class Verdict:
    """Whether a set of floors can hold."""

    outcome: Outcome
    schedule: Schedule | None = None  # when feasible


@dataclass(frozen=True)
class Improved:
    schedule: Schedule
    optimal: bool = False
    bound: float | None = None  # no schedule within the same floors scores more


@dataclass(frozen=True)
class Problem:
    week: Week

    @cached_property
    def choices(self) -> tuple[Choices, ...]:
        return tuple(choices(self.week, tutor) for tutor in self.week.tutors)

    @cached_property
    def limits(self) -> Limits:
        return limits(self.week, self.choices)

    @cached_property
    def wanted(self) -> Floors:
        """The unrelaxed floors, from which shortfall is counted."""
        return self.limits.floors(UNRELAXED)

    @cached_property
    def room(self) -> dict[int, int]:
        """How many tutors may be added to the fixed ones, in each hour that has a maximum."""
        room = dict(self.week.max_staff)
        for slot in (slot for own in self.choices for shift in own.fixed for slot in shift.slots if slot in room):
            room[slot] = max(0, room[slot] - 1)
        return room

    def floors(self, tier: int) -> Floors:
        return self.limits.floors(self.week.ladder[tier])

    def schedule(self, chosen: Iterable[Iterable[Span]]) -> Schedule:
        """Adds the fixed shifts to those chosen for each tutor."""
        return tuple(tuple(sorted((*own.fixed, *more))) for own, more in zip(self.choices, chosen, strict=True))

    def audit(self, schedule: Schedule) -> Audit:
        return audit(self.week, schedule, self.limits)
