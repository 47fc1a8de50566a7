"""Requests whose shift began with nobody taking it. Each stays in view until a manager has seen it."""

from collections.abc import Sequence
from datetime import datetime

from ....sheets.record.cover_requests import CoverRequest, CoverState
from ....sheets.record.shifts import Shift
from ...workflow.published_weeks import PublishedWeeks

NOBODY_TOOK_IT = "Nobody took it."  # the whole Note of such a request, until a manager has seen it


def began_untaken(cover: CoverRequest, owners_shifts: Sequence[Shift], now: datetime) -> bool:
    """Says whether a request was still waiting when its hours began, and some of them are still its owner's."""
    return cover.waiting and now >= cover.shift.start and any(map(cover.shift.overlaps, owners_shifts))


def is_unseen(weeks: PublishedWeeks, cover: CoverRequest, now: datetime) -> bool:
    """Says whether a request began untaken, and no manager has said that she has seen that."""
    if cover.state == CoverState.LAPSED:
        return cover.note == NOBODY_TOOK_IT
    owner = weeks.roster.one(cover.shift.tutor)
    return owner is not None and began_untaken(cover, weeks.by_person.get(owner, ()), now)
