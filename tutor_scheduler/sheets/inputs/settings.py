"""Every setting."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import time, timedelta
from fractions import Fraction
from typing import Any
from zoneinfo import ZoneInfo

from ...solver.calendar import DAY, HOUR
from ...solver.forecast.service_level import ServiceLevel
from ...solver.problem import EngineName, Options
from ...solver.week import Rules
from ..cells import dates, numbers
from ..cells.table import Name
from . import setting_parsers as parse
from .setting_parsers import ANY_TIER, DayAndTime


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
    generate_on: DayAndTime | None = DayAndTime(3, time(9))  # noqa: RUF009 - a tuple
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
