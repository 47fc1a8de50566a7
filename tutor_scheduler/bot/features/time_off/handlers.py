"""Answers `off` and `sick`, the form, and the buttons on a request."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial

from ....errors import UserError
from ....sheets.inputs.time_off import SICK, THE_TUTOR, Signature, TimeOff, TimeOffState
from ....sheets.inputs.tutors import Person
from ....solver.calendar import DAY, WEEK
from ....solver.english import count
from ...logs import log
from ...slack.asking_tutor import AskingTutor, tutor_if_any, tutor_of, usable_weeks
from ...slack.blocks import Block, Message, button, button_row, section, text_message
from ...slack.clashes import Clash
from ...slack.errors import SlackError
from ...slack.escaping import escaped
from ...slack.feature import Command, Feature, Handler, HomeItem
from ...slack.interaction import Interaction
from ...slack.matching import CANCEL
from ...slack.outbox.notification import Facts, Urgency
from ...slack.tutor_text import zone_of
from ...slack.withdraw_button import WITHDRAW, withdraw_button
from ...workflow.published_weeks import PublishedWeeks
from ...workflow.typed_dates import Period
from ...workflow.typed_names import tutors_called
from . import actions, form, messages, to_managers, to_tutors
from .actions import SettledError
from .messages import EVERYONE, NEW, dates_of, name_of
from .requests import find, shifts_hit, shifts_on_offer, waiting
from .typed import Asked, read_asked
from .who_is_off import ABSENCES

CHECKING = ":hourglass_flowing_sand: I am saving that, and will answer in a few seconds."
LIST_WORDS = frozenset(
    {
        "list",
        "all",
        "mine",
        "my",
        "requests",
        "see",
        "show",
        "withdraw",
        "cancel",
        "undo",
        "approve",
        "decline",
        "pending",
    }
)


def show_form(interaction: Interaction) -> None:
    """Opens the form, filled in with what was typed. Words that cannot be read are said above it."""
    weeks, now = usable_weeks(interaction), interaction.now()
    tutor = tutor_if_any(interaction) if interaction.by_manager else tutor_of(interaction)
    if LIST_WORDS.intersection(interaction.text.split()[:1]):
        named = tutors_called(interaction.text.removeprefix(CANCEL), weeks.roster)
        whose = named[0].key if len(named) == 1 else EVERYONE
        show_list(replace(interaction, origin=replace(interaction.origin, text=whose)))
        return
    try:
        asked = read_asked(interaction, weeks, tutor)
    except UserError as error:
        asked = Asked(None, None, "", doubt=str(error))
    notes = [section(f":warning: {escaped(asked.doubt)}")] if asked.doubt else []
    if tutor and not interaction.by_manager:
        top = [*_way_to_list(weeks, tutor.person, "You already have", now), *notes]
        waits = " It waits for a manager's approval." if weeks.settings.approve_time_off else ""
        footer = (
            f"Days and times are in *{tutor.zone.key}*.{waits} Unwell today? Type `{interaction.bot.command} sick`."
        )
    else:
        way = _way_to_list(weeks, asked.person, "They already have", now) if asked.person else []
        chosen = asked.person or (tutor.person if tutor and not notes else None)
        top = [
            *(way or _way_to_everyone(weeks, now)),
            *notes,
            form.tutor_field(weeks.roster.active, chosen),
        ]
        footer = (
            f"Days and times are in *{weeks.zone.key}*, unless the tutor has a Time zone in Tutors. "
            "It needs no approval, and I tell the tutor."
        )
    interaction.origin.show_form(interaction.bot.slack, form.time_off_form(top, asked.period, asked.reason, footer))


def _way_to_list(weeks: PublishedWeeks, person: Person, opening: str, now: datetime) -> list[Block]:
    if not (coming := messages.coming_of(weeks, person, now)):
        return []
    text = f"{opening} {count(len(coming), 'period')} of time off."
    return [section(text) | {"accessory": button("See or withdraw", messages.SHOW_LIST, person.key)}]


def _way_to_everyone(weeks: PublishedWeeks, now: datetime) -> list[Block]:
    unanswered = len(waiting(weeks, now))
    label = f"See all time off ({unanswered} waiting)" if unanswered else "See all time off"
    return [button_row(button(label, messages.SHOW_LIST, EVERYONE))]


def show_list(interaction: Interaction) -> None:
    person = None if interaction.text == EVERYONE else usable_weeks(interaction).roster.one(interaction.text)
    interaction.reply(Message(form.TITLE, _list(interaction, person)))


def _list(interaction: Interaction, person: Person | None) -> list[Block]:
    """Lists one tutor's time off for a manager, or with None everyone's. Any other reader gets only their own."""
    weeks, now = usable_weeks(interaction), interaction.now()
    if not interaction.by_manager:
        tutor = tutor_of(interaction)
        return messages.tutors_list(tutor.weeks, tutor.person, tutor.zone, now, by_manager=False)
    zone = zone_of(None, interaction.asker, weeks)
    if person := person and weeks.roster.one(person.key):
        return messages.tutors_list(weeks, person, zone, now, by_manager=True)
    return messages.managers_list(weeks, zone, now)


def save(interaction: Interaction) -> None:
    answers, weeks = interaction.origin.answers, usable_weeks(interaction)
    if form.WHO in answers:
        interaction.bot.managers.refuse_others(interaction.asker)
        if (person := weeks.roster.one(answers[form.WHO])) is None or not person.active:
            raise UserError("They are no longer an active tutor in the Tutors tab.")
        zone = person.zone or weeks.zone
    else:
        person, weeks, zone = tutor_of(interaction)
    start, end = (edge.replace(tzinfo=zone) for edge in form.edges(answers))
    waits = weeks.settings.approve_time_off and not interaction.by_manager
    state = TimeOffState.PENDING if waits else TimeOffState.BOOKED
    _enter(interaction, weeks, TimeOff(person, start, end, state, answers.get(form.REASON, "")))


def sick(interaction: Interaction) -> None:
    """Books today off at once, or the next few days if they are named. It never waits for approval.

    Any other words are left out of the workbook, since they may be about the tutor's health.
    """
    weeks, command = usable_weeks(interaction), interaction.bot.command
    tutor = tutor_if_any(interaction) if interaction.by_manager else tutor_of(interaction)
    period, named, _, doubt = read_asked(interaction, weeks, tutor)
    if doubt:
        raise UserError(doubt)
    if named:
        person, zone = named, named.zone or weeks.zone
    elif tutor:
        person, zone = tutor.person, tutor.zone
    else:
        raise UserError(f"Say who is ill, as in: {command} sick Ada Ash")
    today = interaction.now().astimezone(zone).date()
    period = period or Period(today, today)
    if not today <= period.first <= today + DAY or period.last >= period.first + WEEK:
        text = "Sick leave starts today or tomorrow, and lasts up to a week. For other days, use the form."
        dates = f"{person.key if named else ''} {period.first} - {period.last}".strip()
        interaction.reply(
            Message(text, [section(text), button_row(button("Take time off", messages.OPEN_FORM, dates))])
        )
        return
    _enter(interaction, weeks, TimeOff(person, *period.edges(zone), TimeOffState.BOOKED, SICK))


def _enter(interaction: Interaction, weeks: PublishedWeeks, off: TimeOff) -> None:
    """Saves time off and confirms it. The outbox tells the managers, and the tutor if a manager entered it."""
    bot, now = interaction.bot, interaction.now()
    # As the tab will hold them, where an hour that the clocks repeat is always the first of the two.
    typed = (edge.astimezone(off.person.zone or weeks.zone).replace(fold=0) for edge in (off.start, off.end))
    start, end = (edge.astimezone(UTC) for edge in typed)
    if end <= start:
        raise UserError("The clocks change then, so that ends before it starts. Give a later end.")
    signature = Signature(now, _signer(interaction, off))
    new = replace(off, start=start, end=end, entered=signature)
    saved = bot.batches.run(lambda staging: actions.add_time_off(staging, weeks, new))
    try:
        weeks, saved = _as_recorded(interaction, weeks, saved)
        if new.is_sick and (hit := shifts_hit(weeks, saved, now)):
            for feature in bot.features:
                feature.on_sick(bot, weeks, hit)
            weeks, saved = _as_recorded(interaction, weeks, saved)
    finally:  # only now, so that the managers' message can say what has been done
        bot.wake_sender.set()
    zone = zone_of(off.person if signature.by == THE_TUTOR else None, interaction.asker, weeks)
    if signature.by == THE_TUTOR:
        clash = Clash(AskingTutor(saved.person, weeks, zone), shifts_hit(weeks, saved, now), bot.features, now)
        interaction.reply(to_tutors.confirmation(saved, clash, is_new=saved.entered == signature))
        return
    title = f"{name_of(off)}'s time off is recorded"
    ending = _passing_on(interaction, off) if saved.entered == signature else "It was already."
    text = f":white_check_mark: *{title}*\n{dates_of(saved, zone)} ({zone.key})\n{ending}"
    interaction.reply(Message(title, [section(text), button_row(withdraw_button(saved, zone))]))


def _as_recorded(interaction: Interaction, weeks: PublishedWeeks, off: TimeOff) -> tuple[PublishedWeeks, TimeOff]:
    """Gives the weeks with the bot's own changes since, and the time off under their row of Tutors."""
    with suppress(UserError):  # it is saved, and must be confirmed even if the workbook cannot be read just now
        newer = interaction.bot.published_weeks()
        if person := newer.roster.one(off.person.key):
            return newer, replace(off, person=person)
    return weeks, off


