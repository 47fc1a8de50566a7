"""The Settings tab."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, time, timedelta
from fractions import Fraction
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from ...solver.calendar import DAY, DAYS, HOUR
from ...solver.problem import EngineName, Options
from ...solver.week import Rules
from ..cells import dates, numbers, text, times
from ..cells.days import days
from ..cells.findings import Findings, Place
from ..cells.table import WEEK, Layout, Name, Row, read_table
from ..cells.text import UnreadableError, folded, nearest, quoted
from ..stores.workbook import Snapshot

SETTING, VALUE = Name("Setting", "name, key, option, parameter, settings"), Name("Value", "values")
SETTINGS = Layout(Name("Settings", "setting, config, configuration, options, parameters"), (SETTING, VALUE), (WEEK,))
ANY_TIER = 10**6


class Weekly(NamedTuple):
    weekday: int
    at: time

    def __str__(self) -> str:
        return f"{DAYS[self.weekday]} {self.at:%H:%M}"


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

    @property
    def rules(self) -> Rules:
        return Rules(self.shortest, self.longest, self.max_shifts, self.gap)


def _or_none(parse: Callable[[str], Any]) -> Callable[[str], Any]:
    return lambda cell: None if folded(cell) in ("none", "no", "never", "off", "no limit", "unlimited") else parse(cell)


def _one_of(**choices: Any) -> Callable[[str], Any]:
    def parse(cell: str) -> Any:
        if (word := folded(cell).replace(" ", "_")) not in choices:
            raise UnreadableError(f"Type {' or '.join(list(choices)[:2]).replace('_', ' ')}.")
        return choices[word]

    return parse


def _seconds(cell: str) -> float:
    found = re.fullmatch(r"(.*?) ?(s|secs?|seconds?|(m|mins?|minutes?))?", folded(cell)[:40])
    seconds = float(numbers.number(found[1], "30")) * (60 if found[3] else 1) if found else 0
    if not 0 < seconds <= 3600:
        raise UnreadableError("Type a time of up to an hour, such as 30 seconds or 2 minutes.")
    return seconds


def _notice(usual: timedelta | None, most: timedelta, example: str) -> Callable[[str], timedelta | None]:
    """How long before something its reminder is sent."""

    def parse(cell: str) -> timedelta | None:
        if (typed := folded(cell)) in ("on", "yes", "true", "false"):
            return None if typed == "false" else usual
        found = re.fullmatch(r"(.+?) ?(m|mins?|minutes?|h|hrs?|hours?|d|days?)(?: before)?", typed[:40])
        minutes = numbers.number(found[1]) * {"m": 1, "h": 60, "d": 1440}[found[2][0]] if found else 0
        if not 5 <= minutes <= most / timedelta(minutes=1):
            raise UnreadableError(f"Type off, or a time from 5 minutes to {most.days} days, such as {example}.")
        return timedelta(minutes=float(minutes))

    return _or_none(parse)


def _link(cell: str) -> str:
    if not re.fullmatch(r"https?://[^\s<>|]{1,1000}", cell):
        raise UnreadableError("Paste the whole link, starting with https://.")
    return cell


def _weight(cell: str) -> Fraction:
    weight = numbers.number(cell, "0.5")
    if weight > 10_000 or (weight * 1000).denominator != 1:
        raise UnreadableError("Type a number from 0 to 10,000, with at most three decimals.")
    return weight


def _weekly(cell: str) -> Weekly:
    found = re.fullmatch(r"(?:every )?([^\W\d]+)[.,]? (?:at )?(.+)", folded(cell))
    try:
        (weekday,), minutes = days(found[1] if found else ""), times.time_of_day(found[2] if found else "")
        return Weekly(weekday, time(*divmod(minutes, 60)))
    except ValueError:
        raise UnreadableError("Type one day and a time, such as Thursday 09:00, or never.") from None


def _publish(cell: str) -> int:
    if tier := re.fullmatch(r"(?:automatically )?up to tier (\d{1,4})", folded(cell)):
        return int(tier[1])
    if folded(cell) not in ("automatically", "automatic", "auto", "after approval", "approval", "manually"):
        raise UnreadableError("Type automatically, after approval, or such as up to tier 2.")
    return ANY_TIER if folded(cell).startswith("auto") else -1


def _managers(cell: str) -> tuple[str, ...]:
    found = text.EMAIL.findall(folded(cell)[:5000])
    if len(found) != cell.count("@") or not all("@" in item for item in text.items(cell)):
        raise UnreadableError("Type the emails that the managers use in Slack, with commas between them.")
    return tuple(found)


# Each field of Settings, with its name in the tab and its parser.
FIELDS: dict[str, tuple[Name, Callable[[str], Any]]] = {
    "zone": (Name("Time zone", "tz"), dates.time_zone),
    "budget": (Name("Weekly budget", "budget, budget per week"), _or_none(numbers.cents)),
    "shortest": (Name("Shortest shift", "min shift length, minimum shift length, min shift"), numbers.whole(1, 24)),
    "longest": (Name("Longest shift", "max shift length, maximum shift length, max shift"), numbers.whole(1, 48)),
    "max_shifts": (Name("Max shifts per week", "max shifts, maximum shifts per week"), numbers.whole(1, 84)),
    "gap": (Name("Hours between shift starts", "hours between starts"), numbers.whole(0, 168)),
    "time_limit": (Name("Time limit"), _seconds),
    "stop_at_coverage": (Name("Stop at coverage"), _or_none(lambda cell: float(numbers.percentage(cell) / 100))),
    "engine": (Name("Engine", "solver"), _one_of(hybrid="hybrid", ilp="ilp")),
    "shortfall_weight": (Name("Shortfall weight"), _weight),
    "preference_weight": (Name("Preference weight"), _weight),
    "generate_on": (Name("Generate on", "generate at, run on"), _or_none(_weekly)),
    "publish_up_to": (Name("Publish"), _publish),
    "managers": (Name("Managers", "manager, manager emails"), _managers),
    "availability_from": (Name("Availability from", "availability tab"), str),
    "ticks_mean_busy": (
        Name("Marks mean", "ticks mean"),
        _one_of(available=False, unavailable=True, free=False, busy=True),
    ),
    "availability_form": (Name("Availability link", "availability form, form link"), _link),
    "availability_reminder": (
        Name("Availability reminder", "availability reminders"),
        _notice(Settings.availability_reminder, 6 * DAY, "4 days"),
    ),
    "shift_reminder": (Name("Shift reminder", "shift reminders"), _notice(Settings.shift_reminder, 2 * DAY, "1 hour")),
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
    table = read_table(snapshot, SETTINGS, findings)
    rows: dict[str, dict[date | None, tuple[Any, Place]]] = {}
    unreadable = set()
    for row in table or ():
        field = _field(row)
        if field is None or not row.text(VALUE):
            continue
        (name, parse), errors = FIELDS[field], len(findings.found)
        value, week = row.need(VALUE, parse, name.title), row.get(WEEK, row.monday)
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

    title, zone = table.tab.name if table else SETTINGS.tab.title, _own_zone(snapshot)
    if zone is None and "zone" not in {*rows, *unreadable}:
        findings.error(Place(title), "There is no time zone. Add the setting Time zone, such as America/Toronto.")
    return SettingsTab(rows, frozenset(unreadable), title, zone)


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
