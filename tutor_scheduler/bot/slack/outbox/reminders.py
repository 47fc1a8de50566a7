"""The two reminders: to give availability before the weekly run, and that a shift is about to begin."""

from collections.abc import Iterator
from functools import partial
from zoneinfo import ZoneInfo

from ....sheets.inputs.time_off import whole_days_off
from ....sheets.inputs.tutors import Person
from ....sheets.read_week import Reading
from ....sheets.record.shifts import Shift
from ....solver.calendar import WEEK
from ....solver.english import long_date
from ...workflow.due_weeks import Due, next_due
from ..blocks import Block, Message, actions, button, escaped, section
from ..tutor_text import day, when
from .notification import Facts, Notification

SENT = "reminded"


def before_shifts(facts: Facts) -> Iterator[Notification]:
    weeks, notice = facts.weeks, facts.weeks.tabs.settings.shift_reminder
    offered = {cover.shift for cover in weeks.live_covers(facts.now)}
    for person in weeks.roster.active:
        for shift in weeks.ahead(person, facts.now):
            if notice and shift.start <= facts.now + notice and weeks.tabs.runs.published(weeks.monday(shift.start)):
                write = partial(_shift_message, shift, shift in offered)
                yield Notification(f"shift at {shift.start.isoformat()}", person, SENT, shift.start, write)


def _shift_message(shift: Shift, offered: bool, zone: ZoneInfo) -> Message:
    title = f"Your next shift is {when(shift, zone)}"
    untaken = " Nobody has taken it over, so it is still yours." * offered
    return Message(title, [section(f":alarm_clock: *{title}*, {zone.key} time.{untaken}")])


def for_availability(facts: Facts) -> Iterator[Notification]:
    weeks, settings = facts.weeks, facts.weeks.tabs.settings
    due = next_due(settings, facts.now) if weeks.tabs.keeps_time else None
    if not (due and settings.availability_reminder and facts.now >= due.at - settings.availability_reminder):
        return
    if weeks.shifts.has_week(weeks.calendar(due.week)):
        return
    reading = facts.reading(due.week)
    for person in reading.roster.active if reading.availability.tab else ():
        if _is_silent(reading, person) or misread(reading, person, facts.command):
            write = partial(_availability_message, facts, reading, person, due)
            yield Notification(f"availability {due.week}", person, SENT, due.at + WEEK, write)


def _is_silent(reading: Reading, person: Person) -> bool:
    """Saying that they have no hours in this one week, or taking it off, is an answer."""
    calendar, offer = reading.week.calendar, reading.availability.by_person.get(person)
    if whole_days_off(reading.absences.get(person, []), calendar, person.zone or calendar.zone) == 7:
        return False
    return offer is None or not (offer.available or offer.for_this_week)


def _availability_message(facts: Facts, reading: Reading, person: Person, due: Due, zone: ZoneInfo) -> Message:
    at, week = due.at.astimezone(zone), f"the week of {long_date(due.week)}"
    silent = _is_silent(reading, person)
    title = f"I have no availability from you for {week}" if silent else f"Please check your availability for {week}"
    text = f"*{title}.* The schedule is made on {day(at)} at {at:%H:%M} ({zone.key})."
    text += " Without any, you will get no shifts." * silent
    offer = reading.availability.by_person.get(person)
    change = button("Give availability", "availability", str(due.week) if offer and offer.for_this_week else "standing")
    return Message(title, [section(text), *misread(reading, person, ""), actions(change | {"style": "primary"})])


def misread(reading: Reading, person: Person, command: str) -> list[Block]:
    """The cells of theirs that could not be read. They get no link, as the workbook may hold pay."""
    own = [found for found in reading.findings if found.tutor and found.tutor == person.email]
    lines = [f"• {escaped(str(f.place), 120)}: {escaped(f.message.removeprefix(f'{person.name}: '), 300)}" for f in own]
    how = [f"Type `{command} availability` to mend it, or ask a manager."] * bool(command)
    return (
        [section("\n".join([":warning: *I could not read some of what you gave:*", *lines[:6], *how]))] if own else []
    )
