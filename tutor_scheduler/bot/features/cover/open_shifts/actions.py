"""The steps of an open shift. Each is decided on a fresh read, in a batch."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import partial
from typing import NamedTuple

from .....errors import UserError
from .....sheets.record.cover_requests import CoverRequest, CoverState
from .....sheets.record.shifts import Shift
from .....solver.english import long_date
from ....workflow.batches import Batches, StagingServices
from ....workflow.change_shifts import review_change, takers
from ....workflow.current_shifts import CurrentShifts
from ....workflow.published_weeks import PublishedWeeks
from ....workflow.services import SheetError
from ..actions import decide_and_save
from ..case import CoverCase, GoneError, Reachable
from ..outside_availability import unavailable_takers
from ..untaken import NOBODY_TOOK_IT
from .fitting import Fit, Fitting, offer_token
from .gaps import Gap, gap_of
from .rounds import MOST_ASKED, NOBODY_AVAILABLE, NOBODY_CAN, looked_over, ownerless, with_offer

NO_LONGER_FITS = "That shift is not one that you can take as your week stands now."
# One press sends a tutor at most a message for each week, and the team at most three for each shift.
EACH_PRESS, WEEKS_EACH_PRESS = 50, 2
MOST_OPEN = 300  # in one week, since a round rewrites all their rows in one request to Google


class Lack(NamedTuple):
    """A gap in real times."""

    topic: str
    shift: Shift


class Overspend(NamedTuple):
    """What a week could cost, in cents, if all its open shifts were taken."""

    first_day: date
    cost: int
    budget: int


class Opening(NamedTuple):
    """What came of a manager's press."""

    opened: Sequence[CoverRequest] = ()
    unworkable: Sequence[Lack] = ()
    overspend: Overspend | None = None
    already_open: int = 0
    left: Sequence[Lack] = ()  # that could be opened, and were not
    is_full: bool = False  # the week can have no more open


def fitting_for(current: CurrentShifts, first_day: date, reachable: Reachable) -> Fitting:
    start = current.weeks.calendar(first_day).start
    return Fitting(current, current.readings(Shift("", start, start))[0], reachable)


def unopened(fitting: Fitting, window: Shift | None = None) -> tuple[list[Lack], list[Lack]]:
    """Gives the gaps of a published week that could be opened, and those that nobody could work."""
    calendar = fitting.week.calendar
    if fitting.reading.errors:
        raise SheetError(fitting.reading.findings)
    if not fitting.reading.record.is_published(calendar):
        raise UserError(f"The week of {long_date(calendar.first_day)} is not published, so it has no shifts to open.")
    covers = ownerless(fitting.current.record.covers.all, calendar)
    opened = [gap_of(cover, calendar) for cover in covers if _is_live(cover, fitting) and not cover.only_for]

    def in_real_times(gaps: Sequence[Gap]) -> list[Lack]:
        return [Lack(topic, fitting.shift(span)) for topic, span in gaps]

    workable, unworkable = fitting.plan(opened, window and window.span(calendar))
    return in_real_times(workable), in_real_times(unworkable)


def overspend(fitting: Fitting, covers: Sequence[CoverRequest]) -> Overspend | None:
    """Says what the week could cost if the dearest who was asked took each, where a manager has yet to agree to it."""
    week, covers = fitting.week, [cover for cover in covers if cover.state == CoverState.OPEN]
    rates = {tutor.key: tutor.rate for tutor in week.tutors}

    def extra_pay(cover: CoverRequest) -> int:
        keys = cover.candidates if cover.shift.tutor else [shift.tutor for shift in cover.offered]
        saved = rates.get(cover.shift.tutor, 0)
        return max(
            [0, *((rates.get(key, 0) - saved) * cover.hours_for(key).span(week.calendar).length for key in keys)]
        )

    extra = sum(map(extra_pay, covers))
    cost = week.cents(fitting.baseline.audit.pay + extra)
    if week.budget is None or not extra or cost <= max(week.budget, min(cover.cost_agreed for cover in covers)):
        return None
    return Overspend(week.calendar.first_day, cost, week.budget)


def opened_in(fitting: Fitting) -> list[CoverRequest]:
    """Gives all that managers have opened in the week, and that still waits."""
    covers, calendar = fitting.current.record.covers.all, fitting.week.calendar
    return [cover for cover in covers if cover.opened_by and _is_live(cover, fitting) and cover.shift.within(calendar)]


def fit_for(fitting: Fitting, cover: CoverRequest, key: str) -> Fit | None:
    """Gives the hours with which a tutor could take an open shift, whether or not they were asked."""
    return next((fit for fit in _ways_for(fitting, cover, key) if fit.review.is_legal), None)


