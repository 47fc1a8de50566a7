"""Lays a draft over the record, so that a change to it is judged and saved as one to a published week is.

A changed draft is saved under new run IDs. So a Publish button can only publish the shifts that it was drawn for.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cached_property

from ...errors import UserError
from ...sheets.read_week import Reading
from ...sheets.record.proposed_change import ProposedChange, as_if_recorded, outside
from ...sheets.record.record import Record
from ...sheets.record.runs import Run, Runs, State
from ...sheets.record.shifts import Shift, as_schedule, with_emails
from ...sheets.record.versions import EDITED_BY
from ...sheets.stores.changes import Change
from ...solver.calendar import Calendar
from ...solver.shift_change import Baseline, Verdict
from .audit_shifts import refuse_finer_shifts, review_proposal
from .plan import with_figures
from .publishing import DRAFT_GONE, FollowUpStep, Recorded, waiting_draft
from .week_names import name_weeks

SUPERSEDED = "It was edited, so a newer draft took its place."
EDITS_LOST = "The edits made to that one are not in this one."


def latest_edition(runs: Runs, run_id: str) -> Run | None:
    """Gives the run that a draft has become through edits and repairs: `r1a2b` is followed by `r1a2b-2`, and so on."""
    latest = runs.get(run_id)
    while latest and (following := runs.get(next_edition_id(latest.id))):
        latest = following
    return latest


def next_edition_id(run_id: str) -> str:
    first, _, number = run_id.partition("-")
    return f"{first}-{int(number) + 1 if number.isdecimal() else 2}"


def has_edits(runs: Sequence[Run]) -> bool:
    """Says whether a manager has edited any of a draft's runs."""
    return any(EDITED_BY in run.note for run in runs)


def edited_drafts(runs: Runs, first_days: Collection[date]) -> list[list[Run]]:
    """Lists the edited drafts that a new run for these weeks would discard, each as all the runs of its series."""
    waiting = (runs.series_of(run) for run in runs.all if run.state == State.DRAFT and run.week in first_days)
    return list({series[0].id: series for series in waiting if has_edits(series)}.values())


def lost_edits_line(weeks: Sequence[Recorded]) -> str:
    """Names the edited drafts that some runs have just replaced, from the read that their write was decided on.

    A later edition of the same draft keeps the edits, so it does not count.
    """
    own = {week.run.id.partition("-")[0] for week in weeks}
    drafts = edited_drafts(weeks[0].review.reading.record.runs, [week.run.week for week in weeks])
    lost = {run.week for runs in drafts for run in runs if own.isdisjoint(each.id.partition("-")[0] for each in runs)}
    if not lost or EDITS_LOST in weeks[0].run.warning:
        return ""
    return f"This replaces an edited draft for the {name_weeks(sorted(lost))}. {EDITS_LOST}"


@dataclass(frozen=True)
class DraftShifts:
    """A waiting draft: one run, or all those of a series."""

    record: Record
    runs: Mapping[date, Run]
    now: datetime

    @classmethod
    def of_run(cls, record: Record, run_id: str, now: datetime) -> "DraftShifts":
        series = record.runs.series_of(waiting_draft(latest_edition(record.runs, run_id)))
        return cls(record, {run.week: waiting_draft(run) for run in series}, now)

    @cached_property
    def calendars(self) -> list[Calendar]:
        return [Calendar(first_day, self.record.shifts.zone) for first_day in self.runs]

    def includes(self, calendar: Calendar) -> bool:
        return calendar.first_day in self.runs

    @cached_property
    def shifts(self) -> list[Shift]:
        """Gives every shift, each whole, as it would be if the draft were published now."""
        published = self.record.shifts.all
        for week in self.calendars:
            published = [shift for shift in published if not max(week.start, self.now) <= shift.start < week.end]
            if self.now <= week.start:  # the draft has its own account of last week's tails
                published = [part for shift in published for part in outside(shift, week.start, week.end)]
        drafted = [shift for run in self.runs.values() for shift in self._drafted(run) if shift.start >= self.now]
        return self._joined([*published, *drafted])

    def baseline(self, reading: Reading) -> Baseline:
        """Gives a week with the draft's shifts, in it and on either side."""
        week, roster = reading.week, reading.roster
        if self.includes(week.calendar):
            refuse_finer_shifts(reading, self._drafted(self.runs[week.calendar.first_day]))
        hours = as_if_recorded(self.shifts, self.record.shifts, week.calendar).hours(week.calendar, roster)
        inside = frozenset(range(week.size))
        tutors = tuple(
            replace(tutor, recorded=(tutor.recorded & inside).union(hours.get(person, set()) - inside))
            for person, tutor in zip(roster.active, week.tutors, strict=True)
        )
        schedule, _ = as_schedule(self._of_week(self.shifts, reading), week.calendar, roster)
        return Baseline(replace(week, tutors=tutors), schedule, reading.limits)

    def changes(self, change: ProposedChange, weeks: Sequence[tuple[Reading, Verdict]], what: str) -> list[Change]:
        """Saves the changed draft in the place of this one, with figures and accepted breaches to be published by."""
        after = self._joined(change.applied_to(self.shifts, self.record.published.roster))
        runs, schedules = dict(self.runs), {day: self._drafted(run) for day, run in self.runs.items()}
        for reading, verdict in weeks:
            run, shifts = self.runs[reading.week.calendar.first_day], self._of_week(after, reading)
            # Publishing also judges a tail by the room that next week has for it, in words of its own.
            old, new = (review_proposal(reading, each) for each in (self._drafted(run), shifts))
            brought = [message for message in new.breach_messages if message not in old.breach_messages]
            accepted = tuple(dict.fromkeys((*verdict.still_accepted(run.accepted), *brought)))
            note = run.note if what in run.note else f"{run.note} {what}.".strip()
            changed = replace(with_figures(run, verdict.after), accepted=accepted, note=note)
            runs[run.week] = replace(changed, checksum=run.checksum) if run.is_repair else changed
            schedules[run.week] = shifts
        ended = [replace(run, state=State.DISCARDED, note=SUPERSEDED, to_do=()) for run in self.runs.values()]
        editions = [*map(self._next_edition, runs.values())]
        return self.record.save([*ended, *editions], self.now, {run.id: schedules[run.week] for run in editions})

    def _next_edition(self, run: Run) -> Run:
        """Gives a run its next ID. The clock sends its report when the claim lapses, once for any number of edits."""
        return replace(
            run,
            id=next_edition_id(run.id),
            series=run.series and next_edition_id(run.series),
            to_do=tuple(dict.fromkeys((FollowUpStep.REPORT, *run.to_do))),
            claimed=self.now,
        )

    def _drafted(self, run: Run) -> list[Shift]:
        if (shifts := self.record.drafts.shifts(run.id)) is None:
            raise UserError(DRAFT_GONE)
        return with_emails(shifts, self.record.published.new_emails)

    def _joined(self, shifts: Sequence[Shift]) -> list[Shift]:
        roster = self.record.published.roster
        whole = as_if_recorded(shifts, self.record.shifts, self.calendars[0]).by_person(roster).values()
        return [*(shift for own in whole for shift in own), *(s for s in shifts if not roster.one(s.tutor))]

    def _of_week(self, shifts: Sequence[Shift], reading: Reading) -> list[Shift]:
        """Gives the shifts of one week, with their tails if shifts cross weeks."""
        calendar = reading.week.calendar
        listed = as_if_recorded(shifts, self.record.shifts, calendar)
        parts = listed.of_week(calendar)
        return listed.with_tails(parts, calendar, reading.roster) if reading.week.crosses else parts
