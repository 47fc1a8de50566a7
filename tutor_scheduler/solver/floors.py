"""The three minimums that a tier may lower: equations 4, 9, 11 and 19-21."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from .shift_choices import Choices, choices
from .tiers import Tier, share
from .week import Week


class Floor(NamedTuple):
    """Names one floor: a topic in an hour, a tutor's hours, or the staffing of an hour."""

    rule: Literal["topic", "hours", "staffing"]
    topic: str = ""
    slot: int = -1
    tutor: int = -1  # an index into `Week.tutors`


# How many tutors, or slots of one tutor, each floor needs. A floor of 0 is left out.
Floors = Mapping[Floor, int]


@dataclass(frozen=True)
class Limits:
    """What each floor asks for, and the most that could be given to it."""

    asked: Floors
    possible: Floors
    per_hour: int = 1  # slots

    def floors(self, tier: Tier) -> dict[Floor, int]:
        return {floor: need for floor in self.asked if (need := self._need(floor, tier))}

    def _need(self, floor: Floor, tier: Tier) -> int:
        asked, possible = self.asked[floor], self.possible[floor]
        if floor.rule == "hours":
            return min(share(asked, tier.hours_kept), possible)
        if floor.rule == "staffing":
            return tier.staffing_cut.applied_to(min(asked, possible))
        if tier.scarce_only and asked < possible:
            return asked
        return tier.topic_cut.applied_to(min(asked, possible))

    @property
    def lowered(self) -> list[Floor]:
        """Gives the floors that ask for more than is possible, and so are lowered in every tier."""
        return [floor for floor, asked in self.asked.items() if asked > self.possible[floor]]

    @property
    def lowered_count(self) -> int:
        """Counts the minimums that are lowered, as people are told it: the slots of one hour count as one."""
        return len({floor._replace(slot=floor.slot // self.per_hour) for floor in self.lowered})


def limits(week: Week, options: Sequence[Choices] | None = None) -> Limits:
    """Works out what each floor asks and what is possible. Pass the tutors' choices as `options` if known."""
    options = [choices(week, tutor) for tutor in week.tutors] if options is None else options
    staff: Counter[int] = Counter()
    teachers: dict[str, Counter[int]] = {topic: Counter() for topic, _ in week.minimums}
    for tutor, own in zip(week.tutors, options, strict=True):
        staff.update(own.usable)
        for topic in tutor.topics & teachers.keys():
            teachers[topic].update(own.usable)

    asked, possible = {}, {}
    for (topic, slot), minimum in sorted(week.minimums.items()):
        if slot >= week.now and week.max_staff.get(slot) != 0:
            floor = Floor("topic", topic, slot)
            asked[floor], possible[floor] = minimum, teachers[topic][slot]
    for index, (tutor, own) in enumerate(zip(week.tutors, options, strict=True)):
        if tutor.min_hours:
            floor = Floor("hours", tutor=index)
            asked[floor], possible[floor] = own.rules.min_slots, own.most_hours
    for slot, minimum in sorted(week.min_staff.items()):
        if minimum and slot >= week.now and week.max_staff.get(slot) != 0:
            floor = Floor("staffing", slot=slot)
            asked[floor], possible[floor] = minimum, staff[slot]
    return Limits(asked, possible, week.calendar.per_hour)
