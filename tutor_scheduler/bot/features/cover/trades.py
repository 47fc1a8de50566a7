"""Finds the swaps that would rid a tutor of a shift, and break no rule, minimum or budget."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime
from hashlib import sha256
from itertools import islice

from ....sheets.inputs.tutors import Person
from ....sheets.record.cover_requests import CoverRequest, CoverState
from ....sheets.record.shifts import Shift
from ...workflow.change_shifts import ChangeReview, review_change
from ...workflow.published_weeks import PublishedWeeks
from .case import CoverCase, Reachable, for_a_manager
from .outside_availability import may_be_asked

MOST_SHOWN = 3
MOST_ASKED = 6  # swaps that one request may propose
MOST_COMPARED = 20  # so that a team of a thousand takes no longer than one of a hundred
MOST_TRIED_OUTSIDE = 100  # likewise


def trades(case: CoverCase, reachable: Reachable, *, outside_availability: bool = True) -> list[Shift]:
    """Gives a few shifts of the same week, each another tutor's, that the owner could take in return.

    First come the tutors to whom a plain hand-over would break someone's hours, a minimum or the budget. Those who
    are not available are tried last of all: if nobody who has been asked could finish it without a manager.
    """
    cover = case.cover
    if case.has_errors or cover.state != CoverState.OPEN or not cover.shift.tutor:
        return []

    def is_plain_enough(returned: Shift) -> bool:
        plain = review_change(case.current, cover.change(returned.tutor))
        return plain.is_legal and not plain.concerns

    def needs_no_manager(taker: str) -> bool:
        review = review_change(case.current, cover.change(taker))
        return review.is_legal and not for_a_manager(review)

    reading, people = case.readings[0], case.current.roster.active
    available = (people[n] for n in case.current.baseline(reading).free_for(cover.shift.span(reading.week.calendar)))
    found = list(islice(_best_with_each(case, filter(reachable, available)), MOST_COMPARED))
    if outside_availability and not found and not any(map(needs_no_manager, cover.candidates)):
        unavailable = islice(may_be_asked(case, reachable), MOST_TRIED_OUTSIDE)
        found = list(islice(_best_with_each(case, unavailable), MOST_SHOWN))
    found.sort(key=lambda each: _cost(cover, *each))
    in_order = sorted((returned for returned, _ in found), key=is_plain_enough)
    return in_order[: max(0, min(MOST_SHOWN, MOST_ASKED - len(cover.in_return)))]


def best_swap_with(case: CoverCase, person: Person) -> list[Shift]:
    """Gives the best swap with one tutor, if there is one."""
    return [returned for returned, _ in _best_with_each(case, [person])]


def review_swap(case: CoverCase, returned: Shift) -> ChangeReview | None:
    """Judges a swap for one shift, and gives None unless it could finish with no manager."""
    if not case.can_be_returned(returned):
        return None
    review = review_change(case.current, with_swap(case, returned).change(returned.tutor))
    return review if review.is_legal and not for_a_manager(review) else None


def with_swap(case: CoverCase, returned: Shift) -> CoverRequest:
    """Gives the request with a tutor asked to swap, in the place of any swap that they were asked before."""
    cover, tutor = case.cover, returned.tutor
    others_outside = tuple(key for key in cover.asked_outside if key != tutor)
    return replace(
        cover,
        asked=cover.asked if tutor in cover.asked else (*cover.asked, tutor),
        asked_outside=others_outside if case.is_available(tutor) else (*others_outside, tutor),
        in_return=(*without_swap(cover, tutor).in_return, returned),
    )


def without_swap(cover: CoverRequest, tutor: str) -> CoverRequest:
    return replace(cover, in_return=tuple(shift for shift in cover.in_return if shift.tutor != tutor))


def swap_token(returned: Shift) -> str:
    """Lets a button stand for exactly the shift that was shown as coming in return."""
    facts = f"{returned.tutor} {returned.start.timestamp()} {returned.end.timestamp()}"
    return "s" + sha256(facts.encode()).hexdigest()[:10]


def shift_with_token(weeks: PublishedWeeks, token: str) -> Shift | None:
    shifts = (shift._replace(tutor=person.key) for person, own in weeks.by_person.items() for shift in own)
    return next((shift for shift in shifts if swap_token(shift) == token), None)


def still_stands(weeks: PublishedWeeks, returned: Shift, now: datetime) -> bool:
    """Says whether a shift that would come in return is still ahead, and still its tutor's, as far as `weeks` knows."""
    person = weeks.roster.one(returned.tutor)
    return person is not None and any(own[1:] == returned[1:] for own in weeks.shifts_ahead(person, now))


def _best_with_each(case: CoverCase, tutors: Iterable[Person]) -> Iterator[tuple[Shift, ChangeReview]]:
    """Yields the best swap with each tutor who has one."""
    current, cover, reading = case.current, case.cover, case.readings[0]
    calendar, people = reading.week.calendar, current.roster.active
    owner = current.roster.one(cover.shift.tutor)
    if owner is None or not owner.active:
        return
    owners_hours = reading.week.tutors[people.index(owner)].available

    def suiting_the_owner(person: Person) -> Iterator[Shift]:
        for shift in current.of(person.key, cover.shift):
            this_week = shift.within(calendar)
            if this_week and owners_hours.issuperset(this_week.span(calendar).slots):
                yield shift._replace(tutor=person.key)

    for person in tutors:
        if person.key in cover.declined or cover.return_from(person.key):
            continue
        if swaps := [(each, review) for each in suiting_the_owner(person) if (review := review_swap(case, each))]:
            yield min(swaps, key=lambda swap: _cost(cover, *swap))


def _cost(cover: CoverRequest, returned: Shift, review: ChangeReview) -> tuple[int, float, int]:
    """Ranks a swap: by the minimums that it misses, by how uneven it is, and then by the targets that it loses."""
    uneven = abs((returned.end - returned.start) - (cover.shift.end - cover.shift.start))
    return review.harm.under_minimums, uneven.total_seconds(), review.harm.targets_lost
