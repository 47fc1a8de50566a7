"""Answers `edit`, the controls of its list and its form, and the buttons that follow a saved edit."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from functools import partial

from ....errors import UserError
from ....sheets.record.runs import Run
from ....sheets.record.shifts import Shift
from ...slack.asking_tutor import usable_weeks
from ...slack.blocks import Block, Message, button, button_row, context, section, text_message
from ...slack.errors import SlackError
from ...slack.escaping import escaped
from ...slack.feature import Command, Feature, Handler
from ...slack.follow_up import resume
from ...slack.forms import modal
from ...slack.home import home_blocks
from ...slack.interaction import Interaction
from ...slack.origin import Origin
from ...slack.outbox.notification import Facts
from ...workflow.change_shifts import UnseenEffectError, review_change
from ...workflow.current_shifts import CurrentShifts
from ...workflow.draft_shifts import latest_edition
from ...workflow.published_weeks import PublishedWeeks
from ...workflow.publishing import waiting_draft
from ...workflow.typed_dates import Period
from . import actions, form, shift_list, typed
from .controls import ADD, LIST, OPEN, REPORT, SAVE, UNDO, numbered
from .editable import Editable, waiting_drafts
from .effect import refusal_text
from .messages import new_effect_message, refusal_message, saved_message
from .shift_list import TITLE
from .state import Edit, Listing, packed

READING_AGE = timedelta(minutes=1)  # a large week is slow to read, and Save judges the edit afresh
TO_SWAP = "To swap two shifts, edit each in turn, and give it to the other tutor."


def start(interaction: Interaction) -> None:
    """Opens the form for the shift that the typed words mean, or else the list."""
    listing = Listing()
    try:
        weeks = usable_weeks(interaction)
        today = interaction.now().astimezone(weeks.zone).date()
        period, _, words = sentence = typed.read_sentence(interaction.text, today, weeks.settings.first_weekday)
        editable = _editable(interaction, _draft_meant(interaction, period, is_named=typed.DRAFT in words))
        listing = Listing(editable.current.draft, period.first if period else None)
        tutors = typed.tutors_in(words, editable.weeks.roster)
        found = typed.meant(editable, sentence, tutors)
    except typed.DayOverError as error:
        _show_way_to_correct(interaction, error)
        return
    except UserError as error:
        _show_list(interaction, listing, f":warning: {refusal_text(error, interaction.bot.command)}")
        return
    if isinstance(found, Edit):
        _show_form(interaction, found)
    else:
        _show_list(interaction, found, TO_SWAP if typed.is_a_swap(sentence, tutors) else "")


def _show_way_to_correct(interaction: Interaction, error: typed.DayOverError) -> None:
    """Leads to the workbook, with no list of shifts: one on the same day of next week is easily taken for it."""
    url = interaction.services.workbook.url
    blocks = [
        section(f"{escaped(str(error))}{f' <{url}|Open the workbook>' if url else ''}"),
        context(f"`{interaction.bot.command} hours` counts the rows as they then are."),
        button_row(button("Edit a coming shift", LIST, packed(Listing()))),
    ]
    interaction.origin.show_form(interaction.bot.slack, modal(TITLE, blocks))


def _draft_meant(interaction: Interaction, period: Period | None, *, is_named: bool) -> str:
    """Picks a draft if she names one, or if what she asks for is in a draft and not published."""
    weeks, now = usable_weeks(interaction), interaction.now()
    published, drafts = weeks.published_from(weeks.first_day(now)), waiting_drafts(weeks, now)
    if period:
        first_day = weeks.first_day(period.edges(weeks.zone)[0])
        published = [day for day in published if day == first_day]
        drafts = [runs for runs in drafts if any(run.week == first_day for run in runs)]
    return drafts[0][0].id if drafts and (is_named or not published) else ""


def _editable(interaction: Interaction, draft: str) -> Editable:
    # It keeps the past as the write will, so that both find the same effect.
    read = partial(interaction.bot.reading, age=READING_AGE, keep_past=True)
    return Editable(CurrentShifts(read, usable_weeks(interaction), interaction.now(), draft))


def _show_list(interaction: Interaction, listing: Listing, note: str = "") -> None:
    if listing.draft and (fate := _fate_of_draft(usable_weeks(interaction), listing.draft)):
        listing, note = replace(listing, draft=""), f":warning: {escaped(fate)} These shifts are the published ones."
    view = shift_list.list_view(_editable(interaction, listing.draft), listing, interaction.bot.command, note)
    interaction.origin.show_form(interaction.bot.slack, view)


def _show_form(interaction: Interaction, edit: Edit) -> None:
    """Draws the form, or the list if its shift has gone meanwhile. Hours that have begun meanwhile are left out."""
    editable, old = _editable(interaction, edit.draft), edit.old
    listing = Listing(edit.draft, editable.day_of(edit.shifts[0].start))
    if edit.draft and _fate_of_draft(editable.weeks, edit.draft):
        _show_list(interaction, listing)
    elif old and (old.end <= editable.current.now or not editable.whole(old)):
        _show_list(interaction, listing, ":warning: That shift has changed or is over. Please choose again.")
    else:
        if old and old.start <= editable.current.now:
            edit = editable.edit_of(old)
        interaction.origin.show_form(interaction.bot.slack, form.form_view(editable, edit, interaction.bot.command))


def _fate_of_draft(weeks: PublishedWeeks, draft: str) -> str:
    """Says what became of a draft. It is empty while that waits."""
    try:
        waiting_draft(latest_edition(weeks.runs, draft))
    except UserError as error:
        return str(error)
    return ""


def open_list(interaction: Interaction) -> None:
    listing = Listing.unpacked(interaction.text)
    if listing == Listing():
        listing = Listing(_draft_meant(interaction, None, is_named=False))
    _show_list(interaction, listing)


def open_form(interaction: Interaction) -> None:
    _show_form(interaction, Edit.unpacked(interaction.text))


def add(interaction: Interaction) -> None:
    listing = Listing.unpacked(interaction.text)
    editable = _editable(interaction, listing.draft)
    if listing.day and listing.day in editable.days:
        _show_form(interaction, editable.addition(listing.day, editable.weeks.roster.one(listing.tutor)))
    else:
        _show_list(interaction, listing, ":warning: That day can no longer be edited. Please choose again.")


def pick_in_list(menu: str, interaction: Interaction) -> None:
    answers = {**interaction.origin.answers, menu: interaction.text}
    _show_list(interaction, shift_list.with_pick(Listing.unpacked(interaction.origin.remembered), answers))


def pick_in_form(menu: str, interaction: Interaction) -> None:
    edit, answers = Edit.unpacked(interaction.origin.remembered), {**interaction.origin.answers, menu: interaction.text}
    _show_form(interaction, form.with_answers(_editable(interaction, edit.draft), edit, answers))


def save(interaction: Interaction) -> None:
    """Saves the edit that the form showed. If its menus say otherwise, a redraw was missed, and she is asked again."""
    bot, drawn = interaction.bot, Edit.unpacked(interaction.text)
    editable = _editable(interaction, drawn.draft)
    edit = form.with_answers(editable, drawn, interaction.origin.answers)
    try:
        if edit.change != drawn.change:
            review = review_change(editable.current, edit.change)
            review.check()
            raise UnseenEffectError(review)
        review = actions.save(bot.batches, editable.weeks, edit, interaction.asker.name)
        bot.wake_sender.set()
        message = saved_message(edit, review, actions.inverse(edit, review))
    except UnseenEffectError as error:
        message = new_effect_message(edit, error.review, is_undo=False)
    except UserError as error:
        interaction.reply(refusal_message(edit, refusal_text(error, bot.command), editable.weeks, is_undo=False))
        return
    _answer(interaction, message)
    if not (edit.draft or interaction.origin.posted):
        _redraw_home(interaction)


def _redraw_home(interaction: Interaction) -> None:
    """Brings her Home up to date, as the form may have closed on it. Opening the tab does so too, so this may fail."""
    home = Origin(interaction.asker.id, is_home=True, rest_of_home=partial(home_blocks, interaction))
    with suppress(UserError):
        home.reply(interaction.bot.slack, Message("Home", []))


def undo(interaction: Interaction) -> None:
    bot, undoing, weeks = interaction.bot, Edit.unpacked(interaction.text), usable_weeks(interaction)
    try:
        review = actions.undo(bot.batches, weeks, undoing, interaction.asker.name)
    except UnseenEffectError as error:
        interaction.send_directly(new_effect_message(undoing, error.review, is_undo=True))
    except UserError as error:
        reason = refusal_text(error, bot.command)
        with suppress(UserError):
            current = _editable(interaction, undoing.draft).current
            reason = escaped(actions.obstacle_to_undoing(current, undoing)) or reason
        interaction.reply(refusal_message(undoing, reason, weeks, is_undo=True))
    else:
        bot.wake_sender.set()
        _answer(interaction, saved_message(undoing, review, None))


def _answer(interaction: Interaction, message: Message) -> None:
    """Replaces the pressed button's message, or writes to her if it was the form. It never raises: the edit is made."""
    if not interaction.origin.posted:
        with suppress(SlackError):
            interaction.send_directly(message)
            return
    interaction.origin.rewrite(interaction.bot.slack, message)


