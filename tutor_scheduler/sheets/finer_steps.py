"""Works out what tutors would offer under another Time step."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from ..solver.calendar import STEPS, Calendar, spans
from .inputs.time_off import hours_off
from .read_week import Reading

MOST_LOST = 1 / 20  # of what any one tutor offers


def hours_gained(reading: Reading) -> dict[int, float]:
    """Gives the offered hours that each finer step would add, if it adds more than the step before it."""

    @cache
    def total(step: int) -> float:
        calendar = replace(reading.week.calendar, step=step)
        return calendar.to_hours(sum(map(len, _slots_offered(reading, calendar))))

    now, gained = reading.week.calendar.step, dict[int, float]()
    if total(min(STEPS)) == total(now):  # as with most teams, and each step takes as long as reading them did
        return gained
    for step in (step for step in STEPS if step < now):
        if (gain := total(step) - total(now)) > max(gained.values(), default=0):
            gained[step] = gain
    return gained


def loses_little(reading: Reading, step: int) -> bool:
    """Says whether everybody keeps nearly all their hours under a step.

    Stretches of under an hour do not count, since a class's 09:00-09:50 is more likely to stand for the whole hour.
    """
    pairs = zip(_hours_offered(reading, step), _hours_offered(reading, min(STEPS), shortest=1), strict=True)
    return all(kept >= (1 - MOST_LOST) * most for kept, most in pairs)


def _slots_offered(reading: Reading, calendar: Calendar) -> Iterator[frozenset[int]]:
    for person, offer in reading.availability.by_person.items():
        slots = offer.available if calendar == reading.week.calendar else offer.offered_in(calendar)
        yield slots - hours_off(reading.absences.get(person, []), calendar)


def _hours_offered(reading: Reading, step: int, shortest: float = 0) -> list[float]:
    """Gives the hours of each person who answered, less time off, in stretches of at least `shortest` hours."""
    calendar, found = replace(reading.week.calendar, step=step), []
    for slots in _slots_offered(reading, calendar):
        lengths = (calendar.to_hours(stretch.length) for stretch in spans(slots))
        found.append(sum(length for length in lengths if length >= shortest))
    return found
