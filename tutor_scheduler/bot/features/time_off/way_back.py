"""Shows the managers which shifts a tutor lost to time off that is now withdrawn, and how to give them back."""

from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ....errors import UserError
from ....sheets.inputs.time_off import TimeOff
from ....sheets.record.runs import Kind, State
from ....sheets.record.shifts import Shift
from ....sheets.record.versions import Version
from ....solver.english import listed, long_date
from ...slack.blocks import Block, button_row, context, section
from ...slack.escaping import escaped
from ...slack.home import with_control
from ...slack.outbox.notification import Facts
from ...slack.taken_over import gone, successors
from ...slack.tutor_text import shift_times
from ...workflow.audit_shifts import review_proposal

MOST_WEEKS, MOST_SHIFTS = 4, 7  # which keeps a message within Slack's limit


class Loss(NamedTuple):
    """The coming shifts that a tutor lost in one week."""

    first_day: date
    shifts: Sequence[Shift]
    version: Version  # the last in which they had them all


def losses(facts: Facts, off: TimeOff) -> list[Loss]:
    weeks = facts.weeks
    first_days = [day for day in sorted(weeks.published.versions.rows) if facts.now < weeks.calendar(day).end]
    touched = [day for day in first_days if off.overlaps(weeks.calendar(day).start, weeks.calendar(day).end)]
    return [loss for day in touched if (loss := _loss_in(facts, off, day))]


def _loss_in(facts: Facts, off: TimeOff, first_day: date) -> Loss | None:
    """Goes back through the versions that were replaced since the time off was entered."""
    weeks, found = facts.weeks, None
    own = weeks.by_person.get(off.person, ())
    for version, replacement in reversed([*pairwise(weeks.published.versions.of_week(first_day))]):
        if off.entered and replacement.saved and replacement.saved < off.entered.at:
            break
        lost = [
            shift
            for shift in weeks.published.shifts_of(version)
            if facts.now < shift.end
            and off.overlaps(shift.start, shift.end)
            and weeks.roster.one(shift.tutor) is off.person
            and not any(kept.start <= shift.start and shift.end <= kept.end for kept in own)
        ]
        if len(lost) > (len(found.shifts) if found else 0):
            found = Loss(first_day, lost, version)
    return found


def weeks_with_a_repair_waiting(facts: Facts, off: TimeOff) -> list[date]:
    drafts = (run for run in facts.weeks.runs.all if run.state == State.DRAFT)
    repaired = {run.week for run in drafts if run.kind in (Kind.REPAIR, Kind.QUIETER_REPAIR)}
    calendars = map(facts.weeks.calendar, sorted(repaired))
    return [week.first_day for week in calendars if facts.now < week.end and off.overlaps(week.start, week.end)]


def way_back(facts: Facts, lost: Sequence[Loss], zone: ZoneInfo) -> list[Block]:
    blocks = []
    for loss in lost[:MOST_WEEKS]:
        blocks.append(section(f"*Shifts that they lost in the week of {long_date(loss.first_day)}*"))
        blocks += [_lost_shift(facts, shift, zone) for shift in loss.shifts[:MOST_SHIFTS]]
        if _can_be_restored(facts, loss):
            offered = (feature.restore_button(loss.first_day, loss.version.number) for feature in facts.features)
            blocks += [button_row(control) for control in offered if control]
    is_cut = len(lost) > MOST_WEEKS or any(len(loss.shifts) > MOST_SHIFTS for loss in lost)
    more = "They lost others too. " if is_cut else ""
    return [*blocks, context(f"{more}Nothing changes until you confirm. `{facts.command} edit` gives back any shift.")]


def _lost_shift(facts: Facts, shift: Shift, zone: ZoneInfo) -> Block:
    """Says who took over, with the control that another feature gives for their shift."""
    weeks = facts.weeks
    own = weeks.by_person.get(person, []) if (person := weeks.roster.one(shift.tutor)) else []
    taken = [each for part in gone(weeks, [shift]) for each in successors(weeks, part)]
    theirs = taken or [each for each in own if each.overlaps(shift)]
    names = [*dict.fromkeys(weeks.name(other.tutor) for other in taken)]
    fate = f"went to {escaped(listed(names, 3), 300)}" if names else "nobody took over"
    controls = (feature.beside_shift(other, weeks) for other in theirs[:1] for feature in facts.features)
    return with_control(section(f"{shift_times(shift, zone)} · {fate}"), controls)


def _can_be_restored(facts: Facts, loss: Loss) -> bool:
    """Says whether the version is the one before this, differs only in what is ahead, and breaks no rule now."""
    published, calendar = facts.weeks.published, facts.weeks.calendar(loss.first_day)
    *_, previous, latest = published.versions.of_week(loss.first_day)
    shifts = published.shifts_of(loss.version)
    if previous.number != loss.version.number or published.is_edited(calendar):
        return False
    if any(shift.start <= facts.now for shift in set(shifts) ^ set(published.shifts_of(latest))):
        return False
    try:
        reading = facts.reading(loss.first_day)
        return not (reading.errors or review_proposal(reading, shifts).breaches)
    except UserError:  # the news itself must still go out
        return False
