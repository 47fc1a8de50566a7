"""Judges a proposed change in every week that it touches, and gives the one write that makes it.

Cover, swaps, open shifts and a manager's edits all come here. See the recipe in docs/architecture.md.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from hashlib import sha256

from ...errors import UserError
from ...sheets.cells.time_step import step_text
from ...sheets.inputs.tutors import Person
from ...sheets.read_week import Reading
from ...sheets.record.proposed_change import ProposedChange, without
from ...sheets.record.runs import Run
from ...sheets.record.shifts import Shift
from ...sheets.stores.changes import Change
from ...solver.audit import Breach
from ...solver.english import long_date
from ...solver.shift_change import Concern, Harm, Verdict
from .audit_shifts import edited_by_hand
from .batches import Batches, StagingServices
from .current_shifts import CurrentShifts
from .nobody_on import as_worked, nobody_on
from .plan import with_figures
from .published_weeks import PublishedWeeks
from .publishing import OutdatedError, steps_with_views
from .services import SheetError


@dataclass(frozen=True)
class ChangeReview:
    """A proposed change, with a reading and a verdict for each week that it touches."""

    current: CurrentShifts
    change: ProposedChange
    readings: Sequence[Reading]
    verdicts: Sequence[Verdict]

    @property
    def is_legal(self) -> bool:
        return all(verdict.is_legal for verdict in self.verdicts)

    @property
    def breaches(self) -> list[Breach]:
        """Lists the rules that it newly breaks. One that both weeks of a crossing shift find is listed once."""
        return list({breach.message: breach for verdict in self.verdicts for breach in verdict.breaches}.values())

    @property
    def concerns(self) -> list[Concern]:
        """Lists what a manager has to agree to. A week that is not yet planned has nothing to lose."""
        return [concern for _, verdict in self.planned for concern in verdict.concerns]

    @property
    def is_pinned(self) -> bool:
        return any(verdict.is_pinned for verdict in self.verdicts)

    @property
    def harm(self) -> Harm:
        return Harm(*map(sum, zip(*(verdict.harm for verdict in self.verdicts), strict=True)))

    @property
    def planned(self) -> list[tuple[Reading, Verdict]]:
        """Gives the weeks that are published, or that are in the draft. Only their figures mean anything."""
        drafts = self.current.drafts
        return [
            (reading, verdict)
            for reading, verdict in zip(self.readings, self.verdicts, strict=True)
            if (drafts.includes if drafts else reading.record.is_published)(reading.week.calendar)
        ]

    def left_with_nobody(self, verb: str = "would be") -> list[str]:
        """Says which of the hours that it takes away have nobody on afterwards, or nobody for their tutor's topics."""
        sentences = []
        for reading, verdict in self.planned:
            after, week = as_worked(verdict.after, self.current.weeks), reading.week
            for n in sorted({n for n, _ in verdict.change.removed}):
                lost = verdict.before.worked[n] - verdict.after.worked[n]
                sentences += [
                    each.sentence(week.calendar, verb) for each in nobody_on(after, lost, week.tutors[n].topics)
                ]
        return sentences

    @property
    def token(self) -> str:
        """Lets a button stand for exactly the effect that was shown: its warnings, and coverage and pay gained."""
        gains = [(verdict.harm.targets_lost, verdict.harm.extra_pay) for _, verdict in self.planned]
        shown = [each.message for each in self.breaches], self.concerns, self.left_with_nobody(), gains
        return "t" + sha256(repr(shown).encode()).hexdigest()[:10]

    def check(self) -> None:
        """Raises if the change cannot be made, whoever agrees to it."""
        if broken := next((reading for reading in self.readings if reading.errors), None):
            raise SheetError(broken.findings)
        current, change, roster = self.current, self.change, self.current.roster
        if any(without(shift, current.of(shift.tutor, shift), roster) for shift in change.removed):
            raise OutdatedError("That shift has changed since you chose it, so nothing was done. Choose it again.")
        if gone := next((shift.tutor for shift in change.added if not current.is_active(shift.tutor)), None):
            raise UserError(f"{gone} is no longer an active tutor.")
        if not all(shift.tutor for shift in change.added):
            raise UserError("Choose a tutor for that shift.")
        if not (differences := change.differences(roster)):
            raise UserError("That would change nothing.")
        if any(shift.start <= current.now for shift in differences):
            raise UserError("Some of those hours have begun, and past hours never change. Choose a later time.")
        self._check_steps(differences)
        if overlap := next((breach for breach in self.breaches if breach.rule == "overlap"), None):
            raise UserError(overlap.message)
        self._check_weeks()

    def _check_steps(self, differences: Sequence[Shift]) -> None:
        """Refuses a time that would be rounded, unless a shift that is removed already starts or ends then."""
        current = self.current
        typed = {edge for shift in self.change.removed for own in current.of(shift.tutor, shift) for edge in own[1:]}
        for edge in {edge for shift in differences for edge in (shift.start, shift.end)} - typed:
            for calendar in (reading.week.calendar for reading in self.readings):
                if calendar.start < edge < calendar.end and calendar.slot(edge) != calendar.next_slot(edge):
                    raise UserError(
                        f"That week is in steps of {step_text(calendar.step)}, so a shift cannot start or end at "
                        f"{edge.astimezone(calendar.zone):%H:%M}. Choose another time."
                    )

    def _check_weeks(self) -> None:
        """Refuses to start a shift in a week that is not planned, as one row would make it count as published."""
        current, roster = self.current, self.current.roster
        old = [own for shift in self.change.removed for own in current.of(shift.tutor, shift)]
        new = [shift for shift in self.change.applied_to(old, roster) if shift.start > current.now]
        if current.drafts:
            if any(shift.start <= current.now for shift in old):
                raise UserError("That shift has begun, so the draft cannot change it. Edit the published week.")
            new += old
        else:
            starts = {shift.start for shift in old}
            new = [shift for shift in new if shift.start not in starts]
        planned = {reading.week.calendar for reading, _ in self.planned}
        for reading in self.readings:
            calendar, crosses = reading.week.calendar, reading.week.crosses
            if calendar not in planned and any(
                shift.within(calendar) and (calendar.start <= shift.start or not crosses) for shift in new
            ):
                state = "in that draft" if current.drafts else "published"
                raise UserError(f"The week of {long_date(calendar.first_day)} is not {state}, so it cannot be changed.")

    def changes(self, what: str) -> list[Change]:
        """Gives the write that makes the change, with every breach and concern agreed. `what` names the version."""
        self.check()
        record, now, drafts = self.current.record, self.current.now, self.current.drafts
        if drafts:
            return drafts.changes(self.change, self.planned, what)
        calendars, crosses = [reading.week.calendar for reading in self.readings], self.readings[0].week.crosses
        runs = [run for reading, verdict in self.planned if (run := _run_afterwards(reading, verdict))]
        return record.change_shifts(self.change, what, calendars, now, crosses=crosses) + record.runs.save(*runs)


