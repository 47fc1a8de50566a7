"""How students are served, and what the manager aims for."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ServiceLevel:
    """Lengths of time are in minutes."""

    session: float = 30  # the mean length of one student's conversation
    capacity: int = 2  # students at once, for a tutor with no Capacity of their own
    wait: float = 2  # a student who waits no longer is answered in time
    in_time: float = 0.8  # the share of students who should be
    patience: float | None = 10  # the mean wait after which a student gives up; None if nobody does
