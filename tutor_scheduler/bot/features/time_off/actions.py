"""The steps of a request for time off. Each is run in a batch, and so is decided on a fresh read."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

from ....errors import UserError
from ....sheets.inputs.time_off import THE_TUTOR, Signature, TimeOff, TimeOffState
from ....solver.calendar import DAY
from ...workflow.published_weeks import PublishedWeeks
from ...workflow.services import Services
from .requests import foremost, shifts_hit
from .tab import read_rows

GONE = "This time off has since been changed or deleted in the workbook."
OVER = "This time off is over."
TIME_TO_UNDO = timedelta(minutes=15)


class SettledError(UserError):
    """Raised when a button no longer applies. The message says what became of its request."""


def fate(off: TimeOff | None, now: datetime) -> str:
    """Says what became of a request, in words that suit any reader."""
    if off is None:
        return GONE
    if off.state == TimeOffState.PENDING:
        return "This time off was never answered, and is over." if off.end <= now else "This time off is still waiting."
    if off.state == TimeOffState.BOOKED:
        return "This time off is booked, and needs no approval."
    if off.changed is None:
        return f"This time off was {off.state} in the workbook."
    return f"This time off was {off.state} by {off.person.name if off.changed.by == THE_TUTOR else off.changed.by}."


def add_time_off(services: Services, weeks: PublishedWeeks, new: TimeOff) -> TimeOff:
    """Enters time off, and gives it as it then stands. Entering the same dates twice changes at most the reason."""
    tab = read_rows(services, weeks, new.person)
    same = tab.with_id(new.id)
    if (old := foremost(same.values())) is None:
        tab.write({}, [new])
        return new
    overrules = new.is_sick or (new.entered is not None and new.entered.by != THE_TUTOR)
    if old.state == TimeOffState.DECLINED and not overrules:
        raise UserError(
            "That time off was asked for before, and is not approved, so you may still be given shifts then. "
            "Please ask a manager."
        )
    index = next(index for index, off in same.items() if off is old)
    holds_managers_remark = bool(old.reason) and old.entered is None  # which is not to be lost, or shown to the tutor
    if old.state.is_in_force or (old.state == TimeOffState.PENDING and not overrules):
        if new.reason in ("", old.reason) or holds_managers_remark:
            return old
        new = replace(old, reason=new.reason)
    elif holds_managers_remark:
        tab.write({}, [new])
        return new
    tab.write({index: new})
    return new


def answer(services: Services, weeks: PublishedWeeks, request: TimeOff, state: TimeOffState, by: str) -> TimeOff:
    """Approves or declines a request that is still waiting."""
    tab, now = read_rows(services, weeks, request.person), services.now()
    same = tab.with_id(request.id)
    current = foremost(same.values())
    if current is None or current.state != TimeOffState.PENDING or current.end <= now:
        raise SettledError(fate(current, now))
    pending = {index: off for index, off in same.items() if off.state == TimeOffState.PENDING}
    tab.write({index: replace(off, state=state, changed=Signature(now, by)) for index, off in pending.items()})
    return replace(current, state=state, changed=Signature(now, by))


def withdraw(services: Services, weeks: PublishedWeeks, request: TimeOff, by: str) -> TimeOff | None:
    """Marks time off as withdrawn. Any part that is past stays on record, in a row of its own, and is returned."""
    tab, now = read_rows(services, weeks, request.person), services.now()
    same = tab.with_id(request.id)
    current = foremost(same.values())
    if current is None or not can_be_withdrawn(current, now):
        raise SettledError(why_not_withdrawn(current, now))
    signature = Signature(now, by)
    taken = _part_taken(weeks, current, signature)
    live = {index: off for index, off in same.items() if can_be_withdrawn(off, now)}
    tab.write(
        {index: replace(off, state=TimeOffState.WITHDRAWN, changed=signature) for index, off in live.items()},
        [taken] if taken else [],
    )
    return taken


def _part_taken(weeks: PublishedWeeks, off: TimeOff, withdrawal: Signature) -> TimeOff | None:
    """Gives the part that is past. A slip that is undone at once has none, unless it took in a shift or a whole day."""
    end = withdrawal.at.astimezone(UTC).replace(second=0, microsecond=0)
    if not off.state.is_in_force or end <= off.start:
        return None
    taken = replace(off, end=end, state=TimeOffState.BOOKED, entered=None, changed=withdrawal)
    is_a_slip = off.entered is not None and end - off.entered.at <= TIME_TO_UNDO and end - off.start < DAY
    return None if is_a_slip and not shifts_hit(weeks, taken, off.start) else taken


def can_be_withdrawn(off: TimeOff, now: datetime) -> bool:
    return now < off.end and (off.state.is_in_force or off.state == TimeOffState.PENDING)


def why_not_withdrawn(off: TimeOff | None, now: datetime) -> str:
    return OVER if off and off.state.is_in_force else fate(off, now)
