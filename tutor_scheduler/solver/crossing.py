"""Works out how far each tutor's last shift may run into next week. See docs/calendar.md.

The engines plan one week, and its tails cost them nothing. So what next week can bear, and has a use for, is settled
here beforehand.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import takewhile
from math import inf

from .breaches import personal_breaches
from .calendar import Span, spans
from .week import Room, Tail, TopicHour, Tutor, Week

STAFFING = ""  # stands for Min tutors among the topics


def crossing(week: Week, following: Week, *, is_following_published: bool) -> Week:
    """Gives the week with shifts that may cross into the following one, which has the same tutors."""
    week = replace(week, crosses=True)
    tutors = [
        _with_tail(week, tutor, following, later, may_stay=is_following_published and not _yields_to_pin(week, tutor))
        for tutor, later in zip(week.tutors, following.tutors, strict=True)
    ]
    planned = [_planned_next_week(week, tutor) for tutor in tutors]
    staff = Counter(slot for hours in planned for slot in hours)
    spent = sum(later.rate * len(hours) for later, hours in zip(following.tutors, planned, strict=True))
    wanted = _still_wanted(following, planned)
    reach = max(tutor.tail.longest for tutor in tutors)
    room = Room(
        tutors={week.size + slot: max(0, most - staff[slot]) for slot, most in following.max_staff.items()},
        pay=None if following.most_pay is None else max(0, following.most_pay - spent),
        lacking={(topic, week.size + slot): count for (topic, slot), count in wanted.items() if slot < reach},
        is_published=is_following_published,
    )
    week = replace(week, tutors=tuple(tutors), room_next_week=room)
    return _with_tails_allotted(week, wanted)


def _planned_next_week(week: Week, tutor: Tutor) -> set[int]:
    """Gives the hours that a tutor is sure to work next week, as its slots."""
    return {slot - week.size for slot in week.neighbouring_hours(tutor) if slot >= week.size}


def _leading(slots: range, holds: Callable[[int], bool]) -> int:
    """Counts the slots before the first of which something does not hold."""
    return len(list(takewhile(holds, slots)))


def _published_crossing(week: Week, tutor: Tutor) -> Span | None:
    return next((shift for shift in spans(tutor.recorded) if shift.start < week.size < shift.end), None)


def _yields_to_pin(week: Week, tutor: Tutor) -> bool:
    """Says whether a pin stands in the way of a tutor's published crossing shift: their own, or one for its place."""
    if not (shift := _published_crossing(week, tutor)):
        return False
    if tutor.pinned:
        fixed = spans(week.fixed_hours(tutor))
        if not tutor.pinned.isdisjoint(shift.slots) or any(personal_breaches(week, tutor, fixed)):
            return True
    pinned = {slot for other in week.tutors for slot in other.pinned.intersection(shift.slots)}
    if not (limited := pinned.intersection(week.max_staff)):
        return False
    staff = Counter(slot for other in week.tutors for slot in limited & week.fixed_hours(other))
    return any(staff[slot] > week.max_staff[slot] for slot in limited)


def _with_tail(week: Week, tutor: Tutor, following: Week, later: Tutor, *, may_stay: bool) -> Tutor:
    """Finds a tutor's longest tail. Their published one leaves `recorded`, unless it has to stay."""
    can_work = following.open_hours(later) | later.pinned
    offered = _leading(range(week.slot_rules(tutor).longest - 1), can_work.__contains__)
    published = 0
    if shift := _published_crossing(week, tutor):
        workable = week.open_hours(tutor) | tutor.pinned | {week.size + slot for slot in can_work}
        ahead = range(max(week.now, shift.start), shift.end)
        lost = ahead.start + _leading(ahead, workable.__contains__)
        stays = shift.start < week.now or (may_stay and lost == shift.end)
        first_open = max(week.size, lost) if stays else week.size
        tutor = replace(tutor, recorded=tutor.recorded.difference(range(first_open, shift.end)))
        published = 0 if stays else shift.end - week.size
    planned, rules = _planned_next_week(week, tutor), following.slot_rules(later)
    on_first_day = len(planned.intersection(following.calendar.day(0).slots))
    left = min(rules.max_slots - len(planned), (rules.max_daily_hours or following.size) - on_first_day)
    return replace(tutor, tail=Tail(longest=max(0, min(offered, left)), published=published))


