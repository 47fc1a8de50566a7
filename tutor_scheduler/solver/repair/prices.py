"""What a repair costs: the people whom it disturbs, and what it fails to win back. In hundredths of a slot's Target."""

from dataclasses import dataclass, replace

from ..audit import Audit
from ..floors import Floors
from ..week import Schedule
from .result import TutorHour, TutorShift, WeekToRepair, differences
from .tail_targets import TailTarget, tail_targets

# In the Targets that an average tutor-hour meets, so that they suit any number of topics.
PERSON, HOUR_TAKEN, HOUR_ADDED = 2, 1, 0.05
ALLOWANCE = 0.0125  # the share of all Targets that may be given up for the sake of quiet
TARGET, WITHIN_ALLOWANCE, BEYOND_ALLOWANCE = 100, 20, 300
FIRST_FLOOR, FLOOR = 300, 10**7  # the second outweighs all else
OFFER_ENDED = 10**6  # so that only a floor is worth changing a shift that is on offer


@dataclass(frozen=True)
class Prices:
    before: Schedule
    floors: Floors
    excused: frozenset[int]  # tutors whose shifts have to change anyway
    protected: frozenset[TutorHour]  # taking one of these away counts as taking two
    goal: int  # Targets met; there is no credit for more
    allowance: int
    usual_shortfall: int
    person: int
    taken: int
    added: int
    shortfall: int
    beyond: int = BEYOND_ALLOWANCE  # on top, for each Target lost beyond the allowance
    floor: int = FLOOR  # for each tutor-hour missing from the tier's floors
    tail_targets: tuple[TailTarget, ...] = ()
    on_offer: frozenset[TutorShift] = frozenset()

    def quieter(self, floors: Floors) -> "Prices":
        return replace(self, floors=floors, person=2 * self.person, shortfall=self.shortfall // 10, beyond=TARGET)

    def disturbed(self, schedule: Schedule) -> set[int]:
        return {change.tutor for change in differences(self.before, schedule)} - self.excused

    def missing(self, found: Audit) -> int:
        return found.hours_under(self.floors)

    def hours_taken(self, found: Audit) -> int:
        """Counts the published hours that a schedule takes away, and the protected ones twice."""
        published = ((n, slot) for n, shifts in enumerate(self.before) for slot in found.week.inside(shifts))
        return sum(self.weight(n, slot) for n, slot in published if slot not in found.worked[n])

    def weight(self, tutor: int, slot: int) -> int:
        return 2 if (tutor, slot) in self.protected else 1

    def lost_next_week(self, found: Audit) -> list[TailTarget]:
        return [target for target in self.tail_targets if target.on_shift(found) < target.need]

    def of(self, found: Audit) -> int:
        lost = max(0, self.goal - found.coverage.met + len(self.lost_next_week(found)))
        changes = differences(self.before, found.schedule)
        return (
            self.floor * self.missing(found)
            + OFFER_ENDED * sum(shift not in found.schedule[n] for n, shift in self.on_offer)
            + self.person * len(self.disturbed(found.schedule))
            + self.taken * self.hours_taken(found)
            + self.added * sum(change.given for change in changes)
            + WITHIN_ALLOWANCE * lost
            + self.beyond * max(0, lost - self.allowance)
            + self.shortfall * max(0, found.shortfall_slots - self.usual_shortfall)
        )


def prices(published: WeekToRepair, found: Audit, floors: Floors) -> Prices:
    """Sets a repair's prices. `found` is the published schedule in today's week, unworkable shifts included."""
    met, total = found.coverage
    slot = TARGET * max(1.0, met / max(1, sum(map(len, found.worked))))
    return Prices(
        published.schedule,
        floors,
        excused=frozenset(breach.tutor for breach in found.breaches if breach.tutor is not None),
        protected=published.protected,
        goal=max(met, int(published.coverage * total + 0.5) - total // 1000),  # the share was stored to a thousandth
        allowance=int(ALLOWANCE * total),
        usual_shortfall=found.shortfall_slots,
        person=round(PERSON * slot * found.week.calendar.per_hour),
        taken=round(HOUR_TAKEN * slot),
        added=round(HOUR_ADDED * slot),
        shortfall=round(BEYOND_ALLOWANCE * found.week.shortfall_weight),
        tail_targets=tail_targets(found.week),
        on_offer=published.on_offer,
    )