def review_change(current: CurrentShifts, change: ProposedChange) -> ChangeReview:
    """Judges a change in the weeks of its shifts, and of the whole shifts that those are part of or join."""
    named = (*change.removed, *change.added)
    if not named:
        raise UserError("That would change nothing.")
    if any(shift.end <= shift.start for shift in named):
        raise UserError("A shift must end after it starts.")
    joined = [own for s in named for own in current.of(s.tutor, s) if own.start <= s.end and s.start <= own.end]
    readings = current.readings(*named, *joined)
    verdicts = [current.judge(change, each) for each in readings]
    return ChangeReview(current, change, readings, verdicts)


def takers(current: CurrentShifts, shift: Shift, *, outside_availability: bool = False) -> dict[Person, ChangeReview]:
    """Finds who could take a shift, or a part of one, and break no rule. Those who do the least harm come first.

    A shift with no tutor is an open one. With `outside_availability`, anyone who has no time off then may take it.
    """
    found = {}
    for person in free_for(current, shift, outside_availability=outside_availability):
        change = ProposedChange.giving(shift, person.key)
        review = review_change(
            current, replace(change, outside_availability=(person.key,) if outside_availability else ())
        )
        if review.is_legal:
            found[person] = review
    return dict(sorted(found.items(), key=lambda taker: taker[1].harm))


def free_for(current: CurrentShifts, shift: Shift, *, outside_availability: bool = False) -> list[Person]:
    """Lists the tutors who have no shift in a shift's hours and are available, or else at least have no time off."""

    def free(reading: Reading) -> set[int]:
        span = shift.span(reading.week.calendar)
        return set(current.baseline(reading).free_for(span, outside_availability=outside_availability))

    indexes, active = set.intersection(*map(free, current.readings(shift))), current.roster.active
    return [active[n] for n in sorted(indexes)]


class UnseenEffectError(OutdatedError):
    """Raised when a change would do something other than what its manager has agreed to."""

    def __init__(self, review: ChangeReview) -> None:
        super().__init__("What that change would do is no longer as shown, so nothing was done. Look again.")
        self.review = review


class EditsByHandError(UserError):
    """Raised when a week has edits by hand that wait, as a change would announce them half done."""

    def __init__(self, first_day: date) -> None:
        super().__init__(f"The week of {long_date(first_day)} has edits by hand that tutors have not been told of.")
        self.first_day = first_day


def refuse_edits_by_hand(current: CurrentShifts, readings: Iterable[Reading]) -> None:
    for reading in () if current.draft else readings:
        if reading.record.is_published(reading.week.calendar) and edited_by_hand(reading):
            raise EditsByHandError(reading.week.calendar.first_day)


def save_edit(
    batches: Batches,
    weeks: PublishedWeeks,
    change: ProposedChange,
    what: str,
    shown: str | Callable[[ChangeReview], bool],
    draft: str = "",
) -> ChangeReview:
    """Makes a manager's change on a fresh read, if its effect is as `shown`: a review's token, or a test of one."""

    def decide_and_save(services: StagingServices) -> ChangeReview:
        review = review_change(CurrentShifts(services.week, weeks, services.now(), draft), change)
        changes = review.changes(what)
        refuse_edits_by_hand(review.current, review.readings)
        if not (shown(review) if callable(shown) else review.token == shown):
            raise UnseenEffectError(review)
        services.write(review.current.record.snapshot, changes)
        return review

    return batches.run(decide_and_save)


def _run_afterwards(reading: Reading, verdict: Verdict) -> Run | None:
    """Gives the week's run with its new figures, or None while edits by hand wait, as this must not announce them."""
    run = reading.record.runs.published(reading.week.calendar.first_day)
    if run is None or edited_by_hand(reading):
        return None
    # The clock redraws the views within a minute, once for any number of changes.
    return replace(
        with_figures(run, verdict.after),
        accepted=verdict.still_accepted(run.accepted),
        to_do=steps_with_views(run),
        claimed=run.claimed if run.to_do else None,
    )
