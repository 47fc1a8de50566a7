"""Words shifts and times as a tutor reads them, on their own clock."""

from collections.abc import Iterable, Sequence
from datetime import datetime, time
from zoneinfo import ZoneInfo

from ...sheets.inputs.tutors import Person
from ...sheets.read_week import Reading
from ...sheets.record.shifts import Shift
from ...solver.calendar import DAY, HOUR
from ..workflow.published_weeks import PublishedWeeks
from .blocks import Block, section
from .directory import Member
from .escaping import escaped


def zone_of(person: Person | None, member: Member, weeks: PublishedWeeks) -> ZoneInfo:
    return (person and person.zone) or member.zone or weeks.zone


def short_date(moment: datetime) -> str:
    return f"{moment:%a} {moment.day} {moment:%b}"


def shift_times(shift: Shift, zone: ZoneInfo) -> str:
    """Gives text such as `Mon 11 Jan, 09:00–15:00` or `Sun 17 Jan, 22:00–02:00 (ends Mon)`."""
    start, end = shift.start.astimezone(zone), shift.end.astimezone(zone)
    last_minute, notes = (shift.end - HOUR / 60).astimezone(zone), []
    if last_minute.date() != start.date():
        notes.append(f"ends {last_minute:%a}")
    if start.dst() != end.dst():
        notes.append("the clocks change")
    text = f"{short_date(start)}, {start:%H:%M}–{end:%H:%M}".replace("–00:00", "–24:00")
    return f"{text} ({'; '.join(notes)})" if notes else text


def period_text(start: datetime, end: datetime, zone: ZoneInfo) -> str:
    """Words a stretch of time off. Whole days are given without times, and include the last."""
    start, end = start.astimezone(zone), end.astimezone(zone)
    if start.time() == end.time() == time():
        return " to ".join(dict.fromkeys(f"{short_date(edge)} {edge.year}" for edge in (start, end - DAY)))
    if (end - HOUR / 60).date() == start.date():
        return f"{short_date(start)} {start:%Y, %H:%M}–{end:%H:%M}".replace("–00:00", "–24:00")
    return " to ".join(f"{short_date(edge)} {edge:%Y, %H:%M}" for edge in (start, end))


def total_hours(shifts: Iterable[Shift]) -> str:
    hours = sum((shift.end - shift.start) / HOUR for shift in shifts)
    return f"{round(hours, 2):g} {'hour' if hours == 1 else 'hours'}"


def unreadable_cells(reading: Reading, person: Person, advice: Sequence[str] = ()) -> list[Block]:
    """Lists a tutor's own cells that could not be read. They get no link, as the workbook may hold pay."""
    own = [found for group in reading.findings for found in group.each if found.tutor and found.tutor == person.key]
    if not own:
        return []
    lines = [f"• {escaped(str(f.place), 120)}: {escaped(f.message.removeprefix(f'{person.name}: '), 300)}" for f in own]
    return [section("\n".join([":warning: *I could not read some of what you gave:*", *lines[:6], *advice]))]
