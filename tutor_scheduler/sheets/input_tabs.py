"""Lists the tabs that people fill in, and reads them in two groups: the manager's, and those about each tutor."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cache, partial

from ..solver.calendar import Calendar
from ..solver.english import listed
from .cells.findings import Findings, Place
from .cells.glossary import Glossary
from .cells.table import Name, TabSpec, find_tab, report_absent, top_rows
from .cells.translation import translated
from .inputs.availability.find_tab import AVAILABILITY, LocatedTab, find_availability_tab
from .inputs.availability.form_questions import with_form_answers
from .inputs.availability.read import Availability, read_availability
from .inputs.availability.respondents import TrialReading, find_respondents, why_nobody
from .inputs.availability.responses import DemandHours
from .inputs.availability.tab_reader import TabReader
from .inputs.demand import DEMAND, Demand, Needs, read_demand
from .inputs.history.columns import HISTORY
from .inputs.history.expected_demand import ExpectedDemand, ForecastInputs, ForecastWanted, read_expected_demand
from .inputs.pins import PINS, Pin, read_pins
from .inputs.settings import Settings
from .inputs.settings_tab import SETTINGS, SettingsTab
from .inputs.staffing import STAFFING, Staffing, read_staffing
from .inputs.tiers import TIERS
from .inputs.time_off import TIME_OFF, Absence, read_time_off
from .inputs.topics import Topics
from .inputs.tutors import TUTOR, TUTORS, Person, Roster, read_roster, report_doubles
from .inputs.words import WORDS, read_words
from .record.record import is_record_tab
from .stores.opener import Opener
from .stores.workbook import Snapshot, Tab, Workbook

PREFERENCES = TabSpec(Name("Preferences", "preference, preferred hours, preferred times"), (TUTOR,))
DAYTIME = range(8, 20)
INPUTS = (TUTORS, AVAILABILITY, DEMAND, STAFFING, SETTINGS, TIERS, TIME_OFF, PINS, PREFERENCES, WORDS)


@dataclass(frozen=True)
class ManagerTabs:
    """Settings, Demand, Staffing, Tutors and History as read for one week, with the cells behind each value."""

    calendar: Calendar
    settings_tab: SettingsTab
    settings: Settings
    demand: Demand
    staffing: Staffing
    roster: Roster
    topics: Topics
    expected_demand: ExpectedDemand | None
    targets: Needs  # these two are Demand's, laid over the forecast's if the week follows it
    minimums: Needs
    glossary: Glossary
    availability_tab: LocatedTab | None
    questions: Sequence[Place]  # the headings of that tab's columns that gave tutors their topics or hours

    @property
    def lacks_demand(self) -> bool:
        return not (self.demand.is_given or self.settings.forecast_demand)

    def place_of_setting(self, field: str) -> Place:
        return self.settings_tab.place(field, self.calendar.first_day)


@dataclass(frozen=True)
class PerTutorTabs:
    """Availability, Preferences, Time off and Pins as read for one week."""

    availability_tab: LocatedTab | None = None
    availability: Availability = field(default_factory=Availability)
    preferences: Availability = field(default_factory=Availability)
    absences: Mapping[Person, list[Absence]] = field(default_factory=dict)
    pins: Sequence[Pin] = ()
    pinned_nearby: Mapping[Person, set[int]] = field(default_factory=dict)  # in the weeks on either side


def read_manager_tabs(
    workbook: Workbook,
    opener: Opener,
    snapshot: Snapshot,
    settings_tab: SettingsTab,
    calendar: Calendar,
    now: datetime,
    wanted: ForecastWanted,
    findings: Findings,
) -> ManagerTabs:
    settings, topics = settings_tab.settings(calendar.first_day), Topics()
    glossary = read_words(snapshot, findings)
    snapshot = with_plain_hours(snapshot, glossary)
    demand = read_demand(snapshot, calendar, topics, findings)
    staffing = read_staffing(snapshot, calendar, findings)
    roster = read_roster(snapshot, topics, findings)
    located, questions = None, list[Place]()
    if roster is None or roster.people:
        where = settings_tab.place("availability_from", calendar.first_day)
        located = find_availability_tab(
            workbook, opener, snapshot, settings.availability_from, where, findings, is_spare=_is_spare
        )
    if located:
        read = partial(_trial_reading, located.tab, calendar, demand, settings, glossary)
        roster = roster or _respondents(located.tab, glossary, read, findings)
        roster, questions = with_form_answers(roster, located.tab, read, topics, findings)
    roster = roster or Roster()
    taught = {topic for person in roster.active for topic in person.topics}
    if len(taught) == 1 and all(person.topics for person in roster.active):
        [topics.sole] = taught
    demand = demand.for_team(taught, topics.sole)
    inputs = ForecastInputs(workbook, snapshot, settings_tab, calendar, staffing.closed, topics, now)
    expected = read_expected_demand(inputs, wanted, findings)
    if expected and settings.forecast_demand:
        targets, minimums = demand.over_forecast(expected.targets, expected.minimums)
    else:
        targets, minimums = demand.over_forecast({}, {})
    return ManagerTabs(
        calendar,
        settings_tab,
        settings,
        demand,
        staffing,
        roster,
        topics,
        expected,
        targets,
        minimums,
        glossary,
        located,
        questions,
    )


def _is_spare(tab: str) -> bool:
    """Says whether a tab's name is none of those that have a meaning."""
    return not (any(spec.tab.matches(tab) for spec in (*INPUTS, HISTORY)) or is_record_tab(tab))