def send_report(interaction: Interaction) -> None:
    """Sends the report of the draft as it now is, which has the buttons that publish it."""
    runs = interaction.tabs.runs
    resume(interaction.bot, runs.series_of(waiting_draft(latest_edition(runs, interaction.text))))
    if interaction.bot.managers_channel:
        interaction.reply(text_message("The report is in the managers' channel."))


def _too_late(facts: Facts, value: str) -> str | None:
    """Takes a button away once all the hours of its edit are over, or its draft no longer waits."""
    edit = Edit.unpacked(value)
    is_over = all(shift.end <= facts.now for shift in edit.shifts)
    return "" if is_over or (edit.draft and _fate_of_draft(facts.weeks, edit.draft)) else None


def _draft_is_settled(facts: Facts, draft: str) -> str | None:
    return "" if _fate_of_draft(facts.weeks, draft) else None


def _in_modal(name: str, draw: Callable[[Interaction], None]) -> Handler:
    """Gives the handler of a control that only draws.

    It learns who manages from the recent read, as a fresh one for each pick would use up Google's quota.
    """

    def run(interaction: Interaction) -> None:
        interaction.bot.managers.refuse_others(interaction.asker)
        draw(interaction)

    return Handler(name, run, for_managers=False, title=TITLE)


def beside_shift(shift: Shift, _: PublishedWeeks) -> Block:
    return button("Edit", OPEN, packed(Edit(shift, shift)))


