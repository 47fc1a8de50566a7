"""Works out from the record each tutor's last week, usual week and recent turns. See docs/fairness.md."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ...solver.calendar import Calendar, Span, TurnKind, slots_of
from ..inputs.tutors import Person
from .carried_over import Carried, CarriedOver
from .cover_requests import CoverRequests
from .published import PublishedShifts

WEEKS_BACK = 6  # the longest break after which tutors still get their usual shifts
FADING = 0.75  # what a turn counts for with each further week

Hours = dict[Person, frozenset[int]]  # for each active tutor


@dataclass(frozen=True)
class EarlierWeeks:
    published: PublishedShifts
    covers: CoverRequests
    carried_over: CarriedOver

    def latest_before(self, calendar: Calendar) -> Calendar | None:
        """Finds the latest published week before this one."""
        for _ in range(WEEKS_BACK):
            calendar = calendar.previous
            if self.published.includes(calendar):
                return calendar
        return None

    def worked(self, calendar: Calendar) -> Hours:
        schedule, _ = self.published.shifts.schedule(calendar, self.published.roster)
        return self.by_person(schedule)

    def by_person(self, schedule: Iterable[Iterable[Span]]) -> Hours:
        pairs = zip(self.published.roster.active, schedule, strict=True)
        return {person: frozenset(slots_of(shifts)) for person, shifts in pairs}

    def before_hand_overs(self, calendar: Calendar, hours: Hours) -> Hours:
        """Gives each shift that was handed over back to its first tutor, and takes out each open shift."""
        roster, hours = self.published.roster, dict(hours)
        for hand_over in reversed(self.covers.hand_overs):
            giver, taker = roster.one(hand_over.shift.tutor), roster.one(hand_over.taker)
            if (part := hand_over.shift.within(calendar)) and taker in hours:
                moved = hours[taker].intersection(part.span(calendar).slots)
                if giver in hours or not hand_over.shift.tutor:
                    hours[taker] -= moved
                if giver in hours:
                    hours[giver] |= moved
        return hours

    def usual(self, calendar: Calendar) -> Hours:
        """Gives a published week without its one-off changes. Edits by hand are not among those."""
        carried = self.carried_over.of_week(calendar)
        planned = self.before_hand_overs(calendar, self.worked(calendar))
        rows = {person: carried.get(person, Carried()) for person in planned}
        return {person: (hours - rows[person].extra) | rows[person].missed for person, hours in planned.items()}

    def recent_turns(self, calendar: Calendar, kind: TurnKind) -> Mapping[Person, float]:
        """Gives the hours of a kind that tutors worked before a week. Each older week counts for less."""
        if (latest := self.latest_before(calendar)) is None:
            return {}
        carried = self.carried_over.of_week(latest)
        stored = {person: own.turns[kind] for person, own in carried.items() if kind in own.turns}
        older, slots = stored or self.recent_turns(latest, kind), frozenset().union(*latest.turns(kind))
        hours = {person: latest.to_hours(len(own & slots)) for person, own in self.worked(latest).items()}
        return {person: FADING * older.get(person, 0) + own for person, own in hours.items()}
