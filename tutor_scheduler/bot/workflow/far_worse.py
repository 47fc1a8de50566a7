"""Finds whether a week is far worse than the last one, which is more often a slip in the workbook than a plan."""

from datetime import date
from fractions import Fraction

from ...sheets.record.record import Record
from ...sheets.record.runs import State
from ...solver.audit import Audit
from ...solver.calendar import Calendar
from ...solver.english import count, long_date
from ...solver.week import Week

FAR_FEWER = Fraction(1, 3)
SECOND_LOOK = "This week needs a second look."


def far_worse(record: Record, found: Audit) -> str | None:
    """Says why a manager should see this schedule before tutors do, or gives None."""
    reasons = []
    if not (found.week.targets or found.week.minimums):
        reasons.append("There is no demand in any hour. Check the Demand tab.")
    elif not any(found.schedule):
        reasons.append("It has no shifts at all.")
    if record.published.is_withdrawn(found.week.calendar):
        reasons.append("A manager withdrew it after it was published.")
    if last := _last_published(record, found.week.calendar):
        reasons += filter(None, [_fewer_offered(record, found.week, last), _fewer_scheduled(record, found, last)])
        if (run := record.runs.published(last)) and run.cost and not found.week.has_pay:
            reasons.append(
                f"No tutor has an Hourly rate, unlike in the week of {long_date(last)}. Check the Tutors tab."
            )
    return " ".join([SECOND_LOOK, *reasons]) if reasons else None


def _last_published(record: Record, calendar: Calendar) -> date | None:
    """Finds the latest earlier week that was published, by the bot or by typing it into Shifts."""
    first_days = {run.week for run in record.runs.all if run.state == State.PUBLISHED}
    first_days |= {
        calendar.first_day_of(shift.start.astimezone(calendar.zone).date()) for shift, _ in record.shifts.rows
    }
    alike = (first_day for first_day in first_days if first_day.weekday() == calendar.first_day.weekday())
    return max((first_day for first_day in alike if first_day < calendar.first_day), default=None)


def _fewer_offered(record: Record, week: Week, last: date) -> str | None:
    """Compares whole weeks. Only a run's own figure says what was offered then, since availability is overwritten."""
    run, offered = record.runs.published(last), week.hours_offered
    if run is None or run.offered is None or not _far_fewer(offered, run.offered):
        return None
    return (
        f"Tutors offer {count(offered, 'hour')}, against {run.offered:,} in the week of {long_date(last)}. "
        "Check Availability, Time off and who is active."
    )


def _fewer_scheduled(record: Record, found: Audit, last: date) -> str | None:
    """Compares the hours that can still change with the same part of the last week."""
    week = found.week
    hours = week.calendar.to_hours(sum(tutors for slot, tutors in found.staff.items() if slot >= week.now))
    before = _hours_to_compare(record, week, last)
    if not _far_fewer(hours, before):
        return None
    if week.now:
        start = f"{week.calendar.time(week.now):%A %H:%M}"
        return (
            f"From {start} on it has {count(hours, 'hour')} of shifts, "
            f"against {before:,} in that part of the week of {long_date(last)}."
        )
    return f"It has {count(hours, 'hour')} of shifts, against {before:,} in the week of {long_date(last)}."


def _hours_to_compare(record: Record, week: Week, last: date) -> float:
    """Counts the last week's hours from the day and time that `week` has reached."""
    run = record.runs.published(last)
    calendar = Calendar(last, week.calendar.zone, min(week.calendar.step, run.step) if run else week.calendar.step)
    if record.shifts.has_week(calendar):
        # Days are taken off on the wall clock, so a change of the clocks between the weeks moves nothing.
        first = calendar.slot(week.calendar.time(week.now) - (week.calendar.first_day - last))
        slots = (slot for shift in record.shifts.of_week(calendar) for slot in shift.span(calendar).slots)
        return calendar.to_hours(sum(slot >= first for slot in slots))
    if run is None or run.hours is None:
        return 0
    # Its rows are archived or gone, so its total is shared out as this week's demand is.
    ahead = sum(target for (_, slot), target in week.targets.items() if slot >= week.now)
    return int(run.hours * ahead / sum(week.targets.values())) if ahead else 0


def _far_fewer(hours: float, before: float) -> bool:
    return before > 0 and before - hours >= FAR_FEWER * before