def draft_buttons(run: Run, _: bool) -> list[Block]:
    return [button("Edit", LIST, packed(Listing(run.id)))]


SAVING = Handler(
    SAVE, save, ":hourglass_flowing_sand: I am checking and saving that edit.", writes=True, outdated=_too_late
)
FEATURE = Feature(
    commands=[
        Command(
            "edit",
            start,
            title=TITLE,
            arguments="[tutor] [day]",
            about="Give, move, shorten, add or remove a shift",
            phrases=(
                *("move", "change a shift", "change shift", "add a shift", "remove a shift", "reassign", "shorten"),
                *(
                    "who can cover",
                    "who could cover",
                    "who can take",
                    "who can work",
                    "who is free",
                    "who is available",
                ),
            ),
            verbs_on_a_tutor=sorted(typed.VERBS),
            stands_in_for=("cover",),
            label=TITLE,
        )
    ],
    buttons=[
        _in_modal(LIST, open_list),
        _in_modal(ADD, add),
        *(_in_modal(name, open_form) for name in numbered(OPEN)),
        *(_in_modal(menu, partial(pick_in_list, menu)) for menu in shift_list.MENUS),
        *(_in_modal(menu, partial(pick_in_form, menu)) for menu in form.MENUS),
        SAVING,
        Handler(
            UNDO,
            undo,
            ":hourglass_flowing_sand: I am checking whether that can be undone.",
            writes=True,
            outdated=_too_late,
        ),
        Handler(REPORT, send_report, outdated=_draft_is_settled),
    ],
    forms={SAVE: SAVING},
    beside_shift=beside_shift,
    manager_buttons=[button(TITLE, LIST, packed(Listing()))],
    draft_buttons=draft_buttons,
)
