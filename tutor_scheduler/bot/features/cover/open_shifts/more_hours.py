"""Asks one tutor for the hours that a report's advice names.

In a published week a yes gives them the hours. Otherwise, or if the hours alone would break a rule or help only once
others are moved, it adds to their availability for that week, and the next plan can use it.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, date, datetime
from functools import partial
from typing import NamedTuple

from .....errors import UserError
from .....sheets.record.cover_requests import CoverRequest, CoverState
from .....sheets.record.proposed_change import ProposedChange
from .....sheets.record.runs import Runs, State
from .....sheets.record.shifts import Shift
from ....workflow.batches import StagingServices
from ....workflow.change_shifts import review_change
from ....workflow.services import SheetError
from ..actions import decide_and_save
from ..case import CoverCase
from .actions import Opening, OpenShifts, opened_in, overspend, save
from .fitting import Fit, Fitting
from .gaps import lacking
from .rounds import with_offer

NOT_YOURS = "That question was not put to you."


class HoursWanted(NamedTuple):
    """What an advice button asks for. It travels in the button, since advice is not kept."""

    first_day: date
    tutor: str
    hours: Sequence[Shift]  # with no tutor
    run: str  # the ID of the run that the report was on, which may have been published since

    @property
    def value(self) -> str:
        hours = ",".join(f"{shift.start.timestamp():.0f}-{shift.end.timestamp():.0f}" for shift in self.hours)
        return f"{self.first_day} {self.run} {hours} {self.tutor}"

    @classmethod
    def parse(cls, value: str) -> "HoursWanted":
        first_day, run, listed, tutor = value.split(" ", 3)
        edges = ([datetime.fromtimestamp(int(edge), UTC) for edge in each.split("-")] for each in listed.split(","))
        hours = [Shift("", start, end) for start, end in edges]
        return cls(date.fromisoformat(first_day), tutor, hours, run)

    def is_published(self, runs: Runs) -> bool:
        run = runs.get(self.run)
        return run is not None and run.state in (State.PUBLISHED, State.REPLACED)

    def put_before(self, covers: Sequence[CoverRequest]) -> list[CoverRequest]:
        """Finds the requests that have asked the tutor for any of these hours, but for any that a manager closed."""
        return [
            cover
            for cover in covers
            if cover.only_for == self.tutor and cover.shift in self.hours and cover.state != CoverState.WITHDRAWN
        ]


def ask_for_hours(steps: OpenShifts, wanted: HoursWanted, by: str) -> Opening:
    """Makes a request for each stretch that is still ahead, and that the tutor has not been asked for."""

    def step(services: StagingServices) -> Opening:
        fitting = steps.fitting(services, wanted.first_day)
        if fitting.reading.errors:
            raise SheetError(fitting.reading.findings)
        if (n := fitting.index(wanted.tutor)) is None:
            raise UserError(f"{wanted.tutor} is no longer an active tutor.")
        tutor, calendar = fitting.week.tutors[n], fitting.week.calendar
        if not steps.reachable(fitting.current.roster.active[n]):
            raise UserError(
                f"I cannot find {tutor.name} in Slack. Please ask them yourself, or fill in their Slack ID."
            )
        earlier = [cover.shift for cover in wanted.put_before(fitting.current.record.covers.all)]
        hours = [shift for shift in wanted.hours if shift.start > services.now() and shift not in earlier]
        if not hours and not earlier:
            raise UserError("Those hours have begun, so I have not asked.")
        if any(tutor.time_off.intersection(shift.span(calendar).slots) for shift in hours):
            raise UserError(f"{tutor.name} now has time off in those hours, so I have not asked.")
        asked = (tutor.key,)
        new = [CoverRequest(each, services.now(), asked=asked, opened_by=by, only_for=tutor.key) for each in hours]
        if wanted.is_published(steps.weeks.runs) and new and (fits := _as_shifts(fitting, n, hours)):
            new = [*map(with_offer, new, fits)]
        save(services, fitting, new)
        cost = overspend(fitting, [*opened_in(fitting), *new]) if any(cover.offered for cover in new) else None
        return Opening(new, overspend=cost, already_open=len(earlier))

    return steps.batches.run(step)


def _as_shifts(fitting: Fitting, n: int, hours: Sequence[Shift]) -> list[Fit]:
    """Fits each stretch to the tutor. Gives none unless they are all legal together, and fill something."""
    calendar = fitting.week.calendar
    fits = [fit for shift in hours if (fit := fitting.fit(n, shift.span(calendar), is_outside=True))]
    if len(fits) < len(hours) or not fitting.reading.record.is_published(calendar):
        return []
    change = ProposedChange(added=tuple(fit.shift for fit in fits), outside_availability=(fitting.week.tutors[n].key,))
    before, after = fitting.baseline.audit, fitting.current.judge(change, fitting.reading).after
    helps = lacking(after).total() < lacking(before).total() or after.coverage.met > before.coverage.met
    return fits if helps and review_change(fitting.current, change).is_legal else []


def answer(steps: OpenShifts, cover: CoverRequest, key: str, state: CoverState) -> CoverRequest:
    """Records a no, or a yes that adds to availability."""

    def decide(case: CoverCase) -> CoverRequest:
        cover = case.cover
        if cover.only_for != key or (cover.offered and state == CoverState.MADE_AVAILABLE):
            raise UserError(NOT_YOURS)
        if cover.state == state:
            return cover  # a double press
        case.check_waiting()
        if state == CoverState.MADE_AVAILABLE:
            week = case.readings[0].week
            tutor = next((tutor for tutor in week.tutors if tutor.key == key), None)
            if tutor is None or tutor.time_off.intersection(cover.shift.span(week.calendar).slots):
                raise UserError("You have time off in those hours. Withdraw it first, or press No.")
        return replace(cover, state=state, taker="", note="")

    return steps.batches.run(partial(decide_and_save, steps.weeks, cover, decide))
