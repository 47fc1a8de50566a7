"""What sets a pin with Repeat until apart: it gives way, and the week before it leaves room for it."""

from collections.abc import Mapping, Set
from dataclasses import replace

from ..solver.calendar import Calendar
from .cells.findings import Findings
from .input_tabs import ManagerTabs, PerTutorTabs, with_plain_hours
from .inputs.pins import Pin, read_pins
from .inputs.staffing import read_staffing
from .inputs.time_off import Absence, hours_off, read_time_off
from .inputs.tutors import Person
from .record.record import Record
from .stores.workbook import Snapshot


def with_repeats_settled(
    per_tutor: PerTutorTabs, snapshot: Snapshot, tabs: ManagerTabs, record: Record, findings: Findings
) -> PerTutorTabs:
    """Leaves out the repeating pins that give way this week, saying why, and adds those of the weeks beside it."""
    calendar, pins, following = tabs.calendar, [], _next_week(snapshot, tabs)
    tails_in_the_way = {pin.place: why for pin, why in following if pin.last_week and tabs.settings.shifts_cross_weeks}
    for pin in per_tutor.pins:
        why = _in_the_way(pin, per_tutor.absences, tabs.staffing.closed, calendar) or _left_over(pin, tabs, record)
        if pin.span.end == calendar.size:
            why = why or tails_in_the_way.get(pin.place, "")
        if pin.repeats and why:
            findings.warn(pin.place, f"{pin.person.name} is not pinned to {calendar.when(pin.span)} this week: {why}.")
        else:
            pins.append(pin)
    standing = [pin for pin, why in following if not (pin.repeats and why)]
    return replace(per_tutor, pins=pins, pinned_nearby=_nearby(pins, standing, tabs, record))


def _nearby(pins: list[Pin], following: list[Pin], tabs: ManagerTabs, record: Record) -> dict[Person, set[int]]:
    """Gives the pinned hours of unpublished weeks on either side, and the tails of this week's pins, as its slots."""
    calendar, crosses = tabs.calendar, tabs.settings.shifts_cross_weeks
    at_the_end = {pin.place for pin in pins if pin.span.end == calendar.size}
    is_next_week_open = not record.shifts.has_week(calendar.following)
    found: dict[Person, set[int]] = {}
    for pin in following:
        if pin.place in at_the_end if crosses and pin.last_week else is_next_week_open:
            found.setdefault(pin.person, set()).update(calendar.size + slot for slot in pin.span.slots)
    if crosses and not record.shifts.has_week(calendar.previous):
        for pin in pins:
            found.setdefault(pin.person, set()).update(pin.last_week)
    return found


def _in_the_way(pin: Pin, absences: Mapping[Person, list[Absence]], closed: Set[int], calendar: Calendar) -> str:
    """Names the time off or closure that touches a pin, if any does."""
    if not hours_off(absences.get(pin.person, []), calendar).isdisjoint(pin.span.slots):
        return "they have time off"
    return "" if closed.isdisjoint(pin.span.slots) else "Max tutors is 0 during it"


def _left_over(pin: Pin, tabs: ManagerTabs, record: Record) -> str:
    """Says so if a pin is only the end of one that last week did not keep, and is too short to stand alone."""
    shortest = pin.person.own_rules.get("shortest") or tabs.settings.shortest
    if not (pin.repeats and pin.last_week and tabs.calendar.to_hours(pin.span.length) < shortest):
        return ""
    if tabs.settings.shifts_cross_weeks and not record.shifts.has_week(tabs.calendar.previous):
        return ""  # that week can still keep its part
    worked = record.shifts.hours(tabs.calendar, tabs.roster).get(pin.person, ())
    return "" if -1 in worked else "last week's part of that shift is not published, and this part is too short alone"


def _next_week(snapshot: Snapshot, tabs: ManagerTabs) -> list[tuple[Pin, str]]:
    """Gives the pins of next week that bear on this one, each with what is in its way.

    Next week's problems are for its own reading.
    """
    calendar, roster = tabs.calendar.following, tabs.roster
    pins = [
        pin
        for pin in read_pins(snapshot, calendar, roster, Findings())
        if pin.repeats or tabs.settings.shifts_cross_weeks
    ]
    if not pins:
        return []
    absences = read_time_off(snapshot, calendar, roster, Findings())
    closed = read_staffing(with_plain_hours(snapshot, tabs.glossary), calendar, Findings()).closed
    return [(pin, _in_the_way(pin, absences, closed, calendar)) for pin in pins]
