"""Saves a manager's edit, and undoes one."""

from hashlib import sha256

from ....sheets.record.proposed_change import without
from ....sheets.record.versions import EDITED_BY
from ....solver.audit import Breach
from ...workflow.batches import Batches
from ...workflow.change_shifts import ChangeReview, save_edit
from ...workflow.current_shifts import CurrentShifts
from ...workflow.published_weeks import PublishedWeeks
from .state import Edit

MOST_REMEMBERED = 40  # broken rules, within what a button can carry


def save(batches: Batches, weeks: PublishedWeeks, edit: Edit, by: str) -> ChangeReview:
    """Makes an edit, if it still has the effect that was shown."""
    return save_edit(batches, weeks, edit.change, f"{EDITED_BY} {by}", edit.shown, edit.draft)


def inverse(edit: Edit, saved: ChangeReview) -> Edit:
    """Gives the edit that undoes one, which may break again the rules that were broken before it."""
    keys = {shift.tutor for shift in edit.shifts}
    before = [
        breach
        for reading, verdict in zip(saved.readings, saved.verdicts, strict=True)
        for breach in verdict.before.breaches
        if breach.tutor is None or reading.week.tutors[breach.tutor].key in keys
    ]
    return Edit(edit.new, edit.old, edit.draft, may_break=tuple(map(_digest, before[:MOST_REMEMBERED])))


def undo(batches: Batches, weeks: PublishedWeeks, undoing: Edit, by: str) -> ChangeReview:
    """Makes the inverse of an edit, unless it would break a rule that held before the edit and was not shown."""

    def is_agreed(review: ChangeReview) -> bool:
        return review.token == undoing.shown or all(_digest(each) in undoing.may_break for each in review.breaches)

    return save_edit(batches, weeks, undoing.change, f"Edit undone by {by}", is_agreed, undoing.draft)


def obstacle_to_undoing(current: CurrentShifts, undoing: Edit) -> str:
    """Says why the shifts, as they stand, do not let an edit be undone. It is empty if they do."""
    own = [each for shift in undoing.shifts for each in current.of(shift.tutor, shift)]
    roster, given, taken = current.roster, undoing.change.removed, undoing.change.added
    to_remove = [part for shift in given for part in without(shift, taken, roster)]
    to_add = [part for shift in taken for part in without(shift, given, roster)]
    is_removed = all(without(part, own, roster) == [part] for part in to_remove)
    if is_removed and not any(without(part, own, roster) for part in to_add):
        return "It has already been undone."
    if any(part.start <= current.now for part in (*to_remove, *to_add)):
        return "Some of its hours have begun, and past hours never change."
    if undoing.old and without(undoing.old, own, roster):
        return f"That shift has changed again since: {current.weeks.name(undoing.old.tutor)} no longer has those hours."
    return ""


def _digest(breach: Breach) -> str:
    return sha256(breach.message.encode()).hexdigest()[:8]
