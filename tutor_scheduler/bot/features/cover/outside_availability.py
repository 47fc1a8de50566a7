"""Finds a few tutors who may be asked to take hours that they did not offer. It is a favour, so it is asked rarely."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime
from zoneinfo import ZoneInfo

from ....sheets.inputs.time_off import TimeOffState
from ....sheets.inputs.tutors import Person
from ....sheets.record.cover_requests import CoverRequest
from ....sheets.record.shifts import Shift
from ....solver.calendar import WEEK
from ....solver.week import Tutor, Week
from ...workflow.change_shifts import review_change
from ...workflow.current_shifts import CurrentShifts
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
    lately = asked_lately(current.record.covers.all, case.now)
    free = set(range(len(current.roster.active)))
    missing: Counter[int] = Counter()
    for reading in case.readings:
        week, span = reading.week, cover.shift.span(reading.week.calendar)
        free &= set(current.baseline(reading).free_for(span, outside_availability=True))
        free = {n for n in free if week.tutors[n].available}
        slots = set(span.slots).intersection(range(week.size))
        missing.update({n: len(slots - week.tutors[n].available) for n in free})
    people, away = current.roster.active, away_for(current, cover.shift)
    in_order = sorted((n for n in free if missing[n]), key=lambda n: (lately[people[n].key], missing[n], n))
    return [
        person
        for person in (people[n] for n in in_order)
        if person.key not in cover.asked and person.key not in away and lately[person.key] < EACH_TUTOR
    ]


def asked_lately(covers: Iterable[CoverRequest], now: datetime) -> Counter[str]:
    """Counts the requests of the last seven days about which each tutor was asked outside their availability."""
    return Counter(key for cover in covers if cover.opened > now - WEEK for key in cover.asked_outside)


def away_for(current: CurrentShifts, shift: Shift) -> set[str]:
    """Gives those who have time off just now, or have asked for it during the shift."""
    return {
        off.person.key
        for off in current.weeks.time_off_rows.values()
        if (off.state.is_in_force and off.start <= current.now < off.end)
        or (off.state == TimeOffState.PENDING and off.overlaps(shift.start, shift.end))
    }


def _is_a_decent_time(case: CoverCase, person: Person, zone: ZoneInfo) -> bool:
    """Says whether a tutor is likely to be up both during the shift and at this moment."""
    week, shift = case.readings[0].week, case.cover.shift
    during = [week.calendar.time(slot) for slot in shift.span(week.calendar).slots]
    tutor = week.tutors[case.current.roster.active.index(person)]
    return {moment.astimezone(zone).hour for moment in (case.now, *during)} <= waking_hours(week, tutor, zone)


def waking_hours(week: Week, tutor: Tutor, zone: ZoneInfo) -> set[int]:
    """Gives the hours on a tutor's own clock that are daytime, or that they offer on some day."""
    return {*DAYTIME, *(week.calendar.time(slot).astimezone(zone).hour for slot in tutor.available)}
