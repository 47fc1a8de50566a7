"""The list from which a manager chooses a shift: a button for each, by day."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby

from ....sheets.record.runs import Kind, Run
from ....sheets.record.shifts import Shift
from ...slack.blocks import Block, button, button_row, context, section
from ...slack.forms import FormAnswers, modal
from ...slack.tutor_text import shift_times
from ...workflow.published_weeks import PublishedWeeks
from ...workflow.week_names import name_weeks
from .controls import (
    ADD,
    LIST,
    MOST_IN_ROW,
    MOST_OPTIONS,
    OPEN,
    buttons,
    by_name,
    day_label,
    day_menu,
    row,
    select,
    tutor_label,
)
from .editable import Editable, waiting_drafts
from .state import Edit, Listing, packed

TITLE = "Edit a shift"
SCHEDULE, DAY, TUTOR, NAMES = MENUS = "shifts in", "shifts from", "shifts of", "shifts of names"
PUBLISHED = EVERYONE = "*"  # the value of an option that stands for none, as a value cannot be empty
PAGE = 75  # shifts
MOST_DAYS = 30  # on a page, as each takes two of the modal's 100 blocks


def with_pick(listing: Listing, answers: FormAnswers) -> Listing:
    """Gives the listing that the menus now ask for."""
    draft = answers.get(SCHEDULE, listing.draft).removeprefix(PUBLISHED)
    tutor = answers.get(TUTOR, listing.tutor).removeprefix(EVERYONE)
    day = date.fromisoformat(answers[DAY]) if answers.get(DAY) else listing.day
    return Listing(draft, day if draft == listing.draft else None, tutor, 0, answers.get(NAMES, listing.names_from))


def list_view(editable: Editable, listing: Listing, command: str, note: str = "") -> Block:
    """Draws the list. `note` is mrkdwn to go above it."""
    blocks = [section(note)] if note else []
    if not editable.days:
        blocks += _schedule_menu(editable, listing)
        blocks.append(section(f"No coming week is published. `{command} generate` makes one."))
    else:
        day = next((day for day in editable.days if day >= (listing.day or day)), editable.days[-1])
        listing = replace(listing, day=day, draft=editable.runs[0].id if editable.runs else "")
        lead = f"Which shift of the {draft_name(editable.runs)}?" if editable.runs else "Which shift?"
        blocks.append(section(lead))
        blocks += [*_schedule_menu(editable, listing), _filters(editable, listing, day), *_page(editable, listing, day)]
        blocks.append(context(f"Times are in {editable.zone.key}."))
    return modal(TITLE, blocks) | {"private_metadata": packed(listing)}


def list_button(label: str, edit: Edit, weeks: PublishedWeeks) -> Block:
    """Gives a button that opens the list at the day of an edit."""
    return button(label, LIST, packed(Listing(edit.draft, edit.shifts[0].start.astimezone(weeks.zone).date())))


def draft_name(runs: Sequence[Run]) -> str:
    kind = "draft" if runs[0].kind == Kind.SCHEDULE else runs[0].kind.value
    return f"{kind} for the {name_weeks([run.week for run in runs])}"


def _schedule_menu(editable: Editable, listing: Listing) -> list[Block]:
    if not (drafts := waiting_drafts(editable.weeks, editable.current.now)[: MOST_OPTIONS - 1]):
        return []
    choices = {PUBLISHED: "The published weeks"} | {runs[0].id: f"The {draft_name(runs)}" for runs in drafts}
    return [row(SCHEDULE, packed(listing), select(SCHEDULE, "Schedule", {"": choices}, listing.draft or PUBLISHED))]


def _filters(editable: Editable, listing: Listing, day: date) -> Block:
    roster = editable.weeks.roster
    chosen = roster.one(listing.tutor) if listing.tutor else None
    people, other_names = by_name(NAMES, roster, listing.names_from)
    choices = {EVERYONE: "Everyone"} | {each.key: tutor_label(each, roster) for each in (chosen, *people) if each}
    tutors = select(TUTOR, "Tutor", {"": choices}, listing.tutor or EVERYONE)
    add = button("Add a shift", ADD, packed(listing))
    return row(DAY, packed(listing), day_menu(DAY, editable.days, day), tutors, *other_names, add)


def _page(editable: Editable, listing: Listing, first_day: date) -> list[Block]:
    # A shift that is under way, or about to be, may have begun before the first day that is offered.
    since = editable.current.now if first_day == editable.days[0] else editable.midnight(first_day)
    shifts = [shift for shift in editable.shifts if shift.end > since and listing.tutor in ("", shift.tutor)]
    page = shifts[listing.skipped :][:PAGE]
    days = [(day, [*own]) for day, own in groupby(page, lambda shift: editable.day_of(shift.start))][:MOST_DAYS]
    blocks = [] if days else [section(f"There are no such shifts from {day_label(first_day)} on.")]
    for day, own in days:
        choices = [(_label(editable, shift), packed(Edit(shift, shift, listing.draft))) for shift in own]
        blocks.append(section(f"*{day_label(day)}*"))
        blocks += [button_row(*buttons(OPEN, choices[n : n + MOST_IN_ROW])) for n in range(0, len(own), MOST_IN_ROW)]
    if (listed := listing.skipped + sum(len(own) for _, own in days)) < len(shifts):
        later = button("Later shifts", LIST, packed(replace(listing, skipped=listed)))
        blocks += [context(f"{len(shifts) - listed:,} more. Choose a day or a tutor above, or:"), button_row(later)]
    return blocks


def _label(editable: Editable, shift: Shift) -> str:
    hours = shift_times(shift, editable.zone).partition(", ")[2].partition(" (")[0]
    return f"{hours} {editable.weeks.name(shift.tutor)}"
