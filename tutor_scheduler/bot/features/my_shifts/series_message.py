"""The one message, with one calendar file, that gives a tutor several weeks that were published together."""

from collections.abc import Mapping, Sequence
from datetime import date
from zoneinfo import ZoneInfo

from ....sheets.inputs.tutors import Person
from ....sheets.record.shifts import Shift
from ....solver.english import count
from ...reports.calendar_file import IMPORTING, calendar_file
from ...slack.blocks import Message, context, header, sections
from ...slack.outbox.notification import Facts
from ...slack.tutor_text import shift_times, total_hours, unreadable_cells
from ...workflow.week_names import name_weeks
from .week_lists import WeekList, list_weeks


def series_message(
    facts: Facts, person: Person, by_week: Mapping[date, Sequence[Shift]], earlier: Sequence[Shift], zone: ZoneInfo
) -> Message:
    """Writes the message. `earlier` is what the tutor was told of those weeks before."""
    first_days, shifts = [*by_week], [shift for own in by_week.values() for shift in own]
    weeks = name_weeks(first_days)
    title = f"Your shifts have changed in the {weeks}" if earlier else f"Your shifts for the {weeks}"
    lines = [f"*{count(len(shifts), 'shift')}, {total_hours(shifts)}* in all." if shifts else "You have no shifts."]
    if earlier:
        lines.append("This takes the place of what I sent you for those weeks.")
    if shifts:
        lines += list_weeks([_week_list(day, own, zone) for day, own in by_week.items()], zone, facts.command)
    advice = [f"Type `{facts.command} availability` to mend it, or ask a manager."]
    blocks = [header(title), *sections(lines), *unreadable_cells(facts.reading(first_days[0]), person, advice)]
    footer, files = [f"Times are in {zone.key}."], {}
    if shifts or earlier:
        footer.append("The file in the thread has all of this, for your calendar.")
        if earlier:
            footer.append(IMPORTING)
        name = f"shifts-{first_days[0]}-to-{first_days[-1]}.ics"
        files[name] = calendar_file(shifts, earlier, facts.weeks.zone, facts.now)
    if shifts:
        footer += facts.shift_hints
    return Message(title, [*blocks, context(" ".join(footer))], files)


def _week_list(first_day: date, shifts: Sequence[Shift], zone: ZoneInfo) -> WeekList:
    return WeekList(first_day, shifts, [f"• {shift_times(shift, zone)}" for shift in shifts] or ["You have no shifts."])