def _ways_for(fitting: Fitting, cover: CoverRequest, key: str) -> list[Fit]:
    """Lists the hours that a tutor may be offered, legal or not, with any that they were offered first.

    They are outside their availability only where nobody who is available has been found.
    """
    n, calendar = fitting.index(key), fitting.week.calendar
    if n is None or key in cover.declined or key == cover.shift.tutor or cover.only_for not in ("", key):
        return []
    gap = gap_of(cover, calendar)
    if cover.shift.tutor:
        is_outside = not fitting.week.tutors[n].available.issuperset(s for s in gap.span.slots if s < calendar.size)
        change = replace(cover, in_return=(), asked_outside=(key,) if is_outside else ()).change(key)
        return [Fit(cover.shift._replace(tutor=key), is_outside, review_change(fitting.current, change))]
    hours = [offered.span(calendar)] if (offered := cover.offered_to(key)) else []
    if not cover.only_for:
        if not fitting.teaches(n, gap):
            return []
        hours += fitting.hours_around(n, gap.span, is_outside=cover.note in (NOBODY_AVAILABLE, NOBODY_CAN))
    return [fitting.judge(n, span) for span in dict.fromkeys(hours) if span.start in fitting.ahead]


def _is_live(cover: CoverRequest, fitting: Fitting) -> bool:
    return cover.waiting and CoverCase(cover, fitting.current).stands