def _signer(interaction: Interaction, off: TimeOff) -> str:
    """Says who acts on some time off, and raises unless it is its tutor or a manager."""
    tutor = tutor_if_any(interaction)
    if tutor and tutor.person.key == off.person.key:
        return THE_TUTOR
    if not interaction.by_manager:
        raise UserError("That is not your time off, so you cannot change it.")
    return interaction.asker.name


def _on_button(step: Callable[[Interaction, PublishedWeeks, TimeOff], str], interaction: Interaction) -> None:
    """Takes a step and shows its outcome. A list is drawn again, and a message loses the buttons."""
    weeks = usable_weeks(interaction)
    if find(weeks, interaction.text) is None:  # another process may have only just recorded it
        weeks = interaction.bot.fresh_published_weeks()
    off = find(weeks, interaction.text)
    try:
        outcome = step(interaction, weeks, off) if off else actions.GONE
    except SettledError as error:
        outcome = f"Nothing was done. {escaped(str(error))}"
    interaction.bot.wake_sender.set()
    if interaction.origin.modal:
        listed = _list(interaction, off.person if off and step is withdraw else None)
        interaction.reply(Message(form.TITLE, [section(outcome), *listed]))
    else:
        interaction.settle(outcome)


def answer(state: TimeOffState, interaction: Interaction, weeks: PublishedWeeks, off: TimeOff) -> str:
    bot, asker = interaction.bot, interaction.asker
    bot.batches.run(lambda staging: actions.answer(staging, weeks, off, state, asker.name))
    icon = ":white_check_mark:" if state == TimeOffState.APPROVED else ":x:"
    return f"{icon} {state.capitalize()} by <@{asker.id}>. {_passing_on(interaction, off)}"


