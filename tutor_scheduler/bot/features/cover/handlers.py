"""Answers `cover`, and the buttons that follow from it."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple

from ....errors import UserError
from ....sheets.record.cover_requests import CoverRequest, CoverState
from ....sheets.record.shifts import Shift
from ....solver.english import listed
from ...slack.asking_tutor import AskingTutor, tutor_of, usable_weeks
from ...slack.blocks import Block, Message, button, section, text_message
from ...slack.context import BotContext
from ...slack.escaping import escaped
from ...slack.feature import Command, Feature, Handler, HomeItem
from ...slack.home import show_home
from ...slack.interaction import Interaction
from ...slack.outbox.notification import Urgency
from ...slack.outbox.undelivered import notify_managers
from ...slack.tutor_text import period_text, shift_times, zone_of
from ...slack.withdraw_button import WITHDRAW, withdraw_button
from ...workflow.current_shifts import CurrentShifts
from ...workflow.published_weeks import PublishedWeeks
from . import actions, offers, outdated_button_text, part_form, status_messages
from .ask_messages import ButtonValue
from .case import GONE, CoverCase, GoneError
from .colleague import CannotAskError, split_colleague
from .for_the_sick import look_for_cover
from .hours_left import parts_of
from .manager_list import requests_for_home
from .notifications import cover_notifications
from .open_shifts import handlers as open_shifts
from .open_shifts.manager_messages import open_shifts_for_home
from .open_shifts.notifications import open_shift_notifications
from .reaching import reaching
from .status_messages import (
    CHECKING,
    COMMAND,
    STILL_YOURS,
    looking_for_cover,
    offer_on_clash,
    shift_notes,
    shifts_to_offer,
)
from .trades import shift_with_token, trades
from .typed import TAKING_MINE, named_days_first, tutors_named

TITLE = "Find cover"
NO_SUCH_SHIFT = "That is not one of your shifts any more: it is over, has moved, or has gone to someone else."


def choose(interaction: Interaction) -> None:
    tutor, now = tutor_of(interaction), interaction.now()
    if not (shifts := _unfinished_shifts(interaction, tutor)):
        interaction.reply(text_message("You have no shifts ahead to offer."))
        return
    named = tutors_named(interaction.text, tutor)
    first, who = named[0].key if len(named) == 1 else "", "I will look for someone to take it, or to swap."
    if first:
        who = f"I will ask {escaped(named[0].name, 80)} first, if I can."
    elif named:
        names = escaped(listed([person.name for person in named], 5), 400)
        who += f" To have me ask one of {names} first, type it again with just that full name."
    lead = section(f"Which shift can you not make? {who} {STILL_YOURS}")
    shifts = named_days_first(interaction, shifts, tutor.zone)
    interaction.reply(Message(TITLE, [lead, *shifts_to_offer(tutor, shifts, now, first)]))


def _unfinished_shifts(interaction: Interaction, tutor: AskingTutor) -> list[Shift]:
    return [shift for shift in tutor.weeks.by_person.get(tutor.person, ()) if shift.end > interaction.now()]


def _own_shift(interaction: Interaction, tutor: AskingTutor, start: str) -> Shift:
    for shift in _unfinished_shifts(interaction, tutor):
        if shift.start.isoformat() == start:
            return shift
    raise UserError(f"{NO_SUCH_SHIFT} Type {interaction.bot.command} cover for those that you have now.")


def _recent_shifts(interaction: Interaction, weeks: PublishedWeeks) -> CurrentShifts:
    """Gives the shifts as they were lately read, to show choices. Each choice is judged afresh when it is made."""
    return CurrentShifts(partial(interaction.bot.reading, keep_past=True), weeks, interaction.now())


def offer(interaction: Interaction) -> None:
    """Offers a whole shift. The button may be days old, so if its shift has gone it lists those that there are."""
    value, first = split_colleague(interaction.text)
    tutor, start = tutor_of(interaction), value.partition(" ")[0]
    shifts = _unfinished_shifts(interaction, tutor)
    if shift := next((shift for shift in shifts if shift.start.isoformat() == start), None):
        _offer(interaction, tutor, shift, first)
    else:
        _show_shifts_instead(interaction, tutor, shifts)


def _show_shifts_instead(interaction: Interaction, tutor: AskingTutor, shifts: list[Shift]) -> None:
    lead = section(f"{NO_SUCH_SHIFT} {'These are the ones that you have now.' if shifts else 'You have none ahead.'}")
    interaction.reply(Message(TITLE, [lead, *(shifts_to_offer(tutor, shifts, interaction.now()) if shifts else ())]))


def _offer(
    interaction: Interaction, tutor: AskingTutor, shift: Shift, first: str, part_of: Shift | None = None
) -> None:
    bot = interaction.bot
    try:
        offered = offers.offer(bot.batches, tutor.weeks, shift, reaching(bot, tutor.weeks), part_of, first)
    except CannotAskError as error:
        interaction.reply(status_messages.cannot_ask(tutor, shift, part_of, str(error)))
        return
    bot.wake_sender.set()
    interaction.reply(looking_for_cover(tutor, offered))


def choose_part(interaction: Interaction) -> None:
    """Shows the form for one shift. The value is its start, or `from` and the start of the first to choose among."""
    value, first = split_colleague(interaction.text)
    tutor, now, start = tutor_of(interaction), interaction.now(), value.removeprefix("from ")
    shifts = _unfinished_shifts(interaction, tutor)
    if (shift := next((each for each in shifts if each.start.isoformat() == start), None)) is None:
        _show_shifts_instead(interaction, tutor, shifts)
        return
    if start != value:
        later = [each for each in shifts if each.start >= shift.start]
        if (choice := status_messages.not_on_offer(tutor, later, now)) not in ([], [shift]):
            interaction.reply(status_messages.shifts_to_divide(tutor, choice, first))
            return
    if parts := parts_of(_recent_shifts(interaction, tutor.weeks), shift):
        form = part_form.part_form(shift, parts, tutor.zone, STILL_YOURS, first)
        interaction.origin.show_form(interaction.bot.slack, form)
    else:
        interaction.reply(status_messages.cannot_be_divided(tutor, shift, now, first))


def offer_part(interaction: Interaction) -> None:
    tutor = tutor_of(interaction)
    start, first = split_colleague(interaction.text)
    shift = _own_shift(interaction, tutor, start)
    _offer(interaction, tutor, part_form.chosen_part(shift, interaction.origin.answers), first, part_of=shift)


def ask_others(interaction: Interaction) -> None:
    tutor, cover = _own_request(interaction)
    _offer(interaction, tutor, cover.shift, first="", part_of=cover.part_of)


def show_swaps(interaction: Interaction) -> None:
    tutor, cover = _own_request(interaction)
    found = trades(CoverCase(cover, _recent_shifts(interaction, tutor.weeks)), reaching(interaction.bot, tutor.weeks))
    interaction.reply(looking_for_cover(tutor, offers.Offer(cover, found), wants_swaps=True))


def propose_swap(interaction: Interaction) -> None:
    bot, (tutor, cover) = interaction.bot, _own_request(interaction)
    if (returned := shift_with_token(tutor.weeks, interaction.text.partition(" ")[2])) is None:
        raise UserError(offers.SWAP_IS_IMPOSSIBLE)
    offered = offers.propose_swap(bot.batches, tutor.weeks, cover, returned, reaching(bot, tutor.weeks))
    bot.wake_sender.set()
    interaction.reply(looking_for_cover(tutor, offered))


def _own_request(interaction: Interaction) -> tuple[AskingTutor, CoverRequest]:
    weeks, cover = _named_request(interaction)
    if cover is None or not weeks.is_live(cover, interaction.now()):
        raise UserError(GONE)
    tutor = tutor_of(interaction)
    if weeks.roster.one(cover.shift.tutor) is not weeks.roster.one(tutor.person.key):
        raise UserError("That is not your shift, so you cannot swap it.")
    return tutor, cover


def _named_request(interaction: Interaction) -> tuple[PublishedWeeks, CoverRequest | None]:
    """Finds the request whose ID starts the button's value."""
    weeks, name = usable_weeks(interaction), interaction.text.partition(" ")[0]
    if weeks.covers.get(name) is None:  # another process may have only just recorded it
        weeks = interaction.bot.fresh_published_weeks()
    return weeks, weeks.covers.get(name)


