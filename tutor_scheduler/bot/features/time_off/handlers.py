"""Opens and saves the `off` form."""

from contextlib import suppress
from datetime import date, datetime, time

from ....sheets.cells import dates
from ....sheets.cells.text import UnreadableError
from ....solver.calendar import DAY, HOUR
from ...slack.asking_tutor import tutor_of
from ...slack.blocks import button, context
from ...slack.clashes import confirm_change
from ...slack.feature import Command, Feature, Handler
from ...slack.forms import FormAnswers, form, input_field, plain_text
from ...slack.interaction import Interaction
from ...slack.tutor_text import period_text
from .actions import add_time_off

TITLE = "Time off"
FIRST, LAST, FROM, UNTIL = "First day", "Last day", "From", "Until"
LONGEST = 366 * DAY


def show_form(interaction: Interaction) -> None:
    zone = tutor_of(interaction).zone
    date_box, time_box = {"type": "datepicker"}, {"type": "timepicker"}
    first = date_box | {"placeholder": plain_text("Pick a day")}
    with suppress(UnreadableError):
        first["initial_date"] = dates.day(interaction.text).isoformat()
    blocks = [
        input_field(FIRST, FIRST, first, required=True),
        input_field(LAST, LAST, date_box | {"placeholder": plain_text("The same day")}),
        input_field(FROM, "From, on the first day", time_box | {"placeholder": plain_text("The start of the day")}),
        input_field(UNTIL, "Until, on the last day", time_box | {"placeholder": plain_text("The end of the day")}),
        context(f"Days and times are in *{zone.key}*. To take time off back, ask a manager."),
    ]
    interaction.origin.show_form(interaction.bot.slack, form(TITLE, blocks, "off"))


def _period(answers: FormAnswers) -> tuple[datetime, datetime]:
    """Gives the start and the end, on the wall clock. An Until of 00:00 is the end of the last day."""
    first, last = date.fromisoformat(answers[FIRST]), date.fromisoformat(answers.get(LAST) or answers[FIRST])
    opens, closes = (time.fromisoformat(answers.get(name) or "00:00") for name in (FROM, UNTIL))
    if closes == time():
        last += DAY
    return datetime.combine(first, opens), datetime.combine(last, closes)


def mistakes(answers: FormAnswers, now: datetime) -> FormAnswers:
    start, end = _period(answers)
    last = LAST if answers.get(LAST) else FIRST
    if (answers.get(LAST) or answers[FIRST]) < answers[FIRST]:
        return {LAST: "The last day is before the first."}
    if end <= start:
        return {UNTIL: "Until is not after From. If it ends on the next day, pick that as the last day."}
    # The tutor's zone is not known without a read, so this goes by the last place on Earth where the day is not over.
    if end <= now.replace(tzinfo=None) - 12 * HOUR:
        return {last: "That is in the past."}
    return {last: "That is over a year. Check the year, or ask a manager."} if end - start > LONGEST else {}


def save(interaction: Interaction) -> None:
    tutor, services = tutor_of(interaction), interaction.services
    start, end = (edge.replace(tzinfo=tutor.zone) for edge in _period(interaction.origin.answers))
    typed = start.astimezone(tutor.typing_zone), end.astimezone(tutor.typing_zone)
    interaction.bot.batches.run(lambda staging: add_time_off(staging, tutor.person, *typed))
    own = tutor.weeks.by_person.get(tutor.person, [])
    clashes = [shift for shift in own if shift.start < end and max(start, services.now()) < shift.end]
    details = f"{period_text(start, end, tutor.zone)} ({tutor.zone.key})."
    confirm_change(interaction, tutor, "Your time off is recorded", details, clashes)


OPEN = Command("off", show_form, for_managers=False, title=TITLE, about="Record time off")
FEATURE = Feature(
    commands=[OPEN],
    buttons=[OPEN],
    forms={"off": Handler("saving time off", save, for_managers=False, writes=True, mistakes=mistakes)},
    tutor_buttons=[button("Take time off", OPEN.name, "new")],
)
