"""Shifts as a tutor reads them, on their own clock."""

from collections.abc import Iterable
from datetime import datetime, time
from zoneinfo import ZoneInfo

from ...sheets.inputs.tutors import Person
from ...sheets.record.cover_requests import CoverRequest, CoverState
from ...sheets.record.shifts import Shift
from ...solver.calendar import DAY, HOUR
from ..workflow.published_weeks import PublishedWeeks
from .directory import Member


def zone_of(person: Person | None, member: Member, weeks: PublishedWeeks) -> ZoneInfo:
    return (person and person.zone) or member.zone or weeks.zone


def day(moment: datetime) -> str:
    return f"{moment:%a} {moment.day} {moment:%b}"


def when(shift: Shift, zone: ZoneInfo) -> str:
    """Such as `Mon 11 Jan, 09:00–15:00` or `Sun 17 Jan, 22:00–02:00 (ends Mon)`."""
    start, end = shift.start.astimezone(zone), shift.end.astimezone(zone)
    last = (shift.end - HOUR / 60).astimezone(zone)
    notes = [f"ends {last:%a}"] * (last.date() != start.date()) + ["the clocks change"] * (start.dst() != end.dst())
    hours = f"{start:%H:%M}–{end:%H:%M}".replace("–00:00", "–24:00")
    return f"{day(start)}, {hours}" + f" ({'; '.join(notes)})" * bool(notes)


def period(start: datetime, end: datetime, zone: ZoneInfo) -> str:
    """Whole days are given without times, and include the last."""
    start, end = start.astimezone(zone), end.astimezone(zone)
    if start.time() == end.time() == time():
        return " to ".join(dict.fromkeys(f"{day(edge)} {edge.year}" for edge in (start, end - DAY)))
    return " to ".join(f"{day(edge)} {edge:%Y, %H:%M}" for edge in (start, end))


def length(shifts: Iterable[Shift]) -> str:
    hours = sum((shift.end - shift.start) / HOUR for shift in shifts)
    return f"{round(hours, 2):g} hour{'s' * (hours != 1)}"


def standing(cover: CoverRequest) -> str:
    if cover.state == CoverState.ACCEPTED:
        return "someone has accepted, and a manager has to approve"
    return f"looking for cover, {f'{len(cover.candidates)} asked' if cover.candidates else 'nobody free so far'}"