def _still_wanted(following: Week, planned: Sequence[set[int]]) -> Counter[TopicHour]:
    """Counts the tutors that each topic lacks in each hour of next week."""
    pairs = zip(following.tutors, planned, strict=True)
    on = Counter((topic, slot) for tutor, hours in pairs for topic in (*tutor.topics, STAFFING) for slot in hours)
    return _wanted(following) - on


def _wanted(week: Week) -> Counter[TopicHour]:
    staffing = {(STAFFING, slot): least for slot, least in week.min_staff.items()}
    return Counter(week.targets) | Counter(week.minimums) | Counter(staffing)


def _with_tails_allotted(week: Week, wanted: Counter[TopicHour]) -> Week:
    """Shares out next week's room, pay and demand, so that any of the tails may be used together.

    Every shift that crosses works the week's last slot. So what is no scarcer after that slot needs no sharing.
    """
    last, room = week.size - 1, week.room_next_week
    fixed_at_last = sum(last in week.fixed_hours(tutor) for tutor in week.tutors)
    most_crossing = week.max_staff.get(last, inf) - fixed_at_last
    places = {slot - week.size: free for slot, free in room.tutors.items() if free < most_crossing}
    pay_left = inf if room.pay is None else room.pay
    wanted_at_last = {topic: count for (topic, slot), count in _wanted(week).items() if slot == last}
    dropping = {key for key, count in wanted.items() if count < wanted_at_last.get(key[0], 0)}

    def turn(n: int) -> tuple[bool, int, int]:
        tutor = week.tutors[n]
        return not tutor.tail.published, -sum(wanted[topic, 0] > 0 for topic in tutor.topics), tutor.rate

    tutors = list(week.tutors)
    for n in sorted(range(len(tutors)), key=turn):
        tutor = tutors[n]
        affordable = range(_useful_tail(week, tutor, wanted))
        if tutor.rate and room.pay is not None:
            affordable = affordable[: int(pay_left // tutor.rate)]
        allotted = _leading(affordable, lambda slot: places.get(slot, inf) > 0)
        if allotted + _offered_at_end(week, tutor) < week.slot_rules(tutor).shortest:
            continue
        tutors[n] = replace(tutor, tail=tutor.tail._replace(allotted=allotted))
        pay_left -= tutor.rate * allotted
        places.update({slot: places[slot] - 1 for slot in range(allotted) if slot in places})
        wanted.subtract(dropping.intersection((t, slot) for t in (*tutor.topics, STAFFING) for slot in range(allotted)))
    return replace(week, tutors=tuple(tutors))


def _offered_at_end(week: Week, tutor: Tutor) -> int:
    """Counts the open slots in a row with which a tutor's week ends."""
    free = week.open_hours(tutor) - week.fixed_hours(tutor)
    return _leading(range(week.size - 1, -1, -1), free.__contains__)


def _useful_tail(week: Week, tutor: Tutor, wanted: Counter[TopicHour]) -> int:
    """Gives the tail that next week has a use for, or without which the tutor could not work the week's last hours."""
    before = _offered_at_end(week, tutor)
    if not before or not week.slot_rules(tutor).max_slots:
        return 0
    shortest, topics = week.slot_rules(tutor).shortest, (*tutor.topics, STAFFING)
    useful = _leading(range(shortest - 1), lambda slot: any(wanted[topic, slot] > 0 for topic in topics))
    return min(tutor.tail.longest, max(useful, shortest - before, tutor.tail.published))
