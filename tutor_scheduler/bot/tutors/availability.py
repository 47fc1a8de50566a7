"""`availability`: a form for a tutor's standing row, or for one week's."""

from dataclasses import replace
from datetime import date, datetime, time

from ...errors import UserError
from ...sheets.cells.table import parsed
from ...sheets.cells.text import UnreadableError
from ...sheets.cells.times import HOW, ranges, spelled
from ...sheets.inputs.availability.editing import DayGrid, TypedDays
from ...sheets.inputs.tutors import Person
from ...sheets.read_week import Reading
from ...sheets.record.shifts import Shift
from ...solver.calendar import DAYS, WEEK
from ...solver.english import count, listed, long_date
from ..slack.asking_tutor import AskingTutor, tutor_of
from ..slack.blocks import Block, Message, context, escaped, section
from ..slack.clashes import confirm
from ..slack.dispatcher import Command, Dispatcher, Interaction
from ..slack.forms import FormAnswers, field, form, menu, text_box
from ..workflow.editing import NotEditableError, editable, save_availability
from ..workflow.week_names import fixed_week

TITLE, STANDING = "Availability", "standing"
WEEK_MENU = "availability"  # named after the command, so that picking a week draws the form again
WEEKS_OFFERED = 8


def register(dispatcher: Dispatcher) -> None:
    opener = Command("availability", show_form, for_managers=False, title=TITLE)
    dispatcher.add(opener)
    dispatcher.add_buttons(opener)
    dispatcher.forms["availability"] = Command(
        "saving availability", save, for_managers=False, writes=True, mistakes=mistakes
    )


def _week(interaction: Interaction) -> date | None:
    return None if interaction.text in ("", STANDING, "every week") else interaction.monday


def _week_submitted(interaction: Interaction) -> date | None:
    """Gives the week in the form's menu. The form remembers an earlier one until it has been redrawn."""
    picked = interaction.origin.answers.get(WEEK_MENU) or interaction.text
    return _week(replace(interaction, origin=replace(interaction.origin, text=picked)))


def show_form(interaction: Interaction) -> None:
    tutor, week = tutor_of(interaction), _week(interaction)
    this_week = tutor.weeks.monday(interaction.bot.services.now())
    if week and week < this_week:
        raise UserError(f"The week of {long_date(week)} is over. Name a later one, or none for every week.")
    reading = interaction.bot.reading(this_week + WEEK)
    try:
        grid = editable(reading)
    except NotEditableError as error:
        interaction.reply(_elsewhere(error))
        return
    person = reading.roster.one(tutor.person.email) or tutor.person
    mondays = sorted({*(this_week + n * WEEK for n in range(WEEKS_OFFERED)), week or this_week})
    choices = {STANDING: "Every week"} | {str(monday): f"Only the week of {long_date(monday)}" for monday in mondays}
    chosen = str(week or STANDING)
    blocks = [
        section("*When can you work?*") | {"accessory": menu(WEEK_MENU, choices, chosen)},
        *_other_clock(tutor, interaction.bot.services.now()),
        context(_guidance(tutor, reading, _own_weeks(grid, person, this_week) if week is None else [])),
        *(_day_field(day, text, chosen) for day, text in grid.days(person, week).items()),
    ]
    interaction.origin.show_form(interaction.bot.slack, form(TITLE, blocks, "availability", chosen))


def _elsewhere(error: NotEditableError) -> Message:
    text, link = escaped(str(error), 2000), escaped(error.link, 2000)
    text = text.replace(link, f"<{link}>") if link else text
    return Message("Where to give availability", [section(text)])


def _other_clock(tutor: AskingTutor, now: datetime) -> list[Block]:
    """Their shifts are shown on their own clock, but the workbook keeps availability on its own."""
    nine = datetime.combine(now.date(), time(9), tutor.zone)
    there = nine.astimezone(tutor.typing_zone)
    text = (
        f":warning: *Type {tutor.typing_zone.key} times here, not your own.* 09:00 for you is {there:%H:%M} there. "
        f"To use your own, ask a manager to put {tutor.zone.key} under Time zone in the Tutors tab."
    )
    return [] if there.utcoffset() == nine.utcoffset() else [section(text)]


def _own_weeks(grid: DayGrid, person: Person, this_week: date) -> list[date]:
    return sorted(week for week in grid.rows.get(person, ()) if week and week >= this_week)


def _guidance(tutor: AskingTutor, reading: Reading, own_weeks: list[date]) -> str:
    shortest = count(reading.settings.shortest, "hour")
    return (
        f"Times are in *{tutor.typing_zone.key}*. Type ranges such as `09:00-13:00, 18:00-22:00` or `9am-1pm`, "
        f"and leave a day empty if you cannot work. A shift takes at least {shortest} in a row.{_exceptions(own_weeks)}"
    )


def _exceptions(own_weeks: list[date]) -> str:
    if not own_weeks:
        return ""
    weeks = listed([long_date(week) for week in own_weeks])
    return f" What you gave for the {'week' if len(own_weeks) == 1 else 'weeks'} of {weeks} still holds there."


def _day_field(day: int, text: str, version: str) -> Block:
    hint = "⚠ I cannot be sure what this means. Please type it again." if mistakes({DAYS[day]: text}) else ""
    return field(DAYS[day], DAYS[day], text_box(text, "Not available"), hint, version=version)


def _spelled(text: str) -> str:
    """Raises UnreadableError. What is saved is unambiguous, and shows the tutor how it was understood."""
    return spelled(parsed(text, ranges, "This").ranges) if text else ""


def mistakes(answers: FormAnswers) -> FormAnswers:
    found = {}
    for name in (name for name in DAYS if name in answers):
        try:
            _spelled(answers[name])
        except UnreadableError as error:
            found[name] = (
                HOW if "spreadsheet" in str(error) or "formula" in str(error) else str(error).partition("”. ")[2]
            )
    return found


def save(interaction: Interaction) -> None:
    tutor, week, answers = tutor_of(interaction), _week_submitted(interaction), interaction.origin.answers
    days: TypedDays = {day: _spelled(answers[name]) for day, name in enumerate(DAYS) if name in answers}
    reading = save_availability(interaction.bot.services, tutor.person.email, week, days)
    lines = [f"• {DAYS[day]}: {text.replace('-', '–') or 'not available'}" for day, text in days.items()]
    this_week = tutor.weeks.monday(interaction.bot.services.now())
    person, grid = reading.roster.one(tutor.person.email), reading.availability.grid
    others = _exceptions(_own_weeks(grid, person, this_week)) if grid and person and week is None else ""
    title = f"Your availability is saved for {f'the week of {long_date(week)}' if week else 'every week'}"
    details = "\n".join([*lines, f"Times are in {tutor.typing_zone.key}.{others}"])
    confirm(interaction, tutor, title, details, _clashes(interaction, tutor, reading, week))


def _clashes(interaction: Interaction, tutor: AskingTutor, saved: Reading, week: date | None) -> list[Shift]:
    weeks, services = tutor.weeks, interaction.bot.services
    ahead, found = weeks.ahead(tutor.person, services.now()), set()
    mondays = {weeks.monday(edge) for shift in ahead for edge in (shift.start, shift.end)}
    for monday in mondays if week is None else mondays & {week}:
        planned = services.read(fixed_week(monday), again=saved).week
        able = {slot for t in planned.tutors if t.email == tutor.person.email for slot in t.available | t.pinned}
        parts = {shift: part for shift in ahead if (part := shift.within(planned.calendar))}
        found |= {shift for shift, part in parts.items() if not able.issuperset(part.span(planned.calendar).slots)}
    return sorted(found)
