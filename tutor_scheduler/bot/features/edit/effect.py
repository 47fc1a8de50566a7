"""Words an edit, and what it does to coverage, cost and rules. It may hold pay, so it is for managers only."""

from collections.abc import Sequence

from ....errors import UserError
from ....sheets.record.shifts import Shift
from ....solver.audit import Audit
from ....solver.english import long_date, money
from ...slack.blocks import Block, section
from ...slack.escaping import escaped
from ...slack.tutor_text import shift_times
from ...workflow.change_shifts import ChangeReview, EditsByHandError
from ...workflow.published_weeks import PublishedWeeks
from ...workflow.services import SheetError
from .state import Edit

MOST_LINES = 5
PINNED = "Those hours are pinned. Delete their row in Pins too, or the next replan will put them back."


def name_of(shift: Shift, weeks: PublishedWeeks) -> str:
    return escaped(weeks.name(shift.tutor), 80)


def shift_text(shift: Shift, weeks: PublishedWeeks) -> str:
    return f"{name_of(shift, weeks)}, {shift_times(shift, weeks.zone)}"


def edit_text(edit: Edit, weeks: PublishedWeeks, *, is_done: bool = False) -> str:
    """Gives a line for the shift as it was, struck out, and one for the shift as it becomes."""
    if edit.old and edit.new:
        return f"~{shift_text(edit.old, weeks)}~\n*{shift_text(edit.new, weeks)}*"
    [shift] = edit.shifts
    if edit.old:
        return f"{'Removed' if is_done else 'Remove'}: ~{shift_text(shift, weeks)}~"
    return f"{'Added' if is_done else 'Add'}: *{shift_text(shift, weeks)}*"


def effect_blocks(review: ChangeReview, *, is_done: bool = False) -> list[Block]:
    """Gives the figures of each week before and after, and then what the change breaks or leaves with nobody."""
    lines = []
    for reading, verdict in review.planned:
        if len(review.planned) > 1:
            lines.append(f"_Week of {long_date(reading.week.calendar.first_day)}_")
        lines += _figures(verdict.before, verdict.after)
    breaches = [breach.message for breach in review.breaches]
    concerns = [concern.message for concern in review.concerns]
    if is_done:
        concerns = [each.replace(" would be ", " is ").replace(" would have ", " has ") for each in concerns]
        concerns = [each.replace(" would cost ", " costs ") for each in concerns]
    concerns = [*review.left_with_nobody("is" if is_done else "would be"), *concerns]
    if not breaches:
        lines.append(":white_check_mark: It breaks no rule.")
    return [
        section("\n".join(lines)),
        *_warnings(":no_entry: *It breaks a rule*" if len(breaches) == 1 else ":no_entry: *It breaks rules*", breaches),
        *_warnings(":warning: *Take note*", [PINNED, *concerns] if review.is_pinned else concerns),
    ]


def refusal_text(error: UserError, command: str) -> str:
    """Says why an edit cannot be made, with the way out."""
    if isinstance(error, EditsByHandError):
        return (
            f"{error} To keep them, type `{command} audit {error.first_day}` and press Redraw. To drop them, type "
            f"`{command} restore {error.first_day}`. If a tutor has left, type `{command} replan {error.first_day}`. "
            "Then edit the shift."
        )
    if isinstance(error, SheetError):
        return f"{escaped(str(error))} `{command} check` lists them."
    return escaped(str(error))


def _figures(before: Audit, after: Audit) -> list[str]:
    def line(title: str, old: object, new: object) -> str:
        return f"{title}: {old}, as before" if old == new else f"{title}: {old} → *{new}*"

    lines = [line("Coverage", str(before.coverage), str(after.coverage))]
    if gained := after.coverage.met - before.coverage.met:  # in a large team, too little to move the percentage
        hours = after.week.calendar.duration(abs(gained), "topic-hour")
        lines = [f"{lines[0].removesuffix(', as before')} ({hours} {'more' if gained > 0 else 'fewer'})"]
    if after.week.has_pay:
        lines.append(line("Cost", money(before.cost), money(after.cost)))
    if before.tier != after.tier:
        lines.append(line("Tier", *("none" if each.tier is None else each.tier for each in (before, after))))
    return lines


def _warnings(heading: str, messages: Sequence[str]) -> list[Block]:
    lines = [f"• {escaped(message, 300)}" for message in messages[:MOST_LINES]]
    if len(messages) > MOST_LINES:
        lines.append(f"_And {len(messages) - MOST_LINES} more._")
    return [section("\n".join([heading, *lines]))] if lines else []
