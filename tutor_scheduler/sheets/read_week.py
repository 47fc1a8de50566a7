"""Reads every tab and puts the week together."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cache
from math import ceil, floor
from zoneinfo import ZoneInfo

from ..solver.calendar import Calendar, Span, monday_of
from ..solver.floors import Limits, limits
from ..solver.week import Tutor, Week
from . import preflight
from .cells.findings import Finding, Findings, Unread
from .cells.table import Name, TabSpec, find_tab, report_absent, top_rows
from .cells.text import UnreadableError, folded
from .inputs.availability.find_tab import AVAILABILITY, FORM_TAB, LocatedTab, availability_tab
from .inputs.availability.read import Availability, TutorAvailability, read_availability
from .inputs.availability.tab import AvailabilityTab
from .inputs.demand import DEMAND, STAFFING, Needs, read_demand, read_staffing
from .inputs.history.expected_demand import ExpectedDemand, ForecastInputs, ForecastWanted, read_expected_demand
from .inputs.pins import PINS, read_pins
from .inputs.settings import Settings
from .inputs.settings_tab import SETTINGS, read_settings
from .inputs.tiers import TIERS, read_ladder
from .inputs.time_off import TIME_OFF, Absence, hours_off, read_time_off, whole_days_off
from .inputs.topics import Topics
from .inputs.tutors import MAX_HOURS, MIN_HOURS, TUTOR, TUTORS, Person, Roster, hours, read_roster
from .record.record import Record, is_record_tab, read_record
from .stores.opener import Opener
from .stores.workbook import Snapshot, Workbook
from .unread_tabs import may_hold_rules, only_typed_in, report_other_tabs

PREFERENCES = TabSpec(Name("Preferences", "preference, preferred hours, preferred times"), (TUTOR,))
INPUTS = (TUTORS, AVAILABILITY, DEMAND, STAFFING, SETTINGS, TIERS, TIME_OFF, PINS, PREFERENCES)

# Gives any day of the week to plan, from today's date in the workbook's time zone.
WeekPick = Callable[[date], date]


@dataclass(frozen=True)
class Reading:
    """A workbook as understood. Beside errors, `week` holds stand-ins for the bad cells, and must not be solved."""

    settings: Settings
    week: Week
    limits: Limits
    roster: Roster  # its active people are the week's tutors, in order
    availability: Availability
    availability_tab: LocatedTab | None
    absences: Mapping[Person, list[Absence]]  # those that touch the week
    record: Record
    expected_demand: ExpectedDemand | None  # if History was wanted, and gives a forecast
    findings: tuple[Finding, ...]
    unread: tuple[Unread, ...] = ()

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.level == "error"]

    @property
    def errors_after_replacing(self) -> list[Finding]:
        """The errors that publishing the week afresh would not mend."""
        lost = self.record.published.lost
        mended = [week.finding for week in lost.values()] if self.week.calendar.monday in lost else []
        return [error for error in self.errors if error not in mended]


def read_week(
    workbook: Workbook,
    opener: Opener,
    pick: WeekPick,
    now: datetime,
    *,
    keep_past: bool = False,
    again: Snapshot | None = None,
    students: ForecastWanted = ForecastWanted.IF_SET,
) -> Reading:
    """With `keep_past`, the hours before `now` stay as they are recorded. `again` is an earlier reading's snapshot."""
    snapshot, findings, topics = again or workbook.read(is_week_tab), Findings(), Topics()
    settings_tab = read_settings(snapshot, findings)
    zone = settings_tab.settings().zone or ZoneInfo("UTC")
    calendar = Calendar(monday_of(pick(now.astimezone(zone).date())), zone)
    settings = settings_tab.settings(calendar.monday)
    first_open = min(max(0, calendar.next_slot(now)), calendar.size) if keep_past else 0

    demand = read_demand(snapshot, calendar, topics, findings, needed=not settings.forecast_demand)
    staffing = read_staffing(snapshot, calendar, findings)
    roster = read_roster(snapshot, topics, findings) or Roster()
    closed = frozenset(slot for slot, entry in staffing.most.items() if not entry.value)
    expected_demand = read_expected_demand(
        ForecastInputs(workbook, snapshot, settings_tab, calendar, closed, topics, now), students, findings
    )
    followed = (
        (expected_demand.targets, expected_demand.minimums)
        if expected_demand and settings.forecast_demand
        else ({}, {})
    )
    targets, minimums = demand.over(*followed)
    record = read_record(snapshot, zone, roster, monday_of(now.astimezone(zone).date()), findings)
    record.published.check(calendar, findings)
    offers, located, preferences, absences, pins = Availability(), None, Availability(), {}, []
    if roster.people:
        demand_hours = _busy_hours(targets, calendar)
        where = settings_tab.place("availability_from", calendar.monday)
        if located := availability_tab(workbook, opener, snapshot, settings.availability_from, where, findings):
            source = AvailabilityTab(located.tab, roster, calendar.monday, demand_hours, findings)
            offers = read_availability(source, calendar, settings.ticks_mean_busy)
        if (tab := find_tab(snapshot, PREFERENCES.tab, findings)) and top_rows(tab):
            source = AvailabilityTab(tab, roster, calendar.monday, demand_hours, findings, is_essential=False)
            preferences = read_availability(source, calendar, ticks_mean_busy=False)
        else:
            report_absent(snapshot, PREFERENCES, findings, needed=False)
        absences = read_time_off(snapshot, calendar, roster, findings)
        pins = [*read_pins(snapshot, calendar, roster, findings), *record.shifts.overhangs(calendar, roster)]

    recorded = record.shifts.hours(calendar, roster)
    given_away, tutors = record.covers.given_away(calendar, roster), []
    for person in roster.active:
        tutor = _tutor(person, offers.by_person.get(person), preferences.by_person.get(person), findings)
        tutor = _less_time_off(tutor, absences.get(person, []), calendar, person.zone or zone)
        tutor = _with_pins(tutor, [pin.span for pin in pins if pin.person is person], first_open)
        tutor = replace(tutor, recorded=frozenset(recorded.get(person, ())))
        tutors.append(_less_given_away(tutor, given_away.get(person, set()) - tutor.recorded, calendar))
    week = Week(
        calendar,
        tuple(tutors),
        targets,
        minimums,
        min_staff={slot: entry.value for slot, entry in staffing.least.items()},
        max_staff={slot: entry.value for slot, entry in staffing.most.items()},
        budget=settings.budget,
        rules=settings.rules,
        ladder=read_ladder(snapshot, findings),
        shortfall_weight=settings.shortfall_weight,
        preference_weight=settings.preference_weight,
        now=first_open,
    )
    if located:  # else the tab that was meant to hold availability is not known
        own_tab = located.tab.name if located.workbook is workbook else ""
        report_other_tabs(snapshot, [layout.tab for layout in INPUTS], own_tab, findings)
    known = limits(week)
    sources = preflight.Sources(
        settings_tab, roster.active, offers, demand, staffing, topics, pins, absences, expected_demand
    )
    preflight.foresee(week, known, sources, findings)
    # Only a check lists the unread tabs, so only a check pays for a look inside them.
    is_check = students == ForecastWanted.IF_ANY and again is None
    unread = tuple(only_typed_in(findings.unread, workbook) if is_check else findings.unread)
    found = findings.worst_first()
    return Reading(settings, week, known, roster, offers, located, absences, record, expected_demand, found, unread)


