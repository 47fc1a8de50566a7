"""Runs a schedule's last shifts on into next week, beyond the least tail that the engines give them.

A next week that is published will not be planned again, and would be left without the end of the night. One that is not
may still change a tail, but its tutor would hear of that every week if tails were always the least.
"""

from collections import Counter
from dataclasses import replace

from .audit import Audit
from .breaches import personal_breaches
from .calendar import Span
from .crossing import STAFFING
from .week import Tutor, Week


def with_longer_tails(found: Audit) -> Audit:
    """Lengthens each new shift at the week's end, for as long as next week lacks its tutor and every rule holds.

    Until next week is published, a tutor runs on only as far as they do at the start of this week.
    """
    week, room = found.week, found.week.room_next_week
    if not room.lacking:
        return found
    lacking, staff, pay = Counter(room.lacking), Counter[int](), 0

    def take(tutor: Tutor, slot: int) -> None:
        nonlocal pay
        lacking.subtract((topic, slot) for topic in (*tutor.topics, STAFFING))
        staff[slot] += 1
        pay += tutor.rate

    def has_use_for(tutor: Tutor, slot: int) -> bool:
        has_room = slot not in room.tutors or staff[slot] < room.tutors[slot]
        has_pay = room.pay is None or pay + tutor.rate <= room.pay
        return has_room and has_pay and any(lacking[topic, slot] > 0 for topic in (*tutor.topics, STAFFING))

    for tutor, shifts in zip(week.tutors, found.schedule, strict=True):
        for slot in set(week.tail_of(shifts)) - week.neighbouring_hours(tutor):
            take(tutor, slot)
    schedule = list(found.schedule)
    for n, tutor in enumerate(week.tutors):
        if week.size - 1 in found.worked[n] and may_get_new_tail(week, tutor):
            end = week.size + (tutor.tail.longest if room.is_published else _as_at_the_start(week, schedule[n][0]))
            for slot in range(schedule[n][-1].end, end):
                if not (has_use_for(tutor, slot) and (longer := _longer(week, tutor, schedule[n]))):
                    break
                schedule[n] = longer
                take(tutor, slot)
    return replace(found, schedule=tuple(schedule))


def may_get_new_tail(week: Week, tutor: Tutor) -> bool:
    """Says whether a tutor's shift at the week's end would be neither fixed, nor one that is published to end there."""
    last = week.size - 1
    return last not in week.fixed_hours(tutor) and (last not in tutor.recorded or tutor.tail.published > 0)


def _as_at_the_start(week: Week, first_shift: Span) -> int:
    """Gives the tail that ends at the same time on the clock as a shift from the week's first midnight, or else 0."""
    return len(week.calendar.following.same_times(week.calendar, first_shift.slots)) if first_shift.start == 0 else 0


def _longer(week: Week, tutor: Tutor, shifts: tuple[Span, ...]) -> tuple[Span, ...] | None:
    """Adds a slot to a tutor's last shift, unless that breaks a rule or joins it to a shift of next week."""
    *earlier, (start, end) = shifts
    longer = (*earlier, Span(start, end + 1))
    joins = not week.neighbouring_hours(tutor).isdisjoint((end, end + 1))
    return None if joins or any(personal_breaches(week, tutor, longer)) else longer
