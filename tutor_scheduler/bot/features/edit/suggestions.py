"""Finds the tutors and the times that an edit could have without breaking a rule, best first."""

from collections.abc import Iterable
from dataclasses import replace

from ....sheets.inputs.tutors import Person
from ....sheets.record.shifts import Shift
from ....solver.calendar import HOUR
from ....solver.shift_change import Harm
from ...workflow.change_shifts import free_for, review_change
from .editable import Editable, moved
from .state import Edit

MOST_ON_SAME_DAY = 3


def best_tutors(editable: Editable, edit: Edit, new: Shift) -> list[Person]:
    """Lists the others who could work the new hours."""
    owner = edit.old and edit.old.tutor
    free = {person.key: person for person in free_for(editable.current, new) if person.key != owner}
    harms = _legal(editable, edit, (new._replace(tutor=key) for key in free), is_one_time=True)
    return [free[shift.tutor] for shift in sorted(harms, key=harms.__getitem__)]


def best_times(editable: Editable, edit: Edit, new: Shift) -> list[Shift]:
    """Lists other times at which the chosen tutor could work as long: a few that day, and one on each other day."""
    reading = editable.current.readings(new)[0]
    calendar = reading.week.calendar
    available = next((tutor.available for tutor in reading.week.tutors if tutor.key == new.tutor), frozenset())

    def is_worth_trying(shift: Shift) -> bool:
        """Keeps to whole hours from the present start, and to the edges of the tutor's availability."""
        span = shift.span(calendar)
        is_at_edge = not available.issuperset((span.start - 1, span.end))
        is_round = not (shift.start - new.start) % HOUR
        return shift not in edit.shifts and available.issuperset(span.slots) and (is_round or is_at_edge)

    found = []
    for day in (day for day in editable.days if 0 <= (day - calendar.first_day).days < len(calendar.weekdays)):
        usual = editable.same_time_on(day, new.start)
        shifts = [*filter(is_worth_trying, (moved(new, start) for start in editable.starts_on(day)))]
        harms = _legal(editable, edit, shifts)
        ranks = {shift: (harm, abs(shift.start - usual)) for shift, harm in harms.items()}
        most = MOST_ON_SAME_DAY if day == editable.day_of(new.start) else 1
        found += [(harms[shift], shift) for shift in sorted(ranks, key=ranks.__getitem__)[:most]]
    return [shift for _, shift in sorted(found, key=lambda each: (each[0], abs(each[1].start - new.start)))]


def _legal(editable: Editable, edit: Edit, shifts: Iterable[Shift], *, is_one_time: bool = False) -> dict[Shift, Harm]:
    """Gives the harm of each new shift that breaks no rule, apart from any that taking away the old one does."""
    current = editable.current
    unavoidable = review_change(current, Edit(edit.old, None).change).breaches if edit.old else []
    harms = {}
    for shift in shifts:
        review = review_change(current, replace(edit, new=shift).change)
        if review.is_legal:
            harms[shift] = review.harm
        elif unavoidable and is_one_time:
            others = [breach for breach in review.breaches if breach not in unavoidable]
            if any(breach.tutor is None for breach in others):  # too many would be on, whoever took it
                break
            if not others:
                harms[shift] = review.harm
    return harms
