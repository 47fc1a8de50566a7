"""What a repair is given and gives back. Plain values, so that they can cross to the solver's process."""

from dataclasses import dataclass
from typing import NamedTuple

from ..calendar import Span, slots_of
from ..result import Result
from ..week import Schedule

TutorHour = tuple[int, int]  # an index into `Week.tutors`, and a slot
TutorShift = tuple[int, Span]  # such an index, and a whole shift


@dataclass(frozen=True)
class WeekToRepair:
    """A week as tutors have it, and what it achieved when they were given it."""

    schedule: Schedule
    tier: int | None
    coverage: float  # a share, from 0 to 1
    accepted: frozenset[str] = frozenset()  # the messages of breaches that a manager let stand
    protected: frozenset[TutorHour] = frozenset()  # hours that a repair should be the slowest to take away
    on_offer: frozenset[TutorShift] = frozenset()  # cover is being sought for these, and any change would end that


@dataclass(frozen=True)
class Repairs:
    main: Result
    quieter: Result | None = None  # it moves clearly fewer people, and gives up more
    cut_short: bool = False  # time ran out while the main repair was still getting better

    @property
    def undecided_tier(self) -> int | None:
        """Gives the first tier that the main repair gives up for lack of time, with no proof that it cannot hold."""
        return next((attempt.tier for attempt in self.main.attempts if attempt.outcome == "undecided"), None)


class Difference(NamedTuple):
    """How one tutor's week changes. What is `taken` and `given` is in slots."""

    tutor: int
    removed: tuple[Span, ...]
    added: tuple[Span, ...]

    @property
    def taken(self) -> int:
        return len(slots_of(self.removed) - slots_of(self.added))

    @property
    def given(self) -> int:
        return len(slots_of(self.added) - slots_of(self.removed))


def differences(before: Schedule, after: Schedule) -> list[Difference]:
    return [
        Difference(n, tuple(s for s in old if s not in new), tuple(s for s in new if s not in old))
        for n, (old, new) in enumerate(zip(before, after, strict=True))
        if old != new
    ]