@dataclass(frozen=True)
class OpenShifts:
    """The steps, with what they all need."""

    batches: Batches
    weeks: PublishedWeeks
    reachable: Reachable

    def open_gaps(self, first_days: Sequence[date], by: str, window: Shift | None = None) -> list[Opening]:
        """Opens the soonest gaps of some weeks, or of a window. Any that are open already are left as they are.

        It gives nothing for the weeks that it did not get to.
        """

        def open_week(first_day: date, most: int, services: StagingServices) -> Opening:
            fitting = self.fitting(services, first_day)
            (workable, unworkable), earlier = unopened(fitting, window), opened_in(fitting)
            room = max(0, MOST_OPEN - len(earlier))
            chosen = workable[: min(most, room)]
            new = [CoverRequest(shift, services.now(), opened_by=by, needed_for=topic) for topic, shift in chosen]
            new_ids = {cover.id for cover in new}
            covers = looked_over(fitting, new) if new else []
            save(services, fitting, covers)
            opened, left = [cover for cover in covers if cover.id in new_ids], workable[len(chosen) :]
            cost = overspend(fitting, [*earlier, *opened])
            return Opening(opened, unworkable, cost, len(earlier), left, is_full=bool(left) and len(chosen) == room)

        def step(services: StagingServices) -> list[Opening]:
            openings: list[Opening] = []
            for first_day in sorted(first_days):
                opened = [len(each.opened) for each in openings if each.opened]
                if len(opened) == WEEKS_EACH_PRESS or sum(opened) == EACH_PRESS:
                    break
                openings.append(open_week(first_day, EACH_PRESS - sum(opened), services))
            return openings

        return self.batches.run(step)

    def open_untaken(self, cover: CoverRequest, by: str) -> Opening:
        """Asks at once all who could take a tutor's shift, and lets anyone volunteer. Meanwhile it stays theirs."""

        def step(services: StagingServices) -> Opening:
            fitting = self.fitting(services, self.weeks.first_day(cover.shift.start))
            case = CoverCase(fitting.current.record.covers.get(cover.id) or cover, fitting.current)
            case.check_waiting()
            if case.has_errors:
                raise SheetError([finding for reading in case.readings for finding in reading.findings])
            if case.cover.state == CoverState.ACCEPTED:
                raise UserError("Someone has accepted that shift, and it waits for a manager's approval.")
            if case.cover.opened_by:
                return Opening(already_open=1)

            def able(*, is_outside: bool) -> list[str]:
                found = takers(case.current, cover.shift, outside_availability=is_outside)
                return [each.key for each in found if each.key not in case.cover.declined and self.reachable(each)]

            if not able(is_outside=True):
                return Opening(unworkable=[Lack("", cover.shift)])
            more = [key for key in able(is_outside=False) if key not in case.cover.asked][:MOST_ASKED]
            outside = [] if more else unavailable_takers(case, self.reachable, even_with_a_manager=True)
            opened = replace(
                case.cover,
                opened_by=by,
                held_for="",
                asked=(*case.cover.asked, *more, *outside),
                asked_outside=(*case.cover.asked_outside, *outside),
            )
            save(services, fitting, [opened])
            return Opening([opened], overspend=overspend(fitting, [*opened_in(fitting), opened]))

        return self.batches.run(step)

    def take(self, cover: CoverRequest, key: str, token: str) -> CoverRequest:
        """Gives a tutor the hours that `token` stands for, or holds them if a manager has to approve."""
        first_day = self.weeks.first_day(cover.shift.start)

        def decide(case: CoverCase) -> CoverRequest:
            cover = case.cover
            if cover.taker == key and cover.state in (CoverState.ACCEPTED, CoverState.TAKEN):
                return cover  # a double press
            if not cover.opened_by or cover.only_for not in ("", key):
                raise UserError("That shift was not offered to you.")
            case.check_waiting()
            if cover.state == CoverState.ACCEPTED:
                raise UserError("That shift has gone: someone accepted first. You will hear if it opens again.")
            if key in cover.declined:
                raise GoneError("A manager did not approve your taking that shift.")
            fitting = fitting_for(case.current, first_day, self.reachable)
            if fitting.reading.errors:
                raise SheetError(fitting.reading.findings)
            ways = _ways_for(fitting, cover, key)
            # A tutor who was warned that it is outside their availability may since have added those hours.
            shown = (
                fit
                for fit in ways
                for warned in {fit.is_outside, True}
                if offer_token(fit.shift, is_outside=warned) == token
            )
            if (fit := next(shown, None)) is None:
                raise UserError(NO_LONGER_FITS)
            cover = with_offer(replace(cover, in_return=tuple(s for s in cover.in_return if s.tutor != key)), fit)
            concerns = replace(case, cover=cover).concerns(key)
            return replace(cover, state=CoverState.ACCEPTED if concerns else CoverState.TAKEN, taker=key, note=concerns)

        def step(services: StagingServices) -> CoverRequest:
            taken = decide_and_save(self.weeks, cover, decide, services)
            if taken.state == CoverState.TAKEN:  # which may fill other gaps, and use up the taker's hours
                self._look_over(first_day, services, asks_more=False)
            return taken

        return self.batches.run(step)

    def close(self, cover: CoverRequest, by: str) -> CoverRequest:
        def decide(case: CoverCase) -> CoverRequest:
            if case.cover.shift.tutor:
                raise UserError("That shift is a tutor's own, so only they can stop looking for cover.")
            case.check_waiting()
            return replace(case.cover, state=CoverState.WITHDRAWN, note=f"Closed by {by}.")

        return self.batches.run(partial(decide_and_save, self.weeks, cover, decide))

    def allow(self, first_day: date, cost: int) -> int:
        """Lets the shifts that are open in a week take it up to a cost with no approval. Gives how many those are."""
        return self._change(first_day, lambda fitting: [replace(each, cost_agreed=cost) for each in opened_in(fitting)])

    def mark_seen(self, up_to: datetime, by: str) -> int:
        """Records that a manager knows of the open shifts that began unfilled, up to a start."""

        def seen(fitting: Fitting) -> list[CoverRequest]:
            covers = fitting.current.record.covers.all
            unseen = [cover for cover in covers if began_unfilled(cover) and cover.shift.start <= up_to]
            return [replace(cover, note=f"{NOBODY_TOOK_IT} Seen by {by}.") for cover in unseen]

        return self._change(self.weeks.first_day(up_to), seen)

    def look_over(self, first_days: Sequence[date]) -> None:
        self.batches.run_all([partial(self._look_over, first_day) for first_day in first_days])

    def fitting(self, services: StagingServices, first_day: date) -> Fitting:
        return fitting_for(CurrentShifts(services.week, self.weeks, services.now()), first_day, self.reachable)

    def _look_over(self, first_day: date, services: StagingServices, *, asks_more: bool = True) -> None:
        if any(cover.waiting for cover in ownerless(self.weeks.covers.all, self.weeks.calendar(first_day))):
            fitting = self.fitting(services, first_day)
            save(services, fitting, looked_over(fitting, asks_more=asks_more))

    def _change(self, first_day: date, changed: Callable[[Fitting], list[CoverRequest]]) -> int:
        def step(services: StagingServices) -> int:
            fitting = self.fitting(services, first_day)
            save(services, fitting, covers := changed(fitting))
            return len(covers)

        return self.batches.run(step)


def began_unfilled(cover: CoverRequest) -> bool:
    """Says whether an open shift began with nobody taking it, and no manager has said that she has seen that."""
    return not cover.shift.tutor and cover.state == CoverState.LAPSED and cover.note == NOBODY_TOOK_IT


def save(services: StagingServices, fitting: Fitting, covers: Sequence[CoverRequest]) -> None:
    """Writes those of some requests that are new or changed."""
    record = fitting.current.record
    as_saved = {cover.id: cover for cover in record.covers.all}
    if changed := [cover for cover in covers if cover != as_saved.get(cover.id)]:
        services.write(record.snapshot, record.covers.save(services.now(), *changed))