class Outcome(NamedTuple):
    """The words that take a button's place, and anything that the presser has yet to do."""

    text: str
    next_step: Sequence[Block] = ()


def _on_button(
    step: Callable[[Interaction, PublishedWeeks, CoverRequest], str | Outcome], interaction: Interaction
) -> None:
    """Takes a step and shows its outcome. The value is the request's ID, and then any token of what was shown."""
    weeks, cover = _named_request(interaction)
    try:
        if cover is None:
            raise GoneError(GONE)
        outcome = step(interaction, weeks, cover)
    except GoneError as error:
        outcome = escaped(str(error))
    text, next_step = Outcome(outcome) if isinstance(outcome, str) else outcome
    try:
        if interaction.origin.is_home:
            show_home(interaction, text)
        elif interaction.origin.modal:
            interaction.reply(Message(text, [section(text), *next_step]))
        else:
            interaction.settle(text)
        if next_step and not interaction.origin.modal:
            interaction.reply(Message(TITLE, [*next_step]))
    finally:  # only now, or the sender might put its own words in the place of this button first
        interaction.bot.wake_sender.set()


def take(interaction: Interaction, weeks: PublishedWeeks, cover: CoverRequest) -> str:
    tutor, swap = tutor_of(interaction).person.key, ButtonValue.parse(interaction.text).token
    taken = actions.accept(interaction.bot.batches, weeks, cover, tutor, swap)
    if taken.state == CoverState.TAKEN and taken.return_from(tutor):
        return ":white_check_mark: *You have swapped.* Thank you."
    hours = f" The hours are {shift_times(taken.shift, tutor_of(interaction).zone)}." if taken.part_of else ""
    if taken.state == CoverState.TAKEN:
        return f":white_check_mark: *It is yours.* Thank you.{hours}"
    return f":hourglass: *Thank you.* A manager has to approve this one, so it is not yours until I say so.{hours}"


