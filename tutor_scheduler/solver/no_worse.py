"""Tells whether a tutor's breach after a change is one that they already had, and no worse."""

from collections.abc import Set
from itertools import pairwise

from .breaches import Breach
from .calendar import Span, spans
from .shift_rules import GAP, LONGEST, MAX_DAILY_HOURS, MAX_DAYS_IN_A_ROW, MAX_SHIFTS, REST, SHORTEST
from .week import Week


def is_no_worse(week: Week, new: Breach, new_hours: Set[int], old: Breach, old_hours: Set[int]) -> bool:
    """Compares two breaches of one tutor, each beside the hours that make it.

    If the rule sets a figure, the new one must be about the same time and no further from it. If not, as with
    availability, it must lie within the old one's hours.
    """
    if new.rule != old.rule:
        return False
    if new.message == old.message:
        return True
    if new.span and old.span and not (new.span.start < old.span.end and old.span.start < new.span.end):
        return False
    now, before = _extent(week, new, new_hours), _extent(week, old, old_hours)
    if now is not None and before is not None:
        return now <= before
    return bool(new.span and old.span and old.span.start <= new.span.start and new.span.end <= old.span.end)


def _extent(week: Week, breach: Breach, hours: Set[int]) -> int | None:
    """Measures what a breach's rule limits, so that more is worse. Gives None for a rule that sets no figure."""
    span, shifts = breach.span or Span(0, week.size), spans(hours)
    pairs = [pair for pair in pairwise(shifts) if span in pair]
    worked = sum(slot in hours for slot in span.slots)
    return {
        "max hours": worked,
        MAX_DAILY_HOURS.name: worked,
        MAX_SHIFTS.name: sum(shift.start in span.slots for shift in shifts),
        MAX_DAYS_IN_A_ROW.name: week.calendar.day_of(span.end - 1) - week.calendar.day_of(span.start),
        LONGEST.name: span.length,
        SHORTEST.name: -span.length,
        GAP.name: max((first.start - second.start for first, second in pairs), default=None),
        REST.name: max((first.end - second.start for first, second in pairs), default=None),
    }.get(breach.rule)
