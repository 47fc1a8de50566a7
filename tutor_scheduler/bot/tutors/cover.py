"""`cover`, and the buttons that follow from it. Whom to ask and what to tell is the mail's job."""

from collections.abc import Callable
from functools import partial

from ...errors import UserError
from ...sheets.record.cover_requests import CoverRequest, CoverState
from ...solver.english import count
from ..slack.asking_tutor import tutor_of, usable_weeks
from ..slack.blocks import Message, escaped, plain, section
from ..slack.dispatcher import Command, Dispatcher, Interaction
from ..slack.outbox.undelivered import notify_managers
from ..slack.tutor_text import when
from ..workflow import covering
from ..workflow.published_weeks import PublishedWeeks
from .looking import home
from .screens import shifts_to_offer

STILL_YOURS = "The shift stays yours until I tell you that someone has taken it."
CHECKING = ":hourglass_flowing_sand: I am checking that against the schedule, and will answer in a few seconds."


def register(dispatcher: Dispatcher) -> None:
    opener = Command("cover", choose, for_managers=False, title="Find cover")
    dispatcher.add(opener)
    dispatcher.add_buttons(opener, Command("offer", offer, CHECKING, for_managers=False, writes=True))
    for name, step in {"take": take, "withdraw": withdraw, "approve": approve, "decline": decline}.items():
        for_managers = step in (approve, decline)
        dispatcher.add_buttons(Command(name, partial(_act, step), CHECKING, for_managers, writes=True))


def choose(interaction: Interaction) -> None:
    tutor, now = tutor_of(interaction), interaction.bot.services.now()
    if not (shifts := tutor.weeks.ahead(tutor.person, now)):
        interaction.reply(
            plain("You have no shifts ahead to offer. If you cannot finish one that has begun, tell a manager.")
        )
        return
    lead = section(f"Which shift can you not make? I will ask tutors who are free to take it. {STILL_YOURS}")
    interaction.reply(Message("Find cover", [lead, *shifts_to_offer(tutor, shifts, now)]))


def offer(interaction: Interaction) -> None:
    bot, tutor = interaction.bot, tutor_of(interaction)
    own = tutor.weeks.ahead(tutor.person, bot.services.now())
    if (shift := next((shift for shift in own if shift.start.isoformat() == interaction.text), None)) is None:
        raise UserError("That is not one of your shifts that are still ahead.")
    cover = covering.offer(bot.batches, tutor.weeks, shift, bot.directory.has)
    bot.wake_sender.set()
    asked = f"I am asking {count(len(cover.asked), 'tutor')}, and will try any others if they do not answer."
    asked = (
        asked if cover.asked else "Nobody else can take it just now. I am telling the managers, and will keep looking."
    )
    text = f":mag: *Looking for cover for {when(shift, tutor.zone)}*\n{asked} {STILL_YOURS}"
    interaction.reply(Message("Looking for cover", [section(text)]))


def _act(step: Callable[[Interaction, PublishedWeeks, CoverRequest], str], interaction: Interaction) -> None:
    """A button's value is the request's ID, and for a manager also a token of what they were shown."""
    weeks, name = usable_weeks(interaction), interaction.text.partition(" ")[0]
    if weeks.covers.get(name) is None:  # another process may have only just recorded it
        weeks = interaction.bot.fresh_published_weeks()
    try:
        if (cover := weeks.covers.get(name)) is None:
            raise covering.GoneError(covering.GONE)
        outcome = step(interaction, weeks, cover)
    except covering.GoneError as error:
        outcome = escaped(str(error))
    interaction.bot.wake_sender.set()
    if interaction.origin.is_home:
        home(interaction, outcome)
    else:
        interaction.settle(outcome)


def take(interaction: Interaction, weeks: PublishedWeeks, cover: CoverRequest) -> str:
    taken = covering.accept(interaction.bot.batches, weeks, cover, tutor_of(interaction).person.email)
    if taken.state == CoverState.TAKEN:
        return ":white_check_mark: *It is yours.* Thank you."
    return ":hourglass: *Thank you.* A manager has to approve this one, so it is not yours until I say so."


def withdraw(interaction: Interaction, weeks: PublishedWeeks, cover: CoverRequest) -> str:
    tutor = tutor_of(interaction)
    if weeks.roster.one(cover.shift.tutor) is not weeks.roster.one(tutor.person.email):
        raise UserError("That is not your shift, so you cannot withdraw it.")
    kept = f"You are keeping {when(cover.shift, tutor.zone)} ({tutor.zone.key}), and I have stopped looking for cover."
    if not covering.withdraw(interaction.bot.batches, weeks, cover).note:
        return kept
    notice = (
        f"{tutor.person.name} will work {when(cover.shift, weeks.zone)} ({weeks.zone.key}) after all. Please "
        "correct their row in Time off or Availability, or the next replan will take that shift away."
    )
    told = notify_managers(interaction.bot, plain(notice), summary=notice)
    return (
        f"{kept}\n:warning: The workbook still says that you cannot work then, and a manager has to mend that. {told}"
    )


def approve(interaction: Interaction, weeks: PublishedWeeks, cover: CoverRequest) -> str:
    now = covering.approve(
        interaction.bot.batches, weeks, cover, interaction.text.partition(" ")[2], interaction.asker.name
    )
    if now.state == CoverState.TAKEN:
        return f":white_check_mark: Approved by <@{interaction.asker.id}>. I am telling both tutors."
    if now.state == CoverState.OPEN:
        return f"It was not handed over, and is on offer again. {escaped(now.note)}"
    return "It was not handed over, because what it would break has changed. I am sending the new figures."


def decline(interaction: Interaction, weeks: PublishedWeeks, cover: CoverRequest) -> str:
    bot, shown = interaction.bot, interaction.text.partition(" ")[2]
    now = covering.decline(bot.batches, weeks, cover, shown, interaction.asker.name, bot.directory.has)
    outcome = "The shift is on offer again." if now.candidates else "Nobody else can take it just now."
    return f"Declined by <@{interaction.asker.id}>. {outcome}"