approve, decline = partial(answer, TimeOffState.APPROVED), partial(answer, TimeOffState.DECLINED)


def withdraw(interaction: Interaction, weeks: PublishedWeeks, off: TimeOff) -> str:
    by = _signer(interaction, off)
    bot, now = interaction.bot, interaction.now()
    on_offer = shifts_on_offer(weeks, off, now)
    taken = bot.batches.run(lambda staging: actions.withdraw(staging, weeks, off, by))
    zone = zone_of(off.person if by == THE_TUTOR else None, interaction.asker, weeks)
    whose = "Your" if by == THE_TUTOR else f"{name_of(off)}'s"
    outcome = f"*{whose} time off is withdrawn:* {dates_of(off, zone)} ({zone.key})."
    if off.state.is_in_force:
        newer, off = _as_recorded(interaction, weeks, off)
        lines = messages.taken_lines(taken, zone)
        if (stopped := len(on_offer) - len(shifts_on_offer(newer, off, now))) > 0:
            lines.append(f"I have stopped looking for cover for {count(stopped, 'shift')}.")
        lines += messages.search_lines(newer, off, zone, now, bot.command, for_manager=by != THE_TUTOR)
        lines.append("Any shift that has gone to someone else stays with them, unless a manager gives it back.")
        outcome = " ".join([outcome, *lines])
    return outcome if by == THE_TUTOR else f"{outcome} {_passing_on(interaction, off)}"


