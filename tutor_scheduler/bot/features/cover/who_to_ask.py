"""Chooses whom to ask next about a request for cover."""

from dataclasses import replace

from ....sheets.record.cover_requests import CoverRequest
from ....solver.calendar import DAY
from ...workflow.change_shifts import takers
from .case import CoverCase, Reachable, for_a_manager
from .outside_availability import unavailable_takers

FIRST_ASKED = 3  # and each later round doubles the number asked


def asking_more(case: CoverCase, reachable: Reachable, *, outside_availability: bool = True) -> CoverRequest:
    """Gives the request with the next few who could take it. While the workbook has errors, there are none.

    Nor are there any while it is only for a colleague whom its owner named.

    Those who are available come first, and among them those who need no manager. A tutor's shift is also offered
    outside availability if none of them could take it without a manager, or in its last day if all have been asked.
    """
    cover = replace(case.cover, looked=case.now)
    if case.has_errors or cover.held_for:
        return cover
    needs_manager = {
        person.key: bool(for_a_manager(review, cover.cost_agreed))
        for person, review in takers(case.current, cover.shift).items()
        if person.key not in cover.declined and reachable(person)
    }
    unasked = sorted((key for key in needs_manager if key not in cover.asked), key=needs_manager.__getitem__)
    more = unasked[: max(FIRST_ASKED, len(cover.asked) - len(cover.asked_outside))]

    has_a_way = bool(cover.in_return) or not all(needs_manager.values())
    is_last_resort = not more and case.now >= cover.shift.start - DAY
    outside = []
    if outside_availability and (is_last_resort or not has_a_way):
        outside = unavailable_takers(case, reachable, even_with_a_manager=is_last_resort or not needs_manager)
    return replace(cover, asked=(*cover.asked, *more, *outside), asked_outside=(*cover.asked_outside, *outside))
