"""What each tutor's week is worth beside the score. This is all that the engines know of steadiness and fairness."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, replace

PER_TARGET = 10**6  # values are whole numbers, and so many are worth one Target met in one slot


@dataclass(frozen=True)
class TutorValue:
    by_slot: Mapping[int, int]  # for working a slot
    by_total: tuple[int, ...]  # for each weekly total of slots from 0: never above 0, and falling ever faster
    usual: frozenset[int]
    whole_week: int  # for working exactly the `usual` hours, which are then a legal week
    imbalance: tuple[int, ...]  # for each weekly total, rising ever faster. It only breaks ties.

    def of(self, worked: Set[int]) -> int:
        hours = sum(self.by_slot.get(slot, 0) for slot in worked)
        return hours + self.by_total[len(worked)] + (self.whole_week if worked == self.usual else 0)

    @property
    def reach(self) -> int:
        """Gives the most by which the values of two weeks can differ."""
        return sum(map(abs, self.by_slot.values())) - self.by_total[-1] + self.whole_week


@dataclass(frozen=True)
class TutorValues:
    by_tutor: tuple[TutorValue, ...]
    most_hours: int | None = None  # of all tutors together, so that none are added just to even things out
    shares_hours: bool = False  # whether fewer hours, and then less imbalance, come before a lower cost

    def without_hour_prices(self) -> "TutorValues":
        """Gives the same values, but for those of the weekly totals."""
        return replace(self, by_tutor=tuple(replace(own, by_total=(0,) * len(own.by_total)) for own in self.by_tutor))

    def of(self, worked: Sequence[Set[int]]) -> int:
        return sum(own.of(hours) for own, hours in zip(self.by_tutor, worked, strict=True))
