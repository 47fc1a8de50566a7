"""The columns of the History tab, and the names that they go by."""

from ...cells import dates, headings
from ...cells.table import Name, Row, TabSpec
from ...cells.text import folded

EVENTS = (
    "created",
    "opened",
    "open",
    "call",
    "entry",
    "arrival",
    "visit",
    "request",
    "submitted",
    "check in",
    "sign in",
)
COUNTED = ("students", "arrivals", "sessions", "requests", "chats", "visits", "calls", "tickets", "contacts")
DATES_OF_EVENTS = ", ".join(f"{event} date, date {event}" for event in EVENTS)
TIMES_OF_EVENTS = ", ".join(f"{event} time, time {event}, {event} hour" for event in EVENTS) + ", time in"

START = Name(
    "Start",
    "timestamp, date time, date and time, start date time, started at, created at, arrived at, start time, started, "
    "arrival time, arrival, arrived, created, hour starting, when, time, hour, start date, date, day, opened at, "
    f"opened, created on, submitted at, received at, call start, interval start, {TIMES_OF_EVENTS}, {DATES_OF_EVENTS}",
)
TOPIC = Name("Topic", "subject, course, skill, queue, topics")
STUDENTS = Name(
    "Students",
    "number of students, student count, count, arrivals, sessions, requests, chats, visits, volume, total, calls, "
    "calls offered, incoming calls, call volume, tickets, contacts, "
    + ", ".join(f"n {what}, num {what}, number of {what}, total {what}, {what[:-1]} count" for what in COUNTED),
)
MINUTES = Name(
    "Minutes",
    "session minutes, mean minutes, average minutes, avg minutes, total minutes, session length, duration, mins, "
    "session duration, call duration, call length, talk time, talk duration, avg talk duration, handle time, aht, "
    "service time, duration minutes, length, talk seconds, duration seconds, duration sec, duration s, seconds",
)
# When Start is split in two.
DATE = Name("Date", f"start date, day, {DATES_OF_EVENTS}")
TIME = Name("Time", f"start time, time of day, hour, {TIMES_OF_EVENTS}")
ZONE = Name("Time zone", "tz, zone")


def _is_arrival(row: Row) -> bool:
    """Tells a row of data from a note such as `Exported, 2026-12-01`, which has no time of day beside a topic."""
    start, topic = row.text(START), row.text(TOPIC)
    has_time = any(dates.has_time(cell) for cell in row.table.tab.rows[row.index]) or row.text(STUDENTS).isdecimal()
    is_moment = start[:1].isdecimal() or headings.DATE.search(folded(start))
    has_topic = (topic and not topic.endswith(":")) or TOPIC not in row.table.columns
    return bool(is_moment and has_time and has_topic)


HISTORY = TabSpec(
    Name("History", "student history, demand history, arrivals"), (START,), (TOPIC, STUDENTS, MINUTES), _is_arrival
)
