"""Chooses whom to ask next about a request for cover."""

from collections.abc import Callable
from dataclasses import replace

from ....sheets.inputs.tutors import Person
from ....sheets.record.cover_requests import CoverRequest
from ...workflow.change_shifts import takers
from .case import CoverCase

FIRST_ASKED = 3  # and each later round doubles the number asked

Reachable = Callable[[Person], bool]


def asking_more(case: CoverCase, reachable: Reachable) -> CoverRequest:
    """Gives the request with the next few who could take it. While the workbook has errors, there are none."""
    cover = case.cover
    able = [] if any(reading.errors for reading in case.readings) else takers(case.current, cover.shift)
    more = [person.key for person in able if person.key not in cover.asked and reachable(person)]
    return replace(cover, asked=(*cover.asked, *more[: max(FIRST_ASKED, len(cover.asked))]), looked=case.now)
