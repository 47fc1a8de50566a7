"""A tutor's shifts in the iCalendar format (RFC 5545): as a file to import, or as a feed to subscribe to.

Neither has a METHOD, since that would make it a message between people, which needs an ORGANIZER (RFC 5546).
"""

from collections import Counter
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from typing import TYPE_CHECKING
from uuid import NAMESPACE_URL, uuid5
from zoneinfo import ZoneInfo

from ...sheets.cells.text import folded
from ...sheets.record.shifts import Shift

if TYPE_CHECKING:
    from icalendar import Calendar, Component

EPOCH = datetime(2026, 1, 1, tzinfo=UTC)  # so that seconds since fit the 32 bits of a SEQUENCE
FEED_NAME, FEED_REFRESH = "Tutoring shifts", timedelta(hours=1)
# Some apps, such as desktop Outlook, do not match a later file's events with an earlier one's.
IMPORTING = "An import is only a copy: if a shift changes, check that your calendar has dropped the old one."


def calendar_file(shifts: Sequence[Shift], earlier: Sequence[Shift], zone: ZoneInfo, now: datetime) -> bytes:
    """Writes a file. An app that matches events by ID moves the shifts that moved, and cancels those that went."""
    return bytes(_calendar(shifts, earlier, zone, now).to_ical())


def calendar_feed(shifts: Sequence[Shift], zone: ZoneInfo, revised: datetime) -> bytes:
    """Writes a feed. An app replaces its whole copy with it, so a shift that has gone is simply left out."""
    from icalendar import vDuration

    calendar = _calendar(shifts, [], zone, revised)
    # Each is given by its standard name (RFC 7986), and by the older one that some apps go by.
    calendar.add("name", FEED_NAME)
    calendar.add("x-wr-calname", FEED_NAME)
    calendar.add("refresh-interval", vDuration(FEED_REFRESH), parameters={"VALUE": "DURATION"})
    calendar.add("x-published-ttl", vDuration(FEED_REFRESH))
    return bytes(calendar.to_ical())


def _calendar(shifts: Sequence[Shift], earlier: Sequence[Shift], zone: ZoneInfo, revised: datetime) -> "Calendar":
    from icalendar import Calendar, Event

    calendar, current = Calendar(), _by_id(shifts, zone)
    calendar.add("prodid", "-//tutor-scheduler//Shifts//EN")
    calendar.add("version", "2.0")
    for uid, shift in (_by_id(earlier, zone) | current).items():
        event = Event()
        values = {
            "uid": uid,
            "summary": "Tutoring shift" if uid in current else "Cancelled: tutoring shift",
            "status": "CONFIRMED" if uid in current else "CANCELLED",
            "transp": "OPAQUE" if uid in current else "TRANSPARENT",  # an app that keeps it must not count it as busy
            "dtstart": shift.start.astimezone(UTC),
            "dtend": shift.end.astimezone(UTC),
            "dtstamp": revised.astimezone(UTC),
            "sequence": max(0, int((revised - EPOCH).total_seconds())),
        }
        for name, value in values.items():
            event.add(name, value)
        calendar.add_component(event)
    if not calendar.subcomponents:
        calendar.add_component(_utc_zone())
    return calendar


def _utc_zone() -> "Component":
    """Gives a component that shows nothing, since a calendar is not valid without one."""
    from icalendar import Timezone, TimezoneStandard

    zone, always = Timezone(), TimezoneStandard()
    zone.add("tzid", "UTC")
    always.add("dtstart", EPOCH.replace(tzinfo=None))
    always.add("tzoffsetfrom", timedelta(0))
    always.add("tzoffsetto", timedelta(0))
    zone.add_component(always)
    return zone


def _by_id(shifts: Sequence[Shift], zone: ZoneInfo) -> dict[str, Shift]:
    """Gives each shift an ID that stands for a tutor's first, second … shift of a day, and so outlives its hours."""
    found, seen = {}, Counter[str]()
    for shift in shifts:
        day = f"mailto:{folded(shift.tutor)}#{shift.start.astimezone(zone).date()}"
        seen[day] += 1
        found[str(uuid5(NAMESPACE_URL, f"{day}/{seen[day]}"))] = shift
    return found
