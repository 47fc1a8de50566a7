"""Runs a new schedule's last shifts on into the gaps of a next week that is already published.

The engines give a shift the least tail that makes it long enough, for next week to lengthen when it is planned. One
that is published will not be planned again, so a repair would otherwise leave it without the end of the night.
"""

from collections import Counter
from dataclasses import replace

from .audit import Audit
from .breaches import personal_breaches
from .calendar import Span
from .crossing import STAFFING
from .week import Tutor, Week


def with_longer_tails(found: Audit) -> Audit:
    """Lengthens each new shift at the week's end, for as long as next week lacks its tutor and every rule holds."""
    week, room = found.week, found.week.room_next_week
    if not (room.is_published and room.lacking):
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
            while has_use_for(tutor, slot := schedule[n][-1].end) and (longer := _longer(week, tutor, schedule[n])):
                schedule[n] = longer
                take(tutor, slot)
    return replace(found, schedule=tuple(schedule))


def may_get_new_tail(week: Week, tutor: Tutor) -> bool:
    """Says whether a tutor's shift at the week's end would be neither fixed, nor one that is published to end there."""
    last = week.size - 1
    return last not in week.fixed_hours(tutor) and (last not in tutor.recorded or tutor.tail.published > 0)


def _longer(week: Week, tutor: Tutor, shifts: tuple[Span, ...]) -> tuple[Span, ...] | None:
    """Adds a slot to a tutor's last shift, unless that breaks a rule or joins it to a shift of next week."""
    *earlier, (start, end) = shifts
    longer = (*earlier, Span(start, end + 1))
    joins = not week.neighbouring_hours(tutor).isdisjoint((end, end + 1))
    return None if joins or any(personal_breaches(week, tutor, longer)) else longer
