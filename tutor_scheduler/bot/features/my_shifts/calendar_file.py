"""A tutor's week as an .ics file."""

from collections import Counter
from collections.abc import Sequence
from datetime import UTC, datetime
from uuid import NAMESPACE_URL, uuid5
from zoneinfo import ZoneInfo

from ....sheets.cells.text import folded
from ....sheets.record.shifts import Shift

EPOCH = datetime(2026, 1, 1, tzinfo=UTC)  # so that seconds since fit the 32 bits of a SEQUENCE


def calendar_file(shifts: Sequence[Shift], earlier: Sequence[Shift], zone: ZoneInfo, now: datetime) -> bytes:
    """Writes the file. Imported over an earlier one, it moves the shifts that moved and cancels those that went."""
    from icalendar import Calendar, Event

    calendar, current = Calendar(), _by_id(shifts, zone)
    for name, text in {"prodid": "-//tutor-scheduler//EN", "version": "2.0", "method": "PUBLISH"}.items():
        calendar.add(name, text)
    for uid, shift in (_by_id(earlier, zone) | current).items():
        event = Event()
        values = {
            "uid": uid,
            "summary": "Tutoring shift" if uid in current else "Cancelled: tutoring shift",
            "status": "CONFIRMED" if uid in current else "CANCELLED",
            "dtstart": shift.start,
            "dtend": shift.end,
            "dtstamp": now,
            "sequence": max(0, int((now - EPOCH).total_seconds())),
        }
        for name, value in values.items():
            event.add(name, value)
        calendar.add_component(event)
    return bytes(calendar.to_ical())


def _by_id(shifts: Sequence[Shift], zone: ZoneInfo) -> dict[str, Shift]:
    """Gives each shift an ID that stands for a tutor's first, second … shift of a day, and so outlives its hours."""
    found, seen = {}, Counter[str]()
    for shift in shifts:
        day = f"mailto:{folded(shift.tutor)}#{shift.start.astimezone(zone).date()}"
        seen[day] += 1
        found[str(uuid5(NAMESPACE_URL, f"{day}/{seen[day]}"))] = shift
    return found
