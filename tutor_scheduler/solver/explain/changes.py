"""Changes that a manager could make to the workbook, and the week as it would then be."""

from dataclasses import dataclass, replace
from statistics import median_high

from ..calendar import Span
from ..week import Tutor, Week


@dataclass(frozen=True)
class Offer:
    """More availability for a tutor. An index past the last tutor is someone to hire."""

    tutor: int
    span: Span
    topics: frozenset[str] = frozenset()  # that they are needed for


@dataclass(frozen=True)
class Room:
    """A higher Max tutors in one hour."""

    slot: int
    most: int


Change = Offer | Room


def applied(week: Week, changes: tuple[Change, ...]) -> Week:
    tutors = dict(enumerate(week.tutors))
    for offer in sorted((change for change in changes if isinstance(change, Offer)), key=lambda offer: offer.tutor):
        tutor = tutors.get(offer.tutor) or new_tutor(week)
        tutor = replace(tutor, available=tutor.available | set(offer.span.slots), topics=tutor.topics | offer.topics)
        hired = offer.tutor >= len(week.tutors)
        tutors[offer.tutor] = replace(tutor, max_hours=len(tutor.available)) if hired else tutor
    return replace(week, tutors=tuple(tutors.values()), max_staff={**week.max_staff, **raised(changes)})


def raised(changes: tuple[Change, ...]) -> dict[int, int]:
    """The new Max tutors in each hour."""
    return dict(sorted((change.slot, change.most) for change in changes if isinstance(change, Room)))


def new_tutor(week: Week) -> Tutor:
    """Paid the team's middle rate, and promised no hours."""
    rate = median_high([tutor.rate for tutor in week.tutors] or [0])
    return Tutor("", "", rate, 0, week.size, frozenset(), frozenset())
