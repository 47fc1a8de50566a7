"""Reads every tab and puts the week together."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ..solver.calendar import Calendar
from ..solver.floors import Limits, limits
from ..solver.tiers import Tier
from ..solver.week import Schedule, Tutor, Week
from .assumptions import check_missing_zone, with_assumed_demand, with_shared_topics, without_endless_preferences
from .build_tutors import build_tutors, with_earlier_weeks, with_week_off
from .cells.findings import Finding, Findings, Place, Unread
from .cells.text import UnknownWord, folded
from .input_tabs import INPUTS, ManagerTabs, read_manager_tabs, read_per_tutor_tabs
from .inputs.availability.find_tab import FORM_TAB, LocatedTab
from .inputs.availability.read import Availability
from .inputs.history.expected_demand import ExpectedDemand, ForecastWanted
from .inputs.settings import Settings
from .inputs.settings_tab import SettingRow, read_settings
from .inputs.tiers import read_ladder
from .inputs.time_off import Absence
from .inputs.tutors import Person, Roster
from .next_week import with_crossing
from .outdated_week_cells import warn_of_outdated_week_cells
from .preflight import check_before_solving
from .record.changeover import find_changeover, week_named
from .record.published_step import keep_published_step
from .record.record import Record, is_record_tab, read_record
from .record.runs import read_runs
from .record.shifts import Shift, as_schedule
from .repeating_pins import with_repeats_settled
from .stores.opener import Opener
from .stores.workbook import Snapshot, Tab, Workbook
from .unread_tabs import may_hold_rules, only_typed_in, report_other_tabs

# Gives any day of the week to plan, from today's date in the workbook's time zone.
WeekPick = Callable[[date], date]


class Overrides(NamedTuple):
    """What one reading takes to be so, whatever the workbook says."""

    settings: Mapping[str, SettingRow] = {}  # by field
    left_out: frozenset[str] = frozenset()  # the keys of tutors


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
    closed_this_week: frozenset[int] = frozenset()  # and not in every week
    unknown_words: tuple[UnknownWord, ...] = ()  # for the Words tab to define

    @property
    def recorded_shifts(self) -> list[Shift]:
        """Gives the week's shifts in the record, with their tails if shifts cross weeks."""
        shifts, calendar = self.record.shifts, self.week.calendar
        parts = shifts.of_week(calendar)
        return shifts.with_tails(parts, calendar, self.roster) if self.week.crosses else parts

    @property
    def recorded_schedule(self) -> Schedule:
        """Gives the active tutors' part of `recorded_shifts`."""
        return as_schedule(self.recorded_shifts, self.week.calendar, self.roster)[0]

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.level == "error"]

    @property
    def errors_after_replacing(self) -> list[Finding]:
        """Gives the errors that publishing the week afresh would not mend."""
        lost = self.record.published.lost
        mended = [week.finding for week in lost.values()] if self.week.calendar.first_day in lost else []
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
    overrides: Overrides = Overrides(),  # noqa: B008 - a tuple
) -> Reading:
    """Reads a workbook into a week, with every problem that it has.

    With `keep_past`, the hours before `now` stay as they are recorded. `again` is the snapshot of an earlier reading,
    from which another week can be taken without fetching anything.
    """
    snapshot, findings = again or workbook.read(is_week_tab), Findings()
    for tab in snapshot.tabs.values():
        if tab.doubt:
            findings.warn(Place(tab.name), tab.doubt)
    settings_tab = read_settings(snapshot, findings).overridden(overrides.settings)
    zone = settings_tab.settings().zone or ZoneInfo("UTC")
    today, first_weekday = now.astimezone(zone).date(), settings_tab.settings().first_weekday
    runs = read_runs(snapshot, zone, findings)
    changeover = find_changeover(runs, first_weekday, today)
    calendar = Calendar(week_named(pick(today), first_weekday, changeover), zone, settings_tab.settings().step)
    calendar = keep_published_step(calendar, snapshot, runs, settings_tab.place("step"), findings)
    first_open = min(max(0, calendar.next_slot(now)), calendar.size) if keep_past else 0
    if changeover:
        changeover.check(calendar, settings_tab.place("first_weekday"), findings)
        calendar = replace(calendar, bridging_week=changeover.bridging_week)
        first_open = max(first_open, changeover.first_open_slot(calendar)) if keep_past else 0

    tabs = read_manager_tabs(workbook, opener, snapshot, settings_tab, calendar, now, students, findings)
    record = read_record(snapshot, runs, tabs.roster, today, changeover, findings)
    record.published.check(calendar, findings)
    check_missing_zone(tabs, record, findings, goes_by_the_clock=keep_past)
    per_tutor = read_per_tutor_tabs(snapshot, tabs, findings)
    per_tutor = with_repeats_settled(per_tutor, snapshot, tabs, record, findings)
    if not tabs.settings.shifts_cross_weeks:
        per_tutor = replace(per_tutor, pins=[*per_tutor.pins, *record.shifts.overhangs(calendar, tabs.roster)])

    tutors = build_tutors(tabs.roster, per_tutor, record, calendar, first_open, findings)
    tabs = with_assumed_demand(tabs, tutors, findings)
    tutors = with_shared_topics(tabs, tutors, findings)
    tutors = with_earlier_weeks(tutors, record.earlier_weeks, calendar, tabs.settings.take_turns_at)
    tutors = tuple(with_week_off(tutor, calendar) if tutor.key in overrides.left_out else tutor for tutor in tutors)
    week = _build_week(tabs, tutors, read_ladder(snapshot, findings), first_open)
    week = without_endless_preferences(tabs, week, findings)
    if tabs.settings.shifts_cross_weeks:
        week = with_crossing(week, snapshot, tabs, record)
    week_limits = limits(week)

    if located := per_tutor.availability_tab:  # else the tab that was meant to hold availability is not known
        names = [part.name for _, part in located.tab.parts] or [located.tab.name]
        report_other_tabs(snapshot, names if located.workbook is workbook else [], findings)
    if calendar.first_day.weekday() == first_weekday:
        warn_of_outdated_week_cells(_input_tabs(snapshot, per_tutor.availability_tab), runs, calendar, findings)
    check_before_solving(week, week_limits, tabs, per_tutor, findings)
    # Only a check lists the unread tabs, so only a check pays for a look inside them.
    is_check = students == ForecastWanted.IF_ANY and again is None
    return Reading(
        settings=tabs.settings,
        week=week,
        limits=week_limits,
        roster=tabs.roster,
        availability=per_tutor.availability,
        availability_tab=per_tutor.availability_tab,
        absences=per_tutor.absences,
        record=record,
        closed_this_week=tabs.staffing.closed_this_week,
        expected_demand=tabs.expected_demand,
        findings=findings.worst_first(),
        unread=tuple(only_typed_in(findings.unread, workbook) if is_check else findings.unread),
        unknown_words=tuple(dict.fromkeys(findings.unknown_words)),
    )


