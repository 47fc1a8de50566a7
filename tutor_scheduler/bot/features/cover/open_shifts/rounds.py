"""Looks over a week's open shifts: closes those that are done with, and asks more tutors about the others."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime

from .....sheets.record.cover_requests import CoverRequest, CoverState
from .....solver.calendar import DAY, HOUR, Calendar
from ....workflow.published_weeks import PublishedWeeks
from ..actions import next_round_is_due
from ..case import NOT_NEEDED
from ..outside_availability import EACH_REQUEST, EACH_ROUND, EACH_TUTOR, asked_lately, waking_hours
from ..untaken import NOBODY_TOOK_IT
from ..who_to_ask import FIRST_ASKED
from .fitting import Fit, Fitting
from .gaps import gap_of, no_longer_needed

MOST_AT_ONCE = 5  # open shifts of one week that a tutor is asked about
MOST_ASKED = 48  # about one open shift. Any others who could work it find it in their list.
NOT_APPROVED = "A manager did not approve it."
NOBODY_AVAILABLE = "Nobody who is available could work it."
NOBODY_CAN = "Nobody could work it now."


def ownerless(covers: Sequence[CoverRequest], calendar: Calendar) -> list[CoverRequest]:
    """Gives a week's open shifts and requests for more hours, in any state."""
    return [cover for cover in covers if not cover.shift.tutor and calendar.start <= cover.shift.start < calendar.end]


def waiting_by_week(weeks: PublishedWeeks) -> dict[date, list[CoverRequest]]:
    found: dict[date, list[CoverRequest]] = {}
    for cover in weeks.covers.all:
        if cover.waiting and not cover.shift.tutor:
            found.setdefault(weeks.first_day(cover.shift.start), []).append(cover)
    return found


def is_late(cover: CoverRequest, now: datetime) -> bool:
    """Says whether managers should hear that it is unfilled: from a day before, once tutors have had a moment."""
    start = cover.shift.start
    return now >= max(start - DAY, cover.opened + min(HOUR, (start - cover.opened) / 4))


def is_round_due(cover: CoverRequest, now: datetime) -> bool:
    is_open_to_all = cover.state == CoverState.OPEN and not cover.only_for
    return is_open_to_all and (cover.looked is None or next_round_is_due(cover, now))


def looked_over(fitting: Fitting, new: Sequence[CoverRequest] = (), *, asks_more: bool = True) -> list[CoverRequest]:
    """Gives the week's waiting requests, and some `new` ones, as they should now be."""
    calendar, now = fitting.week.calendar, fitting.current.now
    covers = [*(each for each in ownerless(fitting.current.record.covers.all, calendar) if each.waiting), *new]
    if fitting.reading.errors:  # nothing can be judged, but what has begun has begun
        return [
            _lapsed(each, NOBODY_TOOK_IT) if each.shift.start <= now else replace(each, looked=now) for each in covers
        ]
    unneeded = no_longer_needed(fitting.baseline.audit, [each for each in covers if not each.only_for])
    if not fitting.reading.record.is_published(calendar):
        unneeded = [each for each in covers if not each.only_for or each.offered]

    def brought_up_to_date(cover: CoverRequest) -> CoverRequest:
        if cover.shift.start <= now:
            return _lapsed(cover, NOBODY_TOOK_IT)
        if cover in unneeded:
            return _lapsed(cover, NOT_NEEDED)
        if cover.only_for in cover.declined:
            return _lapsed(cover, NOT_APPROVED)
        if cover.state == CoverState.ACCEPTED:
            return cover
        return cover if cover.only_for else _with_offers_that_stand(fitting, cover)

    covers = [*map(brought_up_to_date, covers)]
    return [*_asking_more(fitting, covers, new)] if asks_more else covers


def with_offer(cover: CoverRequest, fit: Fit) -> CoverRequest:
    key = fit.shift.tutor
    outside = tuple(other for other in cover.asked_outside if other != key)
    return replace(
        cover,
        asked=tuple(dict.fromkeys((*cover.asked, key))),
        asked_outside=(*outside, key) if fit.is_outside else outside,
        offered=() if cover.shift.tutor else (*(other for other in cover.offered if other.tutor != key), fit.shift),
    )


def _lapsed(cover: CoverRequest, why: str) -> CoverRequest:
    return replace(cover, state=CoverState.LAPSED, note=why)


def _with_offers_that_stand(fitting: Fitting, cover: CoverRequest) -> CoverRequest:
    """Forgets each offer that its tutor can no longer take. A later round may offer them other hours."""

    def stands(key: str) -> bool:
        shift, n = cover.offered_to(key), fitting.index(key)
        if shift is None or n is None or key in cover.declined or shift.start <= fitting.current.now:
            return False
        fit = fitting.judge(n, shift.span(fitting.week.calendar))
        return fit.review.is_legal and (key in cover.asked_outside or not fit.is_outside)

    return replace(cover, offered=tuple(shift for shift in cover.offered if stands(shift.tutor)))


def _asking_more(
    fitting: Fitting, covers: Sequence[CoverRequest], new: Sequence[CoverRequest]
) -> Iterator[CoverRequest]:
    """Asks the next few about each open shift, the soonest first.

    A tutor who has a message still to answer gets no other, unless a manager has just opened more.
    """
    now, calendar, new_ids = fitting.current.now, fitting.week.calendar, {cover.id for cover in new}
    held = Counter(shift.tutor for cover in covers if cover.state == CoverState.OPEN for shift in cover.offered)
    yet_to_answer, favours = set(held), asked_lately(fitting.current.record.covers.all, now)

    def may_ask(cover: CoverRequest, fit: Fit) -> bool:
        key = fit.shift.tutor
        if cover.offered_to(key) or held[key] >= MOST_AT_ONCE or (key in yet_to_answer and cover.id not in new_ids):
            return False
        if not fit.is_outside:
            return True
        n = fitting.index(key) or 0
        zone = fitting.reachable(fitting.current.roster.active[n]) or calendar.zone
        is_rare = favours[key] < EACH_TUTOR and len(cover.asked_outside) < EACH_REQUEST
        return is_rare and now.astimezone(zone).hour in waking_hours(fitting.week, fitting.week.tutors[n], zone)

    def with_more(cover: CoverRequest) -> CoverRequest:
        for is_outside in (False, True):
            wanted = (
                EACH_ROUND if is_outside else min(max(FIRST_ASKED, len(cover.asked)), MOST_ASKED - len(cover.asked))
            )
            is_anyone_able = False
            for fit in fitting.fits(gap_of(cover, calendar), is_outside=is_outside):
                if fit.shift.tutor in cover.declined:
                    continue
                is_anyone_able = True
                if wanted <= 0:
                    break
                if may_ask(cover, fit):
                    cover, wanted = with_offer(cover, fit), wanted - 1
                    held[fit.shift.tutor] += 1
                    favours[fit.shift.tutor] += fit.is_outside
            if is_anyone_able:
                return replace(cover, note=NOBODY_AVAILABLE if is_outside else "")
        return replace(cover, note=NOBODY_CAN)

    for cover in sorted(covers, key=lambda cover: cover.shift.start):
        yield with_more(replace(cover, looked=now)) if is_round_due(cover, now) else cover