def withdraw(interaction: Interaction, weeks: PublishedWeeks, cover: CoverRequest) -> str | Outcome:
    tutor = tutor_of(interaction)
    if weeks.roster.one(cover.shift.tutor) is not weeks.roster.one(tutor.person.key):
        raise UserError("That is not your shift, so you cannot withdraw it.")
    times = f"{shift_times(cover.shift, tutor.zone)} ({tutor.zone.key})"
    kept = f"You are keeping {times}, and I have stopped looking for cover."
    if not actions.withdraw(interaction.bot.batches, weeks, cover).note:
        return kept
    return Outcome(kept, _still_away(interaction, tutor, cover.shift))


def _still_away(interaction: Interaction, tutor: AskingTutor, shift: Shift) -> list[Block]:
    """Tells the managers of a shift that is kept though the workbook rules it out, and shows its tutor the way on."""
    bot, weeks = interaction.bot, tutor.weeks
    time_off = weeks.away.during(tutor.person, shift.start, shift.end)
    if not time_off:  # it may have been typed into the tab since the recent read
        weeks = bot.fresh_published_weeks()
        time_off = weeks.away.during(weeks.roster.one(shift.tutor), shift.start, shift.end)
    can_withdraw = any(handler.name == WITHDRAW for feature in bot.features for handler in feature.buttons)
    ways = [
        section(f"*{period_text(off.start, off.end, tutor.zone)}*") | {"accessory": withdraw_button(off, tutor.zone)}
        for off in time_off[: status_messages.MOST_LISTED]
        if can_withdraw
    ]
    mend, way = "their availability has those hours", f"Add those hours with `{bot.command} availability`."
    if time_off:
        mend = "their time off is withdrawn"
        way = "To work it, withdraw your time off." if ways else "Ask a manager to withdraw your time off."
    notice = (
        f"{tutor.person.name} will work {shift_times(shift, weeks.zone)} ({weeks.zone.key}) after all. Until {mend}, "
        "the next replan will take that shift away. I have shown them what to do."
    )
    told = notify_managers(bot, text_message(notice), summary=notice)
    return [section(f":warning: The workbook still says that you cannot work then. {told} {way}"), *ways]


def approve(interaction: Interaction, weeks: PublishedWeeks, cover: CoverRequest) -> str:
    changed = actions.approve(
        interaction.bot.batches, weeks, cover, interaction.text.partition(" ")[2], interaction.asker.name
    )
    if changed.state == CoverState.TAKEN:
        whom = "both tutors" if cover.shift.tutor else "the tutor"
        return f":white_check_mark: Approved by <@{interaction.asker.id}>. I am telling {whom}."
    if changed.state == CoverState.OPEN:
        return f"It was not handed over, and is on offer again. {escaped(changed.note)}"
    return "It was not handed over, because what it would break has changed. I am sending the new figures."


