"""What a manager is sent once her form has closed: that the edit is saved, or why it is not."""

from dataclasses import replace

from ....solver.english import listed
from ...slack.blocks import Block, Message, button, button_row, context, section
from ...workflow.change_shifts import ChangeReview
from ...workflow.published_weeks import PublishedWeeks
from .controls import OPEN, REPORT, SAVE, UNDO
from .effect import edit_text, effect_blocks, name_of
from .shift_list import list_button
from .state import Edit, packed


def saved_message(edit: Edit, review: ChangeReview, undoing: Edit | None) -> Message:
    """Says what was done. Without `undoing`, it was itself an undo."""
    weeks, done = review.current.weeks, "Saved" if undoing else "Undone"
    title = f"{done} in the draft" if edit.draft else done
    another = list_button("Edit another", edit, weeks)
    steps = [button("Undo", UNDO, packed(undoing)), another] if undoing else [another]
    if edit.draft:
        told = "Nobody is told until it is published. Earlier Publish buttons no longer work."
        steps.insert(0, button("Review and publish", REPORT, edit.draft, "primary"))
    else:
        told = f"I am telling {listed([*{name_of(shift, weeks): 0 for shift in edit.shifts}])}, and nobody else."
    return Message(
        f"{title}: {_summary(edit, weeks)}",
        [
            section(f":white_check_mark: *{title}*\n{edit_text(edit, weeks, is_done=True)}"),
            *effect_blocks(review, is_done=True),
            button_row(*steps),
            _small_print(told, weeks),
        ],
    )


def new_effect_message(edit: Edit, review: ChangeReview, *, is_undo: bool) -> Message:
    """Asks again, as the edit would do something that she has not seen."""
    weeks, agreed = review.current.weeks, packed(replace(edit, shown=review.token))
    if is_undo:
        title, why = "Not undone", "Things have changed since, and undoing it would now break a rule."
        steps = [button("Undo it anyway", UNDO, agreed, "danger")]
    else:
        title, why = "Not saved yet", "This is not quite what the form showed. It would do this:"
        steps = [button("Save", SAVE, agreed, "danger" if review.breaches else "primary")]
    return Message(
        f"{title}: {_summary(edit, weeks)}",
        [
            section(f":warning: *{title}.* {why}"),
            section(edit_text(edit, weeks)),
            *effect_blocks(review),
            button_row(*steps, button("Open the form", OPEN, packed(edit))),
            _small_print("", weeks),
        ],
    )


def refusal_message(edit: Edit, reason: str, weeks: PublishedWeeks, *, is_undo: bool) -> Message:
    """Says why nothing was done. Its button opens the form as she left it, so that nothing has to be chosen again."""
    if is_undo:
        again = list_button("Edit a shift", edit, weeks)
        return Message("Not undone", [section(f":warning: *Not undone.* {reason}"), button_row(again)])
    asked = [section(f"You asked for:\n{edit_text(edit, weeks)}")] if edit.is_complete else []
    again = button("Open the form", OPEN, packed(edit))
    return Message("Not saved", [section(f":warning: *Not saved.* {reason}"), *asked, button_row(again)])


def _summary(edit: Edit, weeks: PublishedWeeks) -> str:
    return f"a change to {name_of(edit.shifts[0], weeks)}'s shifts"


def _small_print(text: str, weeks: PublishedWeeks) -> Block:
    return context(f"{text} Times are in {weeks.zone.key}.".strip())
