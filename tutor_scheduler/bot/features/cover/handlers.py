"""Answers `cover`, and the buttons that follow from it."""

from collections.abc import Callable
from functools import partial

from ....errors import UserError
from ....sheets.record.cover_requests import CoverRequest, CoverState
from ....solver.english import count
from ...slack.asking_tutor import tutor_of, usable_weeks
from ...slack.blocks import Block, Message, button, section, text_message
from ...slack.escaping import escaped
from ...slack.feature import Command, Feature, Handler
from ...slack.home import show_home
from ...slack.interaction import Interaction
from ...slack.outbox.notification import Urgency
from ...slack.outbox.undelivered import notify_managers
from ...slack.tutor_text import shift_times, zone_of
from ...workflow.published_weeks import PublishedWeeks
from . import actions
from .case import GONE, GoneError
from .manager_list import open_requests
from .messages import COMMAND, offer_on_clash, shift_notes, shifts_to_offer
from .notifications import cover_notifications

STILL_YOURS = "The shift stays yours until I tell you that someone has taken it."
CHECKING = ":hourglass_flowing_sand: I am checking that against the schedule, and will answer in a few seconds."


def choose(interaction: Interaction) -> None:
    tutor, now = tutor_of(interaction), interaction.now()
    if not (shifts := tutor.weeks.shifts_ahead(tutor.person, now)):
        interaction.reply(
            text_message("You have no shifts ahead to offer. If you cannot finish one that has begun, tell a manager.")
        )
        return
    if start := interaction.first_day_if_named:
        shifts = [shift for shift in shifts if tutor.weeks.first_day(shift.start) >= start] or shifts
    lead = section(f"Which shift can you not make? I will ask tutors who are free to take it. {STILL_YOURS}")
    interaction.reply(Message("Find cover", [lead, *shifts_to_offer(tutor, shifts, now)]))


def offer(interaction: Interaction) -> None:
    bot, tutor = interaction.bot, tutor_of(interaction)
    own = tutor.weeks.shifts_ahead(tutor.person, bot.services.now())
    if (shift := next((shift for shift in own if shift.start.isoformat() == interaction.text), None)) is None:
        raise UserError("That is not one of your shifts that are still ahead.")
    cover = actions.offer(bot.batches, tutor.weeks, shift, bot.directory.has)
    bot.wake_sender.set()
    if cover.asked:
        asked = f"I am asking {count(len(cover.asked), 'tutor')}, and will try any others if they do not answer."
    else:
        asked = "Nobody else can take it just now. I am telling the managers, and will keep looking."
    text = f":mag: *Looking for cover for {shift_times(shift, tutor.zone)}*\n{asked} {STILL_YOURS}"
    interaction.reply(Message("Looking for cover", [section(text)]))


def _on_button(step: Callable[[Interaction, PublishedWeeks, CoverRequest], str], interaction: Interaction) -> None:
    """Takes a step and shows its outcome. The value is the request's ID, and for a manager also the token they saw."""
    weeks, name = usable_weeks(interaction), interaction.text.partition(" ")[0]
    if weeks.covers.get(name) is None:  # another process may have only just recorded it
        weeks = interaction.bot.fresh_published_weeks()
    try:
        if (cover := weeks.covers.get(name)) is None:
            raise GoneError(GONE)
        outcome = step(interaction, weeks, cover)
    except GoneError as error:
        outcome = escaped(str(error))
    interaction.bot.wake_sender.set()
    if interaction.origin.is_home:
        show_home(interaction, outcome)
    else:
        interaction.settle(outcome)


def take(interaction: Interaction, weeks: PublishedWeeks, cover: CoverRequest) -> str:
    taken = actions.accept(interaction.bot.batches, weeks, cover, tutor_of(interaction).person.key)
    if taken.state == CoverState.TAKEN:
        return ":white_check_mark: *It is yours.* Thank you."
    return ":hourglass: *Thank you.* A manager has to approve this one, so it is not yours until I say so."


def withdraw(interaction: Interaction, weeks: PublishedWeeks, cover: CoverRequest) -> str:
    tutor = tutor_of(interaction)
    if weeks.roster.one(cover.shift.tutor) is not weeks.roster.one(tutor.person.key):
        raise UserError("That is not your shift, so you cannot withdraw it.")
    times = f"{shift_times(cover.shift, tutor.zone)} ({tutor.zone.key})"
    kept = f"You are keeping {times}, and I have stopped looking for cover."
    if not actions.withdraw(interaction.bot.batches, weeks, cover).note:
        return kept
    notice = (
        f"{tutor.person.name} will work {shift_times(cover.shift, weeks.zone)} ({weeks.zone.key}) after all. Please "
        "correct their row in Time off or Availability, or the next replan will take that shift away."
    )
    told = notify_managers(interaction.bot, text_message(notice), summary=notice)
    return (
        f"{kept}\n:warning: The workbook still says that you cannot work then, and a manager has to mend that. {told}"
    )


def approve(interaction: Interaction, weeks: PublishedWeeks, cover: CoverRequest) -> str:
    changed = actions.approve(
        interaction.bot.batches, weeks, cover, interaction.text.partition(" ")[2], interaction.asker.name
    )
    if changed.state == CoverState.TAKEN:
        return f":white_check_mark: Approved by <@{interaction.asker.id}>. I am telling both tutors."
    if changed.state == CoverState.OPEN:
        return f"It was not handed over, and is on offer again. {escaped(changed.note)}"
    return "It was not handed over, because what it would break has changed. I am sending the new figures."


def decline(interaction: Interaction, weeks: PublishedWeeks, cover: CoverRequest) -> str:
    bot, shown = interaction.bot, interaction.text.partition(" ")[2]
    changed = actions.decline(bot.batches, weeks, cover, shown, interaction.asker.name, bot.directory.has)
    outcome = "The shift is on offer again." if changed.candidates else "Nobody else can take it just now."
    return f"Declined by <@{interaction.asker.id}>. {outcome}"


def home(interaction: Interaction, weeks: PublishedWeeks) -> list[Block]:
    return open_requests(weeks, weeks.live_covers(interaction.now()), zone_of(None, interaction.asker, weeks))


OPEN = Command(
    COMMAND,
    choose,
    for_managers=False,
    title="Find cover",
    arguments="[week]",
    about="Offer one of your shifts to others",
)
FEATURE = Feature(
    commands=[OPEN],
    buttons=[
        OPEN,
        Handler("offer", offer, CHECKING, for_managers=False, writes=True),
        Handler("take", partial(_on_button, take), CHECKING, for_managers=False, writes=True),
        Handler("withdraw", partial(_on_button, withdraw), CHECKING, for_managers=False, writes=True),
        Handler("approve", partial(_on_button, approve), CHECKING, writes=True),
        Handler("decline", partial(_on_button, decline), CHECKING, writes=True),
    ],
    notifications={Urgency.QUESTION: cover_notifications},
    outbox_chore=lambda bot, weeks: actions.move_on(bot.batches, weeks, bot.directory.has),
    home_for_managers=home,
    tutor_buttons=[button("Find cover", OPEN.name, "all")],
    shift_notes=shift_notes,
    shift_hint="Cannot make a shift? Type `{command} cover`.",
    offer_on_clash=offer_on_clash,
)