def decline(interaction: Interaction, weeks: PublishedWeeks, cover: CoverRequest) -> str:
    bot, shown = interaction.bot, interaction.text.partition(" ")[2]
    changed = actions.decline(bot.batches, weeks, cover, shown, interaction.asker.name, reaching(bot, weeks))
    outcome = "The shift is on offer again." if changed.candidates else "Nobody else can take it just now."
    return f"Declined by <@{interaction.asker.id}>. {outcome}"


def mark_seen(interaction: Interaction, weeks: PublishedWeeks, cover: CoverRequest) -> str:
    actions.mark_seen(interaction.bot.batches, weeks, cover, interaction.asker.name)
    return f"Seen by <@{interaction.asker.id}>."


def home(interaction: Interaction, weeks: PublishedWeeks) -> list[HomeItem]:
    now, zone = interaction.now(), zone_of(None, interaction.asker, weeks)
    return [*requests_for_home(weeks, now, zone), *open_shifts_for_home(weeks, now, zone)]


def move_on(bot: BotContext, weeks: PublishedWeeks) -> None:
    actions.move_on(bot.batches, weeks, reaching(bot, weeks))
    open_shifts.move_on(bot, weeks)


OPEN = Command(
    COMMAND,
    choose,
    for_managers=False,
    title=TITLE,
    arguments="[day] [colleague]",
    about="Find someone to take or swap one of your shifts, or part of one",
    phrases=(
        *("swap", "trade", "sub", "substitute", "give away", "drop", "cancel my shift"),
        *("can't make", "can't work", "can't do", "can't come", "leave early", "start late", "be late"),
        *("move my shift", "change my shift", "switch", "keep my shift", "finish early"),
        *("give my", "hand my", "hand over", *TAKING_MINE),
    ),
    for_tutors_only=True,
    label="Find cover or swap",
)
_tutors_change = partial(Handler, acknowledgement=CHECKING, for_managers=False, writes=True)
_managers_change = partial(Handler, acknowledgement=CHECKING, writes=True)
FEATURE = Feature(
    commands=[OPEN, open_shifts.COMMAND],
    buttons=[
        OPEN,
        Handler(status_messages.PART, choose_part, for_managers=False, title=TITLE),
        Handler(status_messages.SWAPS, show_swaps, for_managers=False, title=TITLE),
        _tutors_change("offer", offer, outdated=outdated_button_text.of_offer),
        _tutors_change(status_messages.PROPOSE, propose_swap, outdated=outdated_button_text.of_owners_button),
        _tutors_change(status_messages.ASK_OTHERS, ask_others, outdated=outdated_button_text.of_ask_others),
        _tutors_change("take", partial(_on_button, take), outdated=outdated_button_text.of_take),
        _tutors_change(status_messages.SWAP, partial(_on_button, take), outdated=outdated_button_text.of_swap),
        _tutors_change("withdraw", partial(_on_button, withdraw), outdated=outdated_button_text.of_keep),
        _managers_change("approve", partial(_on_button, approve), outdated=outdated_button_text.of_approval),
        _managers_change("decline", partial(_on_button, decline), outdated=outdated_button_text.of_approval),
        _managers_change(status_messages.SEEN, partial(_on_button, mark_seen), outdated=outdated_button_text.of_seen),
        *open_shifts.BUTTONS,
    ],
    forms={part_form.FORM: _tutors_change("offer part of a shift", offer_part)},
    notifications={Urgency.QUESTION: lambda facts: chain(cover_notifications(facts), open_shift_notifications(facts))},
    outbox_chore=move_on,
    home_for_managers=home,
    home_for_tutors=open_shifts.home_for_tutors,
    beside_gap=open_shifts.beside_gap,
    report_buttons=open_shifts.report_buttons,
    advice_button=open_shifts.advice_button,
    tutor_buttons=[button("Find cover", OPEN.name, "all")],
    shift_notes=shift_notes,
    shift_hint="Cannot make a shift? Type `{command} cover`.",
    offer_on_clash=offer_on_clash,
    on_sick=look_for_cover,
)
