"""What next week stands to lose by a repair. Without it, a night would seem worth only its hours before midnight."""

from collections import Counter
from typing import NamedTuple

from ..audit import Audit
from ..crossing import STAFFING
from ..longer_tails import may_get_new_tail
from ..week import Week


class TailTarget(NamedTuple):
    """A topic in one slot of next week, which wants the tutors that published tails give it."""

    tutors: frozenset[int]  # who could run on into that slot, if they work this week's last
    need: int

    def on_shift(self, found: Audit) -> int:
        return sum(found.week.size - 1 in found.worked[n] for n in self.tutors)


def tail_targets(week: Week) -> tuple[TailTarget, ...]:
    """Lists what is met by the published tails that a repair is free to change."""
    given = Counter(
        (topic, week.size + slot)
        for tutor in week.tutors
        for slot in range(tutor.tail.published)
        for topic in (*sorted(tutor.topics), STAFFING)
    )
    able = {n: tutor for n, tutor in enumerate(week.tutors) if tutor.tail.allotted and may_get_new_tail(week, tutor)}
    targets = []
    for (topic, slot), need in (given & Counter(week.room_next_week.lacking)).items():
        reaching = (n for n, tutor in able.items() if slot < week.size + tutor.tail.longest)
        if tutors := frozenset(n for n in reaching if topic in (*able[n].topics, STAFFING)):
            targets.append(TailTarget(tutors, need))
    return tuple(targets)
