"""The audit's checks of one tutor's own rules. They look at hours alone, and share no check with the engines."""

from collections import Counter
from collections.abc import Iterator, Set
from itertools import pairwise
from typing import NamedTuple

from .calendar import DAYS, Calendar, Span, spans
from .english import count, figure
from .shift_rules import GAP, LONGEST, MAX_DAILY_HOURS, MAX_DAYS_IN_A_ROW, MAX_SHIFTS, REST, SHORTEST
from .week import SlotRules, Tutor, Week


class Breach(NamedTuple):
    """A break of a rule that no tier relaxes."""

    rule: str
    message: str
    tutor: int | None = None
    span: Span | None = None


def personal_breaches(week: Week, tutor: Tutor, shifts: tuple[Span, ...]) -> Iterator[Breach]:
    """Finds one tutor's breaches, worded to follow their name. Hours kept from the record are not judged again."""
    tail = week.tail_of(shifts)
    hours = Counter(slot for shift in shifts for slot in shift.slots if slot not in tail)
    new = hours.keys() - week.kept_hours(tutor)
    yield from _hour_breaches(week, tutor, hours, new)
    rules, neighbouring = week.slot_rules(tutor), week.neighbouring_hours(tutor)
    new_tail, with_neighbours = set(tail) - neighbouring, hours.keys() | neighbouring | set(tail)
    for span in spans(slot for slot in new_tail if slot >= week.size + tutor.tail.longest):
        message = f"works {week.calendar.when(span)} of next week, beyond their availability or hours in it"
        yield Breach("availability", message, span=span)
    new |= new_tail
    yield from _shift_breaches(week, rules, spans(with_neighbours), new)
    if rules.max_daily_hours is not None:
        yield from _daily_hours(week.calendar, rules.max_daily_hours, with_neighbours, new)
    if rules.max_days_in_a_row:
        yield from _days_in_a_row(week.calendar, rules.max_days_in_a_row, with_neighbours, new)


def _hour_breaches(week: Week, tutor: Tutor, hours: Counter[int], new: set[int]) -> Iterator[Breach]:
    when, fixed = week.calendar.when, week.fixed_hours(tutor)
    pinned = {slot for slot in tutor.pinned if slot >= week.now}
    for span in spans(slot for slot in hours if not 0 <= slot < week.size):
        yield Breach("outside the week", f"works {when(span)} of another week", span=span)
    for span in spans(slot for slot, times in hours.items() if times > 1):
        yield Breach("overlap", f"has two shifts at once on {when(span)}", span=span)
    for span in spans(fixed - hours.keys()):
        yield Breach("fixed hours", f"is missing the pinned or already begun hours on {when(span)}", span=span)
    for span in spans(slot for slot in new - fixed if {slot - 1, slot + 1} & pinned):
        yield Breach("fixed hours", f"works {when(span)}, which makes a pinned shift longer than its pin", span=span)
    for span in spans(slot for slot in new if slot < week.now):
        yield Breach("fixed hours", f"is given hours that are already past, on {when(span)}", span=span)
    for span in spans(new - tutor.available - tutor.pinned):
        yield Breach("availability", f"is not available on {when(span)}", span=span)
    if new and week.calendar.to_hours(len(hours)) > tutor.max_hours:
        message = f"has {week.calendar.duration(len(hours))}, and their Max hours is {figure(tutor.max_hours)}"
        yield Breach("max hours", message)


def _shift_breaches(week: Week, rules: SlotRules, shifts: tuple[Span, ...], new: set[int]) -> Iterator[Breach]:
    """Judges the shifts that hold a `new` hour. One that runs from one week into the next is given whole."""
    when, in_hours = week.calendar.when, week.calendar.hours_figure
    judged = {shift for shift in shifts if not new.isdisjoint(shift.slots)}
    starts = [shift for shift in shifts if 0 <= shift.start < week.size]
    if len(starts) > rules.max_shifts and not judged.isdisjoint(starts):
        yield Breach(MAX_SHIFTS.name, f"has {count(len(starts), 'shift')}, and the most allowed is {rules.max_shifts}")
    for shift in sorted(judged):
        if shift.length > rules.longest:
            message = f"works {when(shift)}, longer than the longest shift of {in_hours(rules.longest)} hours"
            yield Breach(LONGEST.name, message, span=shift)
        counted = shift if week.crosses else Span(shift.start, min(shift.end, week.size))
        if shift.start >= 0 and counted.length < rules.shortest:
            message = f"works {when(counted)}, less than the shortest shift of {in_hours(rules.shortest)} hours"
            yield Breach(SHORTEST.name, message, span=shift)
    for first, second in pairwise(shifts):
        if second.start - first.start < rules.gap and not new.isdisjoint((first.start, second.start)):
            message = f"works {when(first)} and {when(second)}, which start less than {in_hours(rules.gap)} hours apart"
            yield Breach(GAP.name, message, span=second if second.start in new else first)
        if rules.rest and second.start - first.end < rules.rest and not new.isdisjoint((first.end - 1, second.start)):
            rest = in_hours(rules.rest)
            message = f"works {when(first)} and {when(second)}, with less than {rest} hours of rest between them"
            yield Breach(REST.name, message, span=second if second.start in new else first)


def _daily_hours(calendar: Calendar, most: int, hours: Set[int], new: set[int]) -> Iterator[Breach]:
    for day in map(calendar.day, range(len(DAYS))):
        worked = sum(slot in hours for slot in day.slots)
        if worked > most and not new.isdisjoint(day.slots):
            limit = f"{MAX_DAILY_HOURS.title} is {calendar.hours_figure(most)}"
            message = f"has {calendar.hours_figure(worked)} hours on {_date(calendar, day.start)}, and {limit}"
            yield Breach(MAX_DAILY_HOURS.name, message, span=day)


def _days_in_a_row(calendar: Calendar, most: int, hours: Set[int], new: set[int]) -> Iterator[Breach]:
    """Judges each run of days that has a day with only `new` hours."""
    settled = {calendar.day_of(slot) for slot in hours - new}
    for days in spans(map(calendar.day_of, hours)):
        if days.length > most and not settled.issuperset(range(*days)):
            run = Span(calendar.day(days.start).start, calendar.day(days.end - 1).end)
            dates = f"from {_date(calendar, run.start)} to {_date(calendar, run.end - 1)}"
            message = f"works {days.length} days in a row, {dates}, and {MAX_DAYS_IN_A_ROW.title} is {most}"
            yield Breach(MAX_DAYS_IN_A_ROW.name, message, span=run)


def _date(calendar: Calendar, slot: int) -> str:
    moment = calendar.time(slot)
    return f"{DAYS[moment.weekday()]} {moment.day} {moment:%B}"
