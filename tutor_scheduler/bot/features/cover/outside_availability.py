"""Finds a few tutors who may be asked to take hours that they did not offer. It is a favour, so it is asked rarely."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from zoneinfo import ZoneInfo

from ....sheets.inputs.time_off import TimeOffState
from ....sheets.inputs.tutors import Person
from ....solver.calendar import WEEK
from ...workflow.change_shifts import review_change
from .case import CoverCase, Reachable, for_a_manager

EACH_ROUND, EACH_REQUEST = 3, 6  # tutors asked
EACH_TUTOR = 2  # requests in seven days
DAYTIME = range(8, 22)  # hours on a tutor's own clock


def unavailable_takers(case: CoverCase, reachable: Reachable, *, even_with_a_manager: bool) -> list[str]:
    """Gives the next tutors to ask who have no shift or time off then, and would break no other rule.

    Those who would need a manager's approval are asked only `even_with_a_manager`, and if nobody else is left.
    """
    cover = case.cover
    wanted = min(EACH_ROUND, EACH_REQUEST - len(cover.asked_outside))
    found, with_a_manager = [], []
    for person in may_be_asked(case, reachable):
        review = review_change(case.current, replace(cover, asked_outside=(person.key,)).change(person.key))
        if review.is_legal and for_a_manager(review):
            with_a_manager.append(person.key)
        elif review.is_legal:
            found.append(person.key)
        if len(found) == wanted:
            break
    if found or not even_with_a_manager:
        return found
    return with_a_manager[:wanted]


def may_be_asked(case: CoverCase, reachable: Reachable) -> Iterator[Person]:
    """Yields those whom it would be decent to ask just now, before their rules are looked at."""
    if len(case.cover.asked_outside) < EACH_REQUEST:
        for person in _likeliest_first(case):
            if (zone := reachable(person)) and _is_a_decent_time(case, person, zone):
                yield person


def _likeliest_first(case: CoverCase) -> list[Person]:
    """Lists who is free but not available: first those who were asked least lately, then those who offered most of it.

    Anyone who offered no hours at all that week is taken to be away.
    """
    current, cover = case.current, case.cover
    lately = Counter(
        key for other in current.record.covers.all if other.opened > case.now - WEEK for key in other.asked_outside
    )
    free = set(range(len(current.roster.active)))
    missing: Counter[int] = Counter()
    for reading in case.readings:
        week, span = reading.week, cover.shift.span(reading.week.calendar)
        free &= set(current.baseline(reading).free_for(span, outside_availability=True))
        free = {n for n in free if week.tutors[n].available}
        slots = set(span.slots).intersection(range(week.size))
        missing.update({n: len(slots - week.tutors[n].available) for n in free})
    people, away = current.roster.active, _away(case)
    in_order = sorted((n for n in free if missing[n]), key=lambda n: (lately[people[n].key], missing[n], n))
    return [
        person
        for person in (people[n] for n in in_order)
        if person.key not in cover.asked and person.key not in away and lately[person.key] < EACH_TUTOR
    ]


def _away(case: CoverCase) -> set[str]:
    """Gives those who have time off just now, or have asked for it during the shift."""
    shift = case.cover.shift
    return {
        off.person.key
        for off in case.current.weeks.time_off_rows.values()
        if (off.state.is_in_force and off.start <= case.now < off.end)
        or (off.state == TimeOffState.PENDING and off.overlaps(shift.start, shift.end))
    }


def _is_a_decent_time(case: CoverCase, person: Person, zone: ZoneInfo) -> bool:
    """Says whether both the shift and this moment are in a tutor's daytime, or at hours that they offer on some day."""

    def hours(moments: Sequence[datetime]) -> set[int]:
        return {moment.astimezone(zone).hour for moment in moments}

    week, shift = case.readings[0].week, case.cover.shift
    during = [week.calendar.time(slot) for slot in shift.span(week.calendar).slots]
    if not (at_night := hours([case.now, *during]).difference(DAYTIME)):
        return True
    tutor = week.tutors[case.current.roster.active.index(person)]
    return at_night <= hours([week.calendar.time(slot) for slot in tutor.available])
