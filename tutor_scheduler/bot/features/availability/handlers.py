"""Opens and saves the `availability` form."""

from datetime import date

from ....errors import UserError
from ....solver.calendar import DAYS, WEEK
from ....solver.english import long_date
from ...slack.asking_tutor import tutor_of
from ...slack.blocks import button
from ...slack.clashes import confirm_change
from ...slack.feature import Command, Feature, Handler
from ...slack.interaction import Interaction
from ...slack.outbox.notification import Urgency
from .actions import NotEditableError, clashing_shifts, editable_grid, save_availability
from .messages import (
    FORM,
    STANDING,
    TITLE,
    WEEK_MENU,
    added_hours_remark,
    availability_form,
    exceptions_remark,
    not_editable_message,
    respelled,
    unreadable_days,
)
from .notifications import availability_reminders


def show_form(interaction: Interaction) -> None:
    tutor, week, now = tutor_of(interaction), _week_in(interaction, interaction.text), interaction.now()
    this_week = tutor.weeks.first_day(now)
    if week and week < this_week:
        raise UserError(f"The week of {long_date(week)} is over. Name a later one, or none for every week.")
    reading = interaction.bot.reading(this_week + WEEK)
    try:
        grid = editable_grid(reading)
    except NotEditableError as error:
        interaction.reply(not_editable_message(error))
        return
    view = availability_form(tutor, reading, grid, week, now, interaction.bot.command)
    interaction.origin.show_form(interaction.bot.slack, view)


def save(interaction: Interaction) -> None:
    tutor, services, answers = tutor_of(interaction), interaction.services, interaction.origin.answers
    # The menu comes first, since the form remembers an earlier week until it has been redrawn.
    week = _week_in(interaction, answers.get(WEEK_MENU) or interaction.text)
    weekdays = tutor.weeks.calendar(week or tutor.weeks.first_day(services.now())).weekdays
    days = {day: respelled(answers[DAYS[day]]) for day in weekdays if DAYS[day] in answers}
    reading = save_availability(services, tutor.person.key, week, days)

    lines = [f"• {DAYS[day]}: {text.replace('-', '–') or 'not available'}" for day, text in days.items()]
    if added := added_hours_remark(tutor, reading, week, services.now(), interaction.bot.command):
        lines.append(added)
    footer = f"Times are in {tutor.typing_zone.key}."
    person, grid = reading.roster.one(tutor.person.key), reading.availability.grid
    if grid and person and week is None:
        footer += exceptions_remark(grid, person, tutor.weeks.first_day(services.now()))
    title = f"Your availability is saved for {f'the week of {long_date(week)}' if week else 'every week'}"
    clashes = clashing_shifts(services, tutor.weeks, tutor.person, reading, week)
    confirm_change(interaction, tutor, title, "\n".join([*lines, footer]), clashes)


def _week_in(interaction: Interaction, text: str) -> date | None:
    """Gives the first day of the week that the text names, or None for the standing row."""
    return None if text in ("", STANDING, "every week") else interaction.week_named(text)


EVERY_WEEK = (*(f"{day.lower()}s" for day in DAYS), "weekdays", "weekends")
OPEN = Command(
    "availability",
    show_form,
    for_managers=False,
    title=TITLE,
    arguments="[week]",
    about="Change when you can work, every week or in one",
    phrases=(
        *("my availability", "available", "avail", "when i can work", "i'm free"),
        *(f"{can} {verb} {days}" for can in ("can", "can't") for verb in ("do", "work") for days in EVERY_WEEK),
    ),
    for_tutors_only=True,
    label="Change availability",
)
SAVE = Handler(
    "saving availability", save, for_managers=False, writes=True, mistakes=lambda typed, _: unreadable_days(typed)
)
FEATURE = Feature(
    commands=[OPEN],
    buttons=[OPEN],
    forms={FORM: SAVE},
    notifications={Urgency.REMINDER: availability_reminders},
    tutor_buttons=[button("Change availability", OPEN.name, STANDING)],
)
