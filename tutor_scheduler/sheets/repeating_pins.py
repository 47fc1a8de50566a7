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
    """Leaves out the repeating pins that give way this week, saying why, and adds those of next week."""
    calendar, pins = tabs.calendar, []
    for pin in per_tutor.pins:
        why = _in_the_way(pin, per_tutor.absences, tabs.staffing.closed, calendar) or _left_over(pin, tabs, record)
        if pin.repeats and why:
            findings.warn(pin.place, f"{pin.person.name} is not pinned to {calendar.when(pin.span)} this week: {why}.")
        else:
            pins.append(pin)
    is_next_week_open = not record.shifts.has_week(calendar.following)
    return replace(per_tutor, pins=pins, pinned_next_week=_next_week(snapshot, tabs) if is_next_week_open else {})


def _in_the_way(pin: Pin, absences: Mapping[Person, list[Absence]], closed: Set[int], calendar: Calendar) -> str:
    """Names the time off or closure that touches a pin, if any does."""
    if not hours_off(absences.get(pin.person, []), calendar).isdisjoint(pin.span.slots):
        return "they have time off"
    return "" if closed.isdisjoint(pin.span.slots) else "Max tutors is 0 during it"


def _left_over(pin: Pin, tabs: ManagerTabs, record: Record) -> str:
    """Says so if a pin is only the end of one that last week did not keep, and is too short to stand alone."""
    shortest = pin.person.own_rules.get("shortest") or tabs.settings.shortest
    if not (pin.repeats and pin.began_last_week and tabs.calendar.to_hours(pin.span.length) < shortest):
        return ""
    worked = record.shifts.hours(tabs.calendar, tabs.roster).get(pin.person, ())
    return "" if -1 in worked else "last week's part of that shift is not published, and this part is too short alone"


def _next_week(snapshot: Snapshot, tabs: ManagerTabs) -> dict[Person, set[int]]:
    """Gives the hours of next week's repeating pins, as slots of this week. Its problems are for its own reading."""
    calendar, roster = tabs.calendar.following, tabs.roster
    pins = [pin for pin in read_pins(snapshot, calendar, roster, Findings()) if pin.repeats]
    if not pins:
        return {}
    absences = read_time_off(snapshot, calendar, roster, Findings())
    closed = read_staffing(with_plain_hours(snapshot, tabs.glossary), calendar, Findings()).closed
    found: dict[Person, set[int]] = {}
    for pin in pins:
        if not _in_the_way(pin, absences, closed, calendar):
            found.setdefault(pin.person, set()).update(tabs.calendar.size + slot for slot in pin.span.slots)
    return found