def _passing_on(interaction: Interaction, off: TimeOff) -> str:
    """Says whether the tutor will hear of a manager's change. If not, she also gets a message that stays."""
    try:
        if not interaction.bot.directory.has(off.person):
            notice = f"{off.person.name} is not in Slack, so please tell them about their time off yourself."
            interaction.send_directly(text_message(notice))
            return "I cannot tell them."
    except SlackError as error:  # the change is made, and the outbox reports what it cannot deliver
        log.warning("A tutor could not be looked up: %s", error.code)
    return f"I am telling {name_of(off)}."


def answered(facts: Facts, request_id: str) -> str | None:
    """Says what became of a request, unless it still waits for an answer."""
    off = find(facts.weeks, request_id)
    still_waits = off and off.state == TimeOffState.PENDING and facts.now < off.end
    return None if still_waits else escaped(actions.fate(off, facts.now))


def ended(facts: Facts, request_id: str) -> str | None:
    """Says why time off can no longer be withdrawn, unless it can."""
    off = find(facts.weeks, request_id)
    return (
        None if off and actions.can_be_withdrawn(off, facts.now) else escaped(actions.why_not_withdrawn(off, facts.now))
    )


def home(interaction: Interaction, weeks: PublishedWeeks) -> list[HomeItem]:
    return messages.home_items(
        weeks, zone_of(None, interaction.asker, weeks), interaction.now(), interaction.bot.features
    )


OFF = Command(
    messages.OPEN_FORM,
    show_form,
    for_managers=False,
    title=form.TITLE,
    arguments="[dates]",
    about="Take time off, or see and withdraw yours",
    phrases=("time off", "day off", "days off", "holiday", "vacation", "leave", "away", "pto"),
    label="Take time off",
    for_managers_too=("NAME [dates]", "Enter time off for a tutor, or withdraw theirs"),
)
OFF_SICK = Command(
    "sick",
    sick,
    CHECKING,
    for_managers=False,
    writes=True,
    about="Take today off, and tell the managers",
    phrases=(
        *("off sick", "out sick", "off ill", "sick leave", "sick day", "ill", "unwell", "not feeling well", "not well"),
        *("poorly", "under the weather", "fever", "flu", "covid", "a cold", "migraine", "food poisoning"),
    ),
    label="Report sick",
    for_managers_too=("NAME", "Record that a tutor is off sick today"),
)
FEATURE = Feature(
    commands=[OFF, OFF_SICK, ABSENCES],
    buttons=[
        OFF,
        Handler(messages.SHOW_LIST, show_list, for_managers=False, title=form.TITLE),
        Handler(messages.APPROVE, partial(_on_button, approve), CHECKING, writes=True, outdated=answered),
        Handler(messages.DECLINE, partial(_on_button, decline), CHECKING, writes=True),
        Handler(WITHDRAW, partial(_on_button, withdraw), CHECKING, for_managers=False, writes=True, outdated=ended),
    ],
    forms={form.FORM: Handler("saving time off", save, for_managers=False, writes=True, mistakes=form.mistakes)},
    notifications={
        Urgency.ALARM: to_managers.urgent_news,
        Urgency.QUESTION: to_managers.other_news,
        Urgency.NEWS: to_tutors.answers,
        Urgency.REMINDER: to_managers.reminders,
    },
    home_for_managers=home,
    manager_buttons=[button("Time off", messages.SHOW_LIST, EVERYONE)],
    tutor_buttons=[button("Take time off", OFF.name, NEW)],
    shift_notes=messages.shift_notes,
)