def _trial_reading(
    tab: Tab,
    calendar: Calendar,
    demand: Demand,
    settings: Settings,
    glossary: Glossary,
    roster: Roster,
    findings: Findings,
) -> Availability:
    targets, _ = demand.over_forecast({}, {})
    reader = TabReader(tab, roster, calendar.first_day, demand_hours_of(targets, calendar), findings, glossary=glossary)
    return read_availability(reader, calendar, settings.ticks_mean_busy)


def _respondents(tab: Tab, glossary: Glossary, read: TrialReading, findings: Findings) -> Roster:
    """Finds who answered, and says that they are taken for the tutors."""
    roster = find_respondents(tab, translated(tab, glossary), read)
    report_doubles(roster.people, findings)
    if names := [person.name for person in roster.people]:
        message = f"There is no Tutors tab, so the tutors are the {len(names):,} who answered: {listed(names)}."
        findings.warn(Place(TUTORS.tab.title), message)
    else:
        findings.error(Place(tab.name, url=tab.url), why_nobody(tab))
    return roster


def read_per_tutor_tabs(snapshot: Snapshot, tabs: ManagerTabs, findings: Findings) -> PerTutorTabs:
    """Reads the tabs whose rows name tutors. Without a roster they are left alone, as every row would be reported."""
    calendar, roster, settings = tabs.calendar, tabs.roster, tabs.settings
    if not roster.people:
        return PerTutorTabs()
    availability, preferences, demand_hours = Availability(), Availability(), demand_hours_of(tabs.targets, calendar)
    if located := tabs.availability_tab:
        reader = TabReader(located.tab, roster, calendar.first_day, demand_hours, findings, glossary=tabs.glossary)
        availability = read_availability(reader, calendar, settings.ticks_mean_busy)
        findings.count_as_read(tabs.questions)
    if (tab := find_tab(snapshot, PREFERENCES.tab, findings)) and top_rows(tab):
        reader = TabReader(
            tab, roster, calendar.first_day, demand_hours, findings, is_essential=False, glossary=tabs.glossary
        )
        preferences = read_availability(reader, calendar, ticks_mean_busy=False)
    else:
        report_absent(snapshot, PREFERENCES, findings, needed=False)
    absences = read_time_off(snapshot, calendar, roster, findings)
    pins = list(read_pins(snapshot, calendar, roster, findings))
    return PerTutorTabs(located, availability, preferences, absences, pins)


def with_plain_hours(snapshot: Snapshot, glossary: Glossary) -> Snapshot:
    """Rewrites the days and hours of Demand and Staffing in plain English."""
    plain = {
        name: translated(tab, glossary.without_marks(), has_counts=True)
        for name, tab in snapshot.tabs.items()
        if DEMAND.tab.matches(name) or STAFFING.tab.matches(name)
    }
    return replace(snapshot, tabs={**snapshot.tabs, **plain})


def demand_hours_of(targets: Needs, calendar: Calendar) -> DemandHours:
    """Makes a look-up of the hours that have demand on some weekdays, or else on any day, or else of the daytime."""
    wanted = {calendar.clock[slot] for _, slot in targets} or {(0, hour) for hour in DAYTIME}

    @cache
    def hours_of(weekdays: frozenset[int]) -> frozenset[int]:
        return frozenset(hour for day, hour in wanted if day in weekdays) or frozenset(hour for _, hour in wanted)

    return lambda weekdays: hours_of(frozenset(weekdays))
