"""Makes the week's tutors from what the tabs and the record say about each person."""

from dataclasses import replace
from zoneinfo import ZoneInfo

from ..solver.calendar import Calendar, Span, TurnKind
from ..solver.week import Tutor
from .cells.findings import Findings
from .cells.table import Name
from .cells.text import UnreadableError
from .input_tabs import PerTutorTabs
from .inputs.availability.this_week import TutorAvailability
from .inputs.time_off import Absence, hours_off, whole_days_off
from .inputs.tutor_columns import MAX_HOURS, MIN_HOURS
from .inputs.tutors import Person, Roster, weekly_hours
from .record.earlier_weeks import EarlierWeeks
from .record.record import Record


def build_tutors(
    roster: Roster, tabs: PerTutorTabs, record: Record, calendar: Calendar, first_open: int, findings: Findings
) -> tuple[Tutor, ...]:
    """Gives a tutor for each active person, in order. Slots before `first_open` have begun."""
    recorded, given_away = record.shifts.hours(calendar, roster), record.covers.given_away(calendar, roster)
    agreed = record.covers.agreed_outside_availability(calendar, roster)
    added = record.covers.made_available(calendar, roster)
    tutors = []
    for person in roster.active:
        offered, liked = tabs.availability.by_person.get(person), tabs.preferences.by_person.get(person)
        tutor = _as_offered(person, offered, liked, calendar, findings)
        tutor = _with_agreed(tutor, agreed.get(person, set()) & recorded.get(person, set()))
        tutor = _with_agreed(tutor, added.get(person, set()))
        tutor = _less_time_off(tutor, tabs.absences.get(person, []), calendar, person.zone or calendar.zone)
        tutor = _with_pins(tutor, [pin.span for pin in tabs.pins if pin.person is person], first_open)
        tutor = replace(tutor, pinned_nearby=frozenset(tabs.pinned_nearby.get(person, ())))
        tutor = replace(tutor, recorded=frozenset(recorded.get(person, ())))
        tutors.append(_less_given_away(tutor, given_away.get(person, set()) - tutor.recorded, calendar))
    return tuple(tutors)


def with_earlier_weeks(
    tutors: tuple[Tutor, ...], earlier: EarlierWeeks, calendar: Calendar, take_turns_at: tuple[TurnKind, ...]
) -> tuple[Tutor, ...]:
    """Adds each tutor's last week, usual week and recent turns."""
    if (latest := earlier.latest_before(calendar)) is None:
        return tutors
    worked, usual = earlier.worked(latest), earlier.usual(latest)
    turns = {kind: earlier.recent_turns(calendar, kind) for kind in take_turns_at}
    return tuple(
        replace(
            tutor,
            last_week=calendar.same_times(latest, worked[person]) if latest == calendar.previous else None,
            usual=calendar.same_times(latest, usual[person]),
            recent_turns={kind: hours[person] for kind, hours in turns.items()},
        )
        for person, tutor in zip(worked, tutors, strict=True)
    )


def with_week_off(tutor: Tutor, calendar: Calendar) -> Tutor:
    """Takes away all of a tutor's hours that have not begun, pins included, and promises them none."""
    none, every_hour = frozenset[int](), frozenset(range(calendar.size))
    return replace(tutor, available=none, preferred=none, pinned=none, min_hours=0, time_off=every_hour)


def _as_offered(
    person: Person,
    offered: TutorAvailability | None,
    liked: TutorAvailability | None,
    calendar: Calendar,
    findings: Findings,
) -> Tutor:
    available = offered.available if offered else frozenset()
    preferred = (offered.preferred if offered else frozenset()) | (liked.available if liked else frozenset())
    least = _rounded_up(_hours_limit(MIN_HOURS, person, person.min_hours, offered, findings), calendar)
    most = _rounded_down(_hours_limit(MAX_HOURS, person, person.max_hours, offered, findings), calendar)
    tutor = Tutor(person.name, person.email, person.rate, least, most, person.topics, available, preferred & available)
    return replace(tutor, capacity=person.capacity, own_rules=person.own_rules)


def _rounded_up(hours: float, calendar: Calendar) -> float:
    return calendar.to_hours(calendar.slots_reaching(hours))


def _rounded_down(hours: float, calendar: Calendar) -> float:
    return calendar.to_hours(calendar.slots_within(hours))


def _hours_limit(
    column: Name, person: Person, usual: float, offered: TutorAvailability | None, findings: Findings
) -> float:
    """Gives Min hours or Max hours from the tutor's row of availability, or else the `usual` one from Tutors."""
    if offered and (row := offered.response.row) and row.text(column):
        try:
            return row.parse(column, weekly_hours)
        except UnreadableError as error:
            if person.row.text(MAX_HOURS):  # or else it was read, or reported, as the answer to a form's question
                findings.skip(row.place(column), f"{error} The figure in the Tutors tab was used.")
    return usual


def _with_agreed(tutor: Tutor, agreed: set[int]) -> Tutor:
    """Makes a tutor available for hours that they agreed to through a request, outside what they had offered."""
    return replace(tutor, available=tutor.available | agreed) if agreed else tutor


def _less_time_off(tutor: Tutor, absences: list[Absence], calendar: Calendar, zone: ZoneInfo) -> Tutor:
    """Takes time off out of the tutor's hours, and a seventh of Min hours for each whole day of it."""
    if not absences:
        return tutor
    days_left = 7 - whole_days_off(absences, calendar, zone)
    off = frozenset(hours_off(absences, calendar))
    least = _rounded_up(tutor.min_hours * days_left / 7, calendar)
    return replace(tutor, available=tutor.available - off, time_off=off, min_hours=least)


def _with_pins(tutor: Tutor, pins: list[Span], first_open: int) -> Tutor:
    """Adds the tutor's pins. One that has begun can no longer be forced, and only says that they are available."""
    begun = {slot for pin in pins if pin.start < first_open for slot in pin.slots}
    pinned = frozenset(slot for pin in pins if pin.start >= first_open for slot in pin.slots)
    return replace(tutor, available=tutor.available | begun, pinned=pinned)


def _less_given_away(tutor: Tutor, given: set[int], calendar: Calendar) -> Tutor:
    """Takes out the hours that someone else covers.

    No later plan gives these hours back, or makes up for them: a manager agreed to any that Min hours lost.
    """
    if not given:
        return tutor
    still_worked = len(tutor.recorded.intersection(range(calendar.size)))
    left = calendar.to_hours(max(still_worked, calendar.slots_reaching(tutor.min_hours) - len(given)))
    tutor = replace(tutor, time_off=tutor.time_off | given)
    return replace(tutor, available=tutor.available - given, min_hours=min(tutor.min_hours, left))
