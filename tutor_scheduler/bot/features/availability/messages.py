"""The form for a tutor's standing row or for one week's, and the reading of what they type in it."""

from datetime import date, datetime, time

from ....sheets.cells.table import parsed
from ....sheets.cells.text import UnreadableError
from ....sheets.cells.time_step import STEP_NAMES
from ....sheets.cells.times import HOW, ranges, spelled
from ....sheets.inputs.availability.editing import DayGrid
from ....sheets.inputs.settings import MOST_WEEKS
from ....sheets.inputs.tutors import Person
from ....sheets.read_week import Reading
from ....solver.calendar import DAYS
from ....solver.english import count, listed, long_date
from ...slack.asking_tutor import AskingTutor
from ...slack.blocks import Block, Message, context, section
from ...slack.escaping import escaped
from ...slack.forms import FormAnswers, form, input_field, menu, text_box
from ...slack.tutor_text import shift_times
from .actions import NotEditableError, hours_added

TITLE, FORM, STANDING = "Availability", "availability", "standing"
WEEK_MENU = "availability"  # named after the command, so that picking a week draws the form again
WEEKS_OFFERED = 8


def availability_form(
    tutor: AskingTutor, reading: Reading, grid: DayGrid, week: date | None, now: datetime, command: str
) -> Block:
    person, this_week = reading.roster.one(tutor.person.key) or tutor.person, tutor.weeks.first_day(now)
    coming = [this_week]
    while len(coming) < WEEKS_OFFERED - 1 + reading.settings.weeks_ahead:
        coming.append(tutor.weeks.week_after(coming[-1]))
    first_days = sorted({*coming, *tutor.weeks.published_from(this_week)[:MOST_WEEKS], week or this_week})
    choices = {STANDING: "Every week"} | {
        str(first_day): f"Only the week of {long_date(first_day)}" for first_day in first_days
    }
    chosen = str(week or STANDING)
    exceptions = exceptions_remark(grid, person, this_week) if week is None else ""
    typed, weekdays = grid.days(person, week), tutor.weeks.calendar(week or this_week).weekdays
    added = added_hours_remark(tutor, reading, week, now, command)
    blocks = [
        section("*When can you work?*") | {"accessory": menu(WEEK_MENU, choices, chosen)},
        *_other_clock_warning(tutor, now),
        *([section(added)] if added else []),
        context(_guidance(tutor, reading) + exceptions),
        *(_day_field(day, typed[day], chosen) for day in weekdays if day in typed),
    ]
    return form(TITLE, blocks, FORM, chosen)


def exceptions_remark(grid: DayGrid, person: Person, this_week: date) -> str:
    """Names the coming weeks that have a row of their own, which the standing row does not change."""
    own = [long_date(week) for week in sorted(filter(None, grid.rows.get(person, ()))) if week >= this_week]
    if not own:
        return ""
    return f" What you gave for the {'week' if len(own) == 1 else 'weeks'} of {listed(own)} still holds there."


def added_hours_remark(tutor: AskingTutor, reading: Reading, week: date | None, now: datetime, command: str) -> str:
    """Names the hours that a tutor said yes to, which the form does not change, and how to take them back."""
    if not (added := hours_added(reading, tutor.weeks, tutor.person, week, now)):
        return ""
    times = listed([shift_times(each, tutor.zone).replace(",", "") for each in added], 10)
    start, end = (edge.astimezone(tutor.zone) for edge in (added[0].start, added[0].end))
    last_day = "" if end.date() == start.date() else f"{end.day} {end:%b} "
    typed = f"{command} off {start.day} {start:%b %H:%M} to {last_day}{end:%H:%M}"
    clock = "" if tutor.zone == tutor.typing_zone else f" ({tutor.zone.key})"
    return (
        f"*You also said yes to {times}{clock}*, so you can be given those hours too. This form does not change that. "
        f"To take them back, book them as time off: `{typed}`{', and so on' if added[1:] else ''}."
    )


def not_editable_message(error: NotEditableError) -> Message:
    text, link = escaped(str(error), 2000), escaped(error.link, 2000)
    text = text.replace(link, f"<{link}>") if link else text
    return Message("Where to give availability", [section(text)])


def respelled(text: str) -> str:
    """Spells a day's hours so that they are unambiguous, and show how they were understood. Raises UnreadableError."""
    return spelled(parsed(text, ranges, "This").ranges) if text else ""


def unreadable_days(answers: FormAnswers) -> FormAnswers:
    """Says what is wrong with each day that cannot be read."""
    found = {}
    for name in (name for name in DAYS if name in answers):
        try:
            respelled(answers[name])
        except UnreadableError as error:
            found[name] = (
                HOW if "spreadsheet" in str(error) or "formula" in str(error) else str(error).partition("”. ")[2]
            )
    return found


def _other_clock_warning(tutor: AskingTutor, now: datetime) -> list[Block]:
    """Warns a tutor whose shifts are shown on one clock that the workbook keeps availability on another."""
    nine = datetime.combine(now.date(), time(9), tutor.zone)
    there = nine.astimezone(tutor.typing_zone)
    text = (
        f":warning: *Type {tutor.typing_zone.key} times here, not your own.* 09:00 for you is {there:%H:%M} there. "
        f"To use your own, ask a manager to put {tutor.zone.key} under Time zone in the Tutors tab."
    )
    return [] if there.utcoffset() == nine.utcoffset() else [section(text)]


def _guidance(tutor: AskingTutor, reading: Reading) -> str:
    shortest = count(reading.settings.shortest, "hour")
    step = reading.settings.step
    steps = f", and starts and ends on the {STEP_NAMES[step]}" if step < 60 else ""
    return (
        f"Times are in *{tutor.typing_zone.key}*. Type ranges such as `09:00-13:00, 18:00-22:00` or `9am-1pm`, "
        f"and leave a day empty if you cannot work. A shift takes at least {shortest} in a row{steps}."
    )


def _day_field(day: int, text: str, version: str) -> Block:
    hint = "⚠ I cannot be sure what this means. Please type it again." if unreadable_days({DAYS[day]: text}) else ""
    return input_field(DAYS[day], DAYS[day], text_box(text, "Not available"), hint, version=version)
