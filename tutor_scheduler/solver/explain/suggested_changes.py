"""Changes that a manager could make to the workbook, and the week as it would then be."""

from dataclasses import dataclass, replace
from statistics import median_high

from ..calendar import Span
from ..week import Tutor, Week


@dataclass(frozen=True)
class ExtraAvailability:
    """More availability for a tutor. An index past the last tutor is someone to hire."""

    tutor: int
    span: Span
    topics: frozenset[str] = frozenset()  # that they are needed for


@dataclass(frozen=True)
class HigherMaxTutors:
    """A higher Max tutors in one hour."""

    slot: int
    most: int


SuggestedChange = ExtraAvailability | HigherMaxTutors


def applied(week: Week, changes: tuple[SuggestedChange, ...]) -> Week:
    tutors = dict(enumerate(week.tutors))
    for extra in sorted(
        (change for change in changes if isinstance(change, ExtraAvailability)), key=lambda extra: extra.tutor
    ):
        tutor = tutors.get(extra.tutor) or new_tutor(week)
        tutor = replace(tutor, available=tutor.available | set(extra.span.slots), topics=tutor.topics | extra.topics)
        hired = extra.tutor >= len(week.tutors)
        offered = week.calendar.to_hours(len(tutor.available))
        tutors[extra.tutor] = replace(tutor, max_hours=offered) if hired else tutor
    return replace(week, tutors=tuple(tutors.values()), max_staff={**week.max_staff, **new_max_tutors(changes)})


def new_max_tutors(changes: tuple[SuggestedChange, ...]) -> dict[int, int]:
    """Gives the new Max tutors in each hour."""
    return dict(sorted((change.slot, change.most) for change in changes if isinstance(change, HigherMaxTutors)))


def new_tutor(week: Week) -> Tutor:
    """Makes up a hire, who is paid the team's middle rate and promised no hours."""
    rate = median_high([tutor.rate for tutor in week.tutors] or [0])
    return Tutor("", "", rate, min_hours=0, max_hours=week.hours, topics=frozenset(), available=frozenset())
