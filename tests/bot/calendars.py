"""Reads a calendar with vobject, which shares no code with the library that writes it, and holds it to RFC 5545."""

from datetime import timedelta

import vobject


def events_in(content):
    lines = content.split(b"\r\n")
    assert lines.pop() == b""
    assert all(0 < len(line) <= 75 and b"\n" not in line and b"\r" not in line for line in lines)
    calendar = vobject.readOne(content.decode(), validate=True)
    assert (calendar.version.value, bool(calendar.prodid.value)) == ("2.0", True)
    assert list(calendar.components()), "a calendar needs a component"
    events = calendar.contents.get("vevent", [])
    assert "method" not in calendar.contents or all("organizer" in event.contents for event in events)
    assert len({event.uid.value for event in events}) == len(events)
    for event in events:
        assert {moment.value.utcoffset() for moment in (event.dtstamp, event.dtstart, event.dtend)} == {timedelta(0)}
        assert event.dtstart.value < event.dtend.value
        assert 0 <= int(event.sequence.value) < 2**31
    return events


def times_in(content):
    """Gives each event's day of the month, and its hours in UTC."""
    return [f"{event.dtstart.value:%d %H:%M}-{event.dtend.value:%H:%M}" for event in events_in(content)]
