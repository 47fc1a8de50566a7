"""Reminds tutors to give their availability before the weekly run."""

from collections.abc import Iterator
from datetime import datetime
from functools import partial
from zoneinfo import ZoneInfo

from ....sheets.inputs.time_off import whole_days_off
from ....sheets.inputs.tutors import Person
from ....sheets.read_week import Reading
from ....solver.calendar import WEEK
from ....solver.english import long_date
from ...slack.blocks import Message, button, button_row, section
from ...slack.outbox.notification import REMINDED, Facts, Notification
from ...slack.tutor_text import short_date, unreadable_cells
from ...workflow.due_weeks import next_due
from .messages import STANDING


def availability_reminders(facts: Facts) -> Iterator[Notification]:
    weeks, settings = facts.weeks, facts.weeks.settings
    due = next_due(settings, facts.now, weeks.published.changeover) if weeks.keeps_time else None
    if not (due and settings.availability_reminder and facts.now >= due.at - settings.availability_reminder):
        return
    reminded: set[str] = set()  # each hears only of the first week for which something is missing
    for first_day in (day for day in due.weeks if not weeks.published.includes(weeks.calendar(day))):
        reading = facts.reading(first_day)
        for person in reading.roster.active if reading.availability.tab else ():
            if person.key not in reminded and (_is_silent(reading, person) or unreadable_cells(reading, person)):
                reminded.add(person.key)
                write = partial(_reminder_message, reading, person, due.at)
                yield Notification(f"availability {due.furthest}", person, REMINDED, due.at + WEEK, write)


def _is_silent(reading: Reading, person: Person) -> bool:
    """Says whether a tutor has not answered. Giving no hours in this one week, or taking it off, is an answer."""
    calendar, offer = reading.week.calendar, reading.availability.by_person.get(person)
    if whole_days_off(reading.absences.get(person, []), calendar, person.zone or calendar.zone) == 7:
        return False
    return offer is None or not (offer.available or offer.for_this_week)


def _reminder_message(reading: Reading, person: Person, made_at: datetime, zone: ZoneInfo) -> Message:
    first_day = reading.week.calendar.first_day
    at, week = made_at.astimezone(zone), f"the week of {long_date(first_day)}"
    silent = _is_silent(reading, person)
    title = f"I have no availability from you for {week}" if silent else f"Please check your availability for {week}"
    text = f"*{title}.* The schedule is made on {short_date(at)} at {at:%H:%M} ({zone.key})."
    if silent:
        text += " Without any, you will get no shifts."
    offer = reading.availability.by_person.get(person)
    change = button("Give availability", "availability", str(first_day) if offer and offer.for_this_week else STANDING)
    return Message(
        title, [section(text), *unreadable_cells(reading, person), button_row(change | {"style": "primary"})]
    )