def _input_tabs(snapshot: Snapshot, availability: LocatedTab | None) -> list[Tab]:
    """Gives the tabs that people fill in, wherever Availability is kept."""
    tabs = {name: tab for name, tab in snapshot.tabs.items() if any(spec.tab.matches(name) for spec in INPUTS)}
    if availability:
        tabs[availability.tab.name] = availability.tab
    return list(tabs.values())


def _build_week(tabs: ManagerTabs, tutors: tuple[Tutor, ...], ladder: tuple[Tier, ...], first_open: int) -> Week:
    settings = tabs.settings
    return Week(
        tabs.calendar,
        tutors,
        tabs.targets,
        tabs.minimums,
        min_staff={slot: figure.value for slot, figure in tabs.staffing.least.items()},
        max_staff={slot: figure.value for slot, figure in tabs.staffing.most.items()},
        budget=settings.budget if any(tutor.rate for tutor in tutors) else None,
        rules=settings.rules,
        ladder=ladder,
        shortfall_weight=settings.shortfall_weight,
        preference_weight=settings.preference_weight,
        now=first_open,
        fairness=settings.fairness,
    )


def is_week_tab(name: str) -> bool:
    """Says whether a tab is fetched to read a week. History is not, as it is large and seldom needed."""
    is_input = any(spec.tab.matches(name) for spec in INPUTS) or bool(FORM_TAB.match(folded(name)))
    return is_input or is_record_tab(name) or may_hold_rules(name)
