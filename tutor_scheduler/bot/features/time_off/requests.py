"""Looks up time off in a recent read of the workbook."""

from collections.abc import Iterable
from datetime import datetime

from ....sheets.inputs.time_off import TimeOff, TimeOffState
from ....sheets.record.shifts import Shift
from ...workflow.published_weeks import PublishedWeeks

# If several rows have the same tutor and dates, the one whose state comes first here speaks for them all.
PRECEDENCE = (
    TimeOffState.BOOKED,
    TimeOffState.APPROVED,
    TimeOffState.PENDING,
    TimeOffState.DECLINED,
    TimeOffState.WITHDRAWN,
)


def foremost(same: Iterable[TimeOff]) -> TimeOff | None:
    return min(same, key=lambda off: PRECEDENCE.index(off.state), default=None)


def ending_after(weeks: PublishedWeeks, moment: datetime) -> list[TimeOff]:
    """Gives the time off that ends after a moment, whatever its state: each once, and the earliest first."""
    by_id: dict[str, list[TimeOff]] = {}
    for off in weeks.time_off_rows.values():
        if off.end > moment:
            by_id.setdefault(off.id, []).append(off)
    return sorted(filter(None, map(foremost, by_id.values())), key=lambda off: (off.start, off.person.name, off.end))


def waiting(weeks: PublishedWeeks, now: datetime) -> list[TimeOff]:
    return [off for off in ending_after(weeks, now) if off.state == TimeOffState.PENDING]


def find(weeks: PublishedWeeks, request_id: str) -> TimeOff | None:
    return foremost(off for off in weeks.time_off_rows.values() if off.id == request_id)


def part_taken(weeks: PublishedWeeks, withdrawn: TimeOff) -> TimeOff | None:
    """Gives the row that keeps what was past when some time off was withdrawn."""
    same_start = (off for off in weeks.time_off_rows.values() if off.start == withdrawn.start)
    own = (off for off in same_start if off.person is withdrawn.person and off.state.is_in_force)
    return next((off for off in own if off.changed and off.changed == withdrawn.changed), None)


def shifts_hit(weeks: PublishedWeeks, off: TimeOff, now: datetime) -> list[Shift]:
    """Gives the tutor's published shifts that the rest of their time off touches."""
    person = weeks.roster.one(off.person.key)  # since `off` may come from another read
    own = weeks.by_person.get(person, []) if person else []
    return [shift for shift in own if now < min(shift.end, off.end) and off.overlaps(shift.start, shift.end)]


def shifts_on_offer(weeks: PublishedWeeks, off: TimeOff, now: datetime) -> list[Shift]:
    """Gives those of the shifts that it hits for which cover is being sought."""
    offered = {cover.part_of or cover.shift for cover in weeks.live_covers(now)}
    return [shift for shift in shifts_hit(weeks, off, now) if shift in offered]
