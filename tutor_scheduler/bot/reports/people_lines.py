"""What a report says of the tutors: who keeps their week, what that and fairness cost, and who cannot be told."""

from ...sheets.read_week import Reading
from ...solver.audit import Audit
from ...solver.english import count, listed
from ...solver.result import Result
from ...solver.tutor_measures import weeks_kept
from ...solver.week import Week

MAY_COST = ("if it costs little", "always")


def kept_week_lines(audit: Audit) -> list[str]:
    """Says how many tutors have last week's shifts, and how many others are back to their usual ones."""
    lines = []
    if kept := weeks_kept(audit):
        lines.append(f"Same shifts as last week: {kept.same:,} of the {count(kept.total, 'tutor')} who worked then.")
    pairs = zip(audit.week.tutors, audit.worked, strict=True)
    if back := sum(1 for tutor, worked in pairs if worked and worked == tutor.usual and worked != tutor.last_week):
        lines.append(f"Back to their usual shifts: {count(back, 'tutor')}.")
    return [" ".join(lines)] if lines else []


def fairness_cost_lines(result: Result) -> list[str]:
    """Says what coverage was given up for steadiness and fairness, if any was."""
    shown, cost = result.best or result.closest, result.fairness_cost
    if shown is None or cost is None or not cost.met:
        return []
    points = round(100 * cost.share, 1)
    amount = f"{points:.1f}" if points else "under 0.1"
    more = shown.week.calendar.duration(cost.met, "more topic-hour")
    return [
        f"{_costly_aims(shown.week).capitalize()} cost {amount} points of coverage: "
        f"without that, the best schedule found meets the target in {more}."
    ]


def _costly_aims(week: Week) -> str:
    """Names the aims that Settings allows to cost coverage this week."""
    fairness, aims = week.fairness, []
    if fairness.keep_last_week in MAY_COST and any(tutor.usual for tutor in week.tutors):
        aims.append("keeping last week")
    if fairness.share_hours in MAY_COST:
        aims.append("sharing hours evenly")
    if fairness.take_turns_at:
        aims.append("taking turns")
    return listed(aims) or "steadiness and fairness"


def cannot_tell_line(*readings: Reading) -> str | None:
    """Names those who lose shifts if some weeks are replaced, and have no row in Tutors by which to reach them."""
    ahead = {
        shift.tutor
        for reading in readings
        for shift in reading.record.shifts.schedule(reading.week.calendar, reading.roster)[1]
        if shift.tutor and reading.week.calendar.slot(shift.start) >= reading.week.now
    }
    if unknown := sorted(who for who in ahead if readings[0].roster.one(who) is None):
        who = f"{listed(unknown)}, not in the Tutors tab"
        return f"The new schedule takes shifts from {who}. I cannot tell them, so please do."
    return None
