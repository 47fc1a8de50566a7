"""Keeps the record of the weeks on either side true when publishing a week changes a shift that crosses into them."""

from collections.abc import Sequence
from dataclasses import replace

from ...errors import UserError
from ...sheets.read_week import Reading, read_week
from ...sheets.record.runs import Run
from ...sheets.stores.changes import Change
from ...sheets.stores.staged import StagedWorkbook, as_one_write
from ...solver.calendar import Calendar
from ...solver.english import long_date
from ...solver.week import Schedule
from .audit_shifts import Review, edited_by_hand, review_record
from .plan import with_figures
from .services import Services
from .week_names import fixed_week


def with_neighbours(
    services: Services, reading: Reading, schedule: Schedule, changes: Sequence[Change], to_do: tuple[str, ...]
) -> list[Change]:
    """Adds to the changes that publish a week the steps `to_do` for its neighbours, and next week's new figures."""
    week, basis, now = reading.week, reading.record.snapshot, services.now()
    if not week.crosses:
        return list(changes)
    own = list(zip(week.tutors, reading.recorded_schedule, schedule, strict=True))
    tails_changed = any(week.tail_of(old) != week.tail_of(new) for _, old, new in own)
    last_week_changed = any(
        [shift for shift in old if shift.start == 0] != [shift for shift in new if shift.start == 0]
        for tutor, old, new in own
        if -1 in tutor.recorded
    )
    last, following = (
        reading.record.runs.published(other.first_day) if is_changed else None
        for other, is_changed in ((week.calendar.previous, last_week_changed), (week.calendar.following, tails_changed))
    )
    if not (last or following):
        return list(changes)
    staged = StagedWorkbook(services.workbook, basis)

    def read(calendar: Calendar) -> Reading:
        return read_week(services.workbook, services.opener, fixed_week(calendar.first_day), now, again=staged.snapshot)

    def to_redraw(run: Run) -> Run:
        return replace(
            run, to_do=tuple(dict.fromkeys((*to_do, *run.to_do))), claimed=run.claimed if run.to_do else None
        )

    before = review_record(read(week.calendar.following)) if following else None
    staged.write(basis, changes)
    record = (later := read(week.calendar.following)).record
    runs, versions = [to_redraw(last)] if last and now < week.calendar.start else [], []
    if following and before:
        after = review_record(later)
        _refuse_new_breaches(before, after)
        if not edited_by_hand(before.reading):  # such edits wait for a manager, and this must not announce them
            runs.append(to_redraw(with_figures(following, after.audit)))
            what = f"A shift from the week of {long_date(week.calendar.first_day)} changed"
            added = {following.week: [(what, later.recorded_shifts)]}
            versions = record.published.versions.add(added, later.roster, now)
    if runs:
        staged.write(record.snapshot, [*record.runs.save(*runs), *versions])
    return as_one_write(basis, staged.changes)


def _refuse_new_breaches(before: Review, after: Review) -> None:
    """Raises if tails that the week's own audit lets pass, such as a pin's, add hours that break a rule next week."""
    has_more = any(new - old for old, new in zip(before.audit.worked, after.audit.worked, strict=True))
    known = {(breach.rule, breach.tutor) for breach in before.breaches}
    if has_more and (new := [breach for breach in after.breaches if (breach.rule, breach.tutor) not in known]):
        raise UserError(
            f"This schedule was not published, because a shift that runs into the week of "
            f"{long_date(after.audit.week.calendar.first_day)} would break a rule there. {new[0].message} "
            "Replan that week first."
        )
