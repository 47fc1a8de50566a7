"""The Settings tab."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, time, timedelta
from fractions import Fraction
from typing import Any
from zoneinfo import ZoneInfo

from ...solver.calendar import DAY, HOUR
from ...solver.forecast.service_level import ServiceLevel
from ...solver.problem import EngineName, Options
from ...solver.week import Rules
from ..cells import dates, numbers
from ..cells.findings import Findings, Place
from ..cells.table import WEEK, Name, Row, TabSpec
from ..cells.text import UnreadableError, nearest, quoted
from ..stores.workbook import Snapshot
from . import setting_values as parse
from .input_table import WHAT, WHEN, WHERE, WHOM, read_input, rows_in_force
from .setting_values import ANY_TIER, Weekly

SETTING, VALUE = Name("Setting", "name, key, option, parameter, settings"), Name("Value", "values")


def _is_setting(row: Row) -> bool:
    typed, names = row.text(SETTING), [name for name, _ in FIELDS.values()]
    return any(name.matches(typed) for name in names) or bool(nearest(typed, [name.title for name in names], 0.85))


SETTINGS = TabSpec(
    Name("Settings", "setting, config, configuration, options, parameters"), (SETTING, VALUE), (WEEK,), _is_setting
)


@dataclass(frozen=True)
class Settings:
    zone: ZoneInfo | None = None  # None only beside an error
    budget: int | None = None
    shortest: int = Rules.shortest
    longest: int = Rules.longest
    max_shifts: int = Rules.max_shifts
    gap: int = Rules.gap
    time_limit: float = Options.time_limit
    stop_at_coverage: float | None = None
    engine: EngineName = Options.engine
    shortfall_weight: Fraction = Fraction(5)
    preference_weight: Fraction = Fraction(1, 10)
    generate_on: Weekly | None = Weekly(3, time(9))  # noqa: RUF009 - a tuple
    publish_up_to: int = ANY_TIER  # the last tier that needs no approval; -1 if every one does
    managers: tuple[str, ...] = ()
    availability_from: str = ""
    ticks_mean_busy: bool | None = None
    availability_form: str = ""  # where tutors go if the bot cannot edit their availability
    availability_reminder: timedelta | None = 4 * DAY  # before the weekly run
    shift_reminder: timedelta | None = HOUR  # before the shift
    forecast_demand: bool = False
    important: str = ""  # the topics, as typed, for which the forecast gives Minimums
    for_students: bool = False
    session: float | None = None  # else as History has it
    capacity: int = ServiceLevel.capacity
    wait: float = ServiceLevel.wait
    in_time: float = ServiceLevel.in_time
    patience: float | None = ServiceLevel.patience

    @property
    def rules(self) -> Rules:
        return Rules(self.shortest, self.longest, self.max_shifts, self.gap)

    def service(self, recorded_session: float | None) -> ServiceLevel:
        session = self.session or recorded_session or ServiceLevel.session
        return ServiceLevel(session, self.capacity, self.wait, self.in_time, self.patience)


# Each field of Settings, with its name in the tab and its parser.
FIELDS: dict[str, tuple[Name, Callable[[str], Any]]] = {
    "zone": (Name("Time zone", "tz"), dates.time_zone),
    "budget": (Name("Weekly budget", "budget, budget per week"), parse.or_none(numbers.cents)),
    "shortest": (Name("Shortest shift", "min shift length, minimum shift length, min shift"), numbers.whole(1, 24)),
    "longest": (Name("Longest shift", "max shift length, maximum shift length, max shift"), numbers.whole(1, 48)),
    "max_shifts": (Name("Max shifts per week", "max shifts, maximum shifts per week"), numbers.whole(1, 84)),
    "gap": (Name("Hours between shift starts", "hours between starts"), numbers.whole(0, 168)),
    "time_limit": (Name("Time limit"), parse.seconds),
    "stop_at_coverage": (Name("Stop at coverage"), parse.or_none(lambda cell: float(numbers.percentage(cell) / 100))),
    "engine": (Name("Engine", "solver"), parse.one_of(hybrid="hybrid", ilp="ilp")),
    "shortfall_weight": (Name("Shortfall weight"), parse.weight),
    "preference_weight": (Name("Preference weight"), parse.weight),
    "generate_on": (Name("Generate on", "generate at, run on"), parse.or_none(parse.weekly)),
    "publish_up_to": (Name("Publish"), parse.publish),
    "managers": (Name("Managers", "manager, manager emails"), parse.managers),
    "availability_from": (Name("Availability from", "availability tab"), str),
    "ticks_mean_busy": (
        Name("Marks mean", "ticks mean"),
        parse.one_of(available=False, unavailable=True, free=False, busy=True),
    ),
    "availability_form": (Name("Availability link", "availability form, form link"), parse.link),
    "availability_reminder": (
        Name("Availability reminder", "availability reminders"),
        parse.notice(Settings.availability_reminder, 6 * DAY, "4 days"),
    ),
    "shift_reminder": (
        Name("Shift reminder", "shift reminders"),
        parse.notice(Settings.shift_reminder, 2 * DAY, "1 hour"),
    ),
    "forecast_demand": (Name("Demand", "demand from"), parse.one_of(typed=False, forecast=True, manual=False)),
    "important": (Name("Important topics", "important topic"), str),
    "for_students": (
        Name("Optimise for", "optimize for"),
        parse.one_of(topic_coverage=False, students_served=True, coverage=False, students=True),
    ),
    "session": (Name("Session length", "session minutes, average session length"), parse.length(1, "30 minutes")),
    "capacity": (Name("Students per tutor", "capacity, students at once"), numbers.whole(1, 50)),
    "wait": (Name("Wait to aim for", "target wait, wait target"), parse.length(0, "2 minutes")),
    "in_time": (Name("Answered in time", "service level"), parse.aim),
    "patience": (Name("Students give up after", "patience"), parse.or_none(parse.length(0, "10 minutes"))),
}
# These say how the bot itself runs, so they cannot differ from week to week.
STANDING = ("zone", "generate_on", "managers", "availability_reminder", "shift_reminder")


@dataclass(frozen=True)
class SettingsTab:
    """The rows of the tab, by field and then by week."""

    rows: dict[str, dict[date | None, tuple[Any, Place]]]
    unreadable: frozenset[str]
    name: str
    default_zone: ZoneInfo | None

    def settings(self, monday: date | None = None) -> Settings:
        values = {field: found[0] for field, rows in self.rows.items() if (found := rows.get(monday) or rows.get(None))}
        return Settings(**{"zone": self.default_zone, **values})

    def place(self, field: str, monday: date | None = None) -> Place:
        rows = self.rows.get(field, {})
        found = rows.get(monday) or rows.get(None)
        return found[1] if found else Place(self.name)


def read_settings(snapshot: Snapshot, findings: Findings) -> SettingsTab:
    table = read_input(snapshot, SETTINGS, findings)
    rows: dict[str, dict[date | None, tuple[Any, Place]]] = {}
    unreadable = set()
    for row in rows_in_force(table, cannot_be_for=(WHOM, WHERE, WHAT, WHEN)):
        field = _field(row)
        if field is None or not row.text(VALUE):
            continue
        (name, parser), errors = FIELDS[field], len(findings.found)
        value, week = row.need(VALUE, parser, name.title), row.get(WEEK, row.monday)
        earlier = rows.get(field, {}).get(week)
        if week and field in STANDING:
            findings.error(row.place(WEEK), f"{name.title} cannot be set for one week. Clear this cell.")
        elif earlier and earlier[0] != value and len(findings.found) == errors:
            findings.error(
                row.place(SETTING), f"{name.title} is also set in {earlier[1].cell}. Remove one of the rows."
            )
        if len(findings.found) > errors:
            unreadable.add(field)
        else:
            rows.setdefault(field, {})[week] = value, row.place(VALUE)
            if field == "managers":
                _report_bad_managers(row)

    title, zone = table.tab.name if table else SETTINGS.tab.title, _own_zone(snapshot)
    if zone is None and "zone" not in {*rows, *unreadable}:
        findings.error(Place(title), "There is no time zone. Add the setting Time zone, such as America/Toronto.")
    return SettingsTab(rows, frozenset(unreadable), title, zone)


def _report_bad_managers(row: Row) -> None:
    _, others = parse.split_emails(row.text(VALUE))
    for entry in others:
        message = f"{quoted(entry)} is not an email, so it makes nobody a manager. Type the one that they use in Slack."
        row.table.findings.skip(row.place(VALUE), message)


def _own_zone(snapshot: Snapshot) -> ZoneInfo | None:
    try:
        return dates.time_zone(snapshot.zone) if snapshot.zone else None
    except UnreadableError:
        return None


def _field(row: Row) -> str | None:
    typed, findings = row.text(SETTING), row.table.findings
    field = next((field for field, (name, _) in FIELDS.items() if name.matches(typed)), None)
    if field is None and row.text(VALUE):
        # A misspelt budget would lift the budget, so a near miss stops the run.
        if close := nearest(typed, [name.title for name, _ in FIELDS.values()]):
            findings.error(row.place(SETTING), f"There is no setting {quoted(typed)}. Did you mean {quoted(close)}?")
        else:
            findings.skip(row.place(SETTING), f"There is no setting {quoted(typed)}, so this row was ignored.")
    return field
