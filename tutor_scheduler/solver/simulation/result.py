"""What a simulation hands back. It holds plain values, so that it can cross from the solver's process."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple


class Estimate(NamedTuple):
    """A simulated figure. Its two intervals are for chance alone, and take the demand and the service as given."""

    value: float  # over all the simulated weeks
    low: float  # nine weeks in ten fall between `low` and `high`
    high: float
    margin: float  # half the width of a 95% confidence interval for `value`


@dataclass(frozen=True)
class WaitStats:
    """How some students fared. Waits are in minutes, and last until the student is answered or leaves."""

    students: float  # in a week
    in_time: Estimate  # a share of all of them, so giving up is never in time
    gave_up: Estimate  # the share who were never answered
    wait: Estimate  # the mean

    @property
    def late(self) -> float:
        """Gives the students in a week who are not answered in time."""
        return self.students * (1 - self.in_time.value)


@dataclass(frozen=True)
class HourStats:
    slot: int
    tutors: int  # on shift
    served: WaitStats  # those who arrive in it
    topic: str  # the one with the most students not answered in time


@dataclass(frozen=True)
class SimulationResult:
    weeks: int
    surge: float
    overall: WaitStats
    long_wait: Estimate  # a week's 90th percentile
    load: Estimate  # the share of the seats on shift that are taken
    tutor_loads: tuple[float | None, ...]  # in the order of `Week.tutors`, and None for a tutor with no shift
    overtime: Estimate  # tutor-hours in a week, spent finishing conversations after a shift
    by_topic: Mapping[str, WaitStats]
    worst_hours: tuple[HourStats, ...]  # the slots with the most students not answered in time, worst first
    shut_out: float  # students in a week who were expected in closed hours, and are in no other figure