def is_week_tab(name: str) -> bool:
    is_input = any(layout.tab.matches(name) for layout in INPUTS) or bool(FORM_TAB.match(folded(name)))
    return is_input or is_record_tab(name) or may_hold_rules(name)


def _busy_hours(targets: Needs, calendar: Calendar) -> Callable[[Iterable[int]], frozenset[int]]:
    wanted = {calendar.clock[slot] for _, slot in targets}

    @cache
    def hours_of(weekdays: frozenset[int]) -> frozenset[int]:
        return frozenset(hour for day, hour in wanted if day in weekdays) or frozenset(hour for _, hour in wanted)

    return lambda weekdays: hours_of(frozenset(weekdays))


def _tutor(
    person: Person, offer: TutorAvailability | None, liked: TutorAvailability | None, findings: Findings
) -> Tutor:
    available = offer.available if offer else frozenset()
    preferred = (offer.preferred if offer else frozenset()) | (liked.available if liked else frozenset())
    limits = {MIN_HOURS: float(person.min_hours), MAX_HOURS: float(person.max_hours)}
    for column in limits:
        if offer and (row := offer.response.row) and row.text(column):
            try:
                limits[column] = row.parse(column, hours)
            except UnreadableError as error:
                findings.skip(row.place(column), f"{error} The figure in the Tutors tab was used.")
    least, most = ceil(limits[MIN_HOURS]), floor(limits[MAX_HOURS])
    tutor = Tutor(person.name, person.email, person.rate, least, most, person.topics, available, preferred & available)
    return replace(tutor, capacity=person.capacity)


def _less_time_off(tutor: Tutor, absences: list[Absence], calendar: Calendar, zone: ZoneInfo) -> Tutor:
    if not absences:
        return tutor
    days_left = 7 - whole_days_off(absences, calendar, zone)
    available = tutor.available - hours_off(absences, calendar)
    return replace(tutor, available=available, min_hours=ceil(tutor.min_hours * days_left / 7))


def _less_given_away(tutor: Tutor, given: set[int], calendar: Calendar) -> Tutor:
    """No later plan gives these hours back, or makes up for them: a manager agreed to any that Min hours lost."""
    if not given:
        return tutor
    left = max(len(tutor.recorded.intersection(range(calendar.size))), tutor.min_hours - len(given))
    return replace(tutor, available=tutor.available - given, min_hours=min(tutor.min_hours, left))


def _with_pins(tutor: Tutor, pins: list[Span], first_open: int) -> Tutor:
    """A pin that has already begun can no longer be forced, and only says that the tutor is available."""
    begun = {slot for pin in pins if pin.start < first_open for slot in pin.slots}
    pinned = frozenset(slot for pin in pins if pin.start >= first_open for slot in pin.slots)
    return replace(tutor, available=tutor.available | begun, pinned=pinned)
