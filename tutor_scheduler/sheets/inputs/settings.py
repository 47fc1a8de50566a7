"""Every setting, each as one entry. The reader of the Settings tab and the template both follow from these."""

# ruff: noqa: RUF009 - `_setting` and `_rule` give dataclass fields

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from datetime import time, timedelta
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar
from zoneinfo import ZoneInfo

from ...solver import shift_rules
from ...solver.calendar import DAY, DAYS, HOUR, STEPS, TurnKind
from ...solver.forecast.service_level import ServiceLevel
from ...solver.problem import EngineName, Options
from ...solver.shift_rules import ShiftRule
from ...solver.week import Fairness, Priority, Rules
from ..cells import dates, numbers
from ..cells.table import Name
from ..cells.time_step import step_text
from ..stores.changes import Value
from . import setting_parsers as parsers
from .setting_parsers import ANY_TIER, DayAndTime

T = TypeVar("T")

AVAILABILITY_NOTICE, SHIFT_NOTICE = 4 * DAY, HOUR
MOST_WEEKS = 20  # that are planned at once: a long term


class SettingSpec(NamedTuple):
    name: Name
    parse: Callable[[str], Any]
    note: str  # what the template says of it; one with no note is left out of the template
    starter: Value  # its value in the template
    choices: tuple[str, ...]  # its drop-down in the template
    standing_only: bool  # it says how the bot itself runs, so it cannot be set for one week


def _setting(
    name: Name,
    parse: Callable[[str], Any],
    *,
    default: T,
    note: str = "",
    starter: Value = "",
    choices: tuple[str, ...] = (),
    standing_only: bool = False,
) -> T:
    return field(default=default, metadata={"spec": SettingSpec(name, parse, note, starter, choices, standing_only)})


def _rule(rule: ShiftRule, synonyms: str, *, note: str) -> Any:
    """Makes the setting for a rule about shifts. One that is off by default may be turned off again."""
    default = getattr(Rules, rule.field)
    parse = parsers.length_in(rule.values) if rule.is_length else parsers.whole_in(rule.values, rule.unit)
    if rule.is_optional:
        return _setting(Name(rule.title, synonyms), parsers.or_none(parse), default=None, note=note)
    return _setting(Name(rule.title, synonyms), parse, default=default, note=note, starter=default)


@dataclass(frozen=True)
class Settings:
    """The settings in force in one week, in the order of the template."""

    zone: ZoneInfo | None = _setting(
        Name("Time zone", "tz"),
        dates.time_zone,
        default=None,  # the week is then read in UTC, and cannot be published
        note="The zone of every time in this workbook.",
        standing_only=True,
    )
    first_weekday: int = _setting(
        Name("Week starts on", "week starts, week start, weeks start on, first day of the week, first day of week"),
        parsers.one_day,
        default=DAYS.index("Monday"),
        note="Max hours and the budget count from this day.",
        starter="Monday",
        choices=DAYS,
        standing_only=True,
    )
    step: int = _setting(
        Name("Time step", "time steps, time increment"),
        parsers.time_step,
        default=60,
        note="Shifts start and end on these steps. A finer one takes longer to plan.",
        starter=step_text(60),
        choices=tuple(map(step_text, STEPS)),
        standing_only=True,
    )
    budget: int | None = _setting(
        Name("Weekly budget", "budget, budget per week"),
        parsers.or_none(lambda cell: numbers.cents(cell, example="3000")),
        default=None,
        note="The most that a week may cost. Empty for no limit.",
        starter=2500,
    )
    managers: tuple[str, ...] = _setting(
        Name("Managers", "manager, manager emails"),
        parsers.managers,
        default=(),
        note="Slack emails of those who may generate. Empty for the workspace's admins.",
        standing_only=True,
    )
    generate_on: DayAndTime | None = _setting(
        Name("Generate on", "generate at, run on"),
        parsers.or_none(parsers.day_and_time),
        default=DayAndTime(weekday=3, at=time(9)),
        note="When the following week is made, or never.",
        starter="Thursday 09:00",
        standing_only=True,
    )
    weeks_ahead: int = _setting(
        Name("Weeks ahead", "weeks in advance, weeks of notice"),
        parsers.whole_in(range(1, MOST_WEEKS + 1), "week"),
        default=1,
        note="How many weeks after this one the weekly run keeps published.",
        starter=1,
        standing_only=True,
    )
    publish_up_to: int = _setting(
        Name("Publish"),
        parsers.last_tier_to_publish,
        default=ANY_TIER,
        note="Whether a manager sees it first.",
        starter="after approval",
        choices=("after approval", "automatically", "up to tier 1"),
    )

    # The rules of shifts. Each may also be a column of Tutors.
    shortest: float = _rule(
        shift_rules.SHORTEST,
        "min shift length, minimum shift length, min shift",
        note="In hours. This and the next six may also be columns of Tutors, for one tutor alone.",
    )
    longest: float = _rule(shift_rules.LONGEST, "max shift length, maximum shift length, max shift", note="In hours.")
    max_shifts: int = _rule(shift_rules.MAX_SHIFTS, "max shifts, maximum shifts per week", note="For each tutor.")
    gap: float = _rule(shift_rules.GAP, "hours between starts", note="For each tutor, also from one week to the next.")
    rest: float | None = _rule(
        shift_rules.REST,
        "hours between shifts, rest, rest hours, min rest, minimum rest, min rest between shifts, "
        "minimum rest between shifts, hours of rest between shifts, min hours between shifts",
        note="Hours from the end of a shift to the start of the next, such as 11. Empty for no limit.",
    )
    max_daily_hours: float | None = _rule(
        shift_rules.MAX_DAILY_HOURS,
        "maximum hours per day, max hours a day, max hrs per day, max daily hours, maximum daily hours",
        note="From midnight to midnight. Empty for no limit.",
    )
    max_days_in_a_row: int | None = _rule(
        shift_rules.MAX_DAYS_IN_A_ROW,
        "maximum days in a row, max consecutive days, maximum consecutive days",
        note="A day counts if any hour of it is worked. Empty for no limit.",
    )
    shifts_cross_weeks: bool = _setting(
        Name("Shifts cross weeks", "cross weeks, shifts may cross weeks, shifts can cross weeks, shifts span weeks"),
        parsers.one_of(yes=True, no=False, true=True, false=False, on=True, off=False),
        default=False,
        note="Whether a shift may start on the week's last night and end in the next week.",
        starter="yes",
        choices=("yes", "no"),
        standing_only=True,
    )

    # Steadiness and fairness.
    keep_last_week: Priority = _setting(
        Name("Keep last week", "keep last weeks shifts, keep last weeks schedule, repeat last week"),
        parsers.priority,
        default="if it costs little",
        note="Whether tutors keep their usual shifts. Little is up to about 1 point of coverage.",
        starter="if it costs little",
        choices=parsers.PRIORITIES,
    )
    share_hours: Priority = _setting(
        Name("Share hours evenly", "share hours, share hours fairly, spread hours evenly"),
        parsers.priority,
        default="if it costs nothing",
        note="Whether tutors get a like share of the hours that they could work beyond their Min hours.",
        starter="if it costs little",
        choices=parsers.PRIORITIES,
    )
    take_turns_at: tuple[TurnKind, ...] = _setting(
        Name("Take turns at", "take turns, take turns on, rotate"),
        parsers.turn_kinds,
        default=(),
        note="The hours that go round among those who offer them. Nights are 22:00-06:00.",
        starter="none",
        choices=("none", "nights", "weekends", "both"),
    )

    # The solver.
    time_limit: float | None = _setting(Name("Time limit"), parsers.seconds, default=None)
    stop_at_coverage: float | None = _setting(
        Name("Stop at coverage"), parsers.or_none(parsers.fraction_of_one), default=None
    )
    engine: EngineName = _setting(
        Name("Engine", "solver"), parsers.one_of(hybrid="hybrid", ilp="ilp"), default=Options.engine
    )
    shortfall_weight: Fraction = _setting(Name("Shortfall weight"), parsers.weight, default=Fraction(5))
    preference_weight: Fraction = _setting(Name("Preference weight"), parsers.weight, default=Fraction(1, 10))

    # Availability, reminders and time off.
    availability_from: str = _setting(
        Name("Availability from", "availability tab"),
        str,
        default="",
        note="A form's response tab, or a link to another spreadsheet.",
    )
    availability_form: str = _setting(
        Name("Availability link", "availability form, form link"),
        parsers.link,
        default="",
        note="Where tutors give availability, if not in Slack. Such as a form's link.",
    )
    availability_reminder: timedelta | None = _setting(
        Name("Availability reminder", "availability reminders"),
        parsers.reminder(AVAILABILITY_NOTICE, most=6 * DAY, example="4 days"),
        default=AVAILABILITY_NOTICE,
        note="How long before the weekly run to remind those with none, or off.",
        starter="4 days",
        standing_only=True,
    )
    shift_reminder: timedelta | None = _setting(
        Name("Shift reminder", "shift reminders"),
        parsers.reminder(SHIFT_NOTICE, most=2 * DAY, example="1 hour"),
        default=SHIFT_NOTICE,
        note="How long before a shift to remind its tutor, or off.",
        starter="1 hour",
        standing_only=True,
    )
    approve_time_off: bool = _setting(
        Name("Approve time off", "time off needs approval, time off approval, approve leave, leave needs approval"),
        parsers.one_of(yes=True, no=False, true=True, false=False, on=True, off=False),
        default=False,
        note="Whether time off that a tutor asks for in Slack waits for a manager. You hear of it either way.",
        starter="no",
        choices=("yes", "no"),
        standing_only=True,
    )
    ticks_mean_busy: bool | None = _setting(
        Name("Marks mean", "ticks mean"),
        parsers.one_of(available=False, unavailable=True, free=False, busy=True),
        default=None,
        note="Choose unavailable if your form asks when people are busy.",
        choices=("available", "unavailable"),
    )

    # The forecast and the simulator.
    forecast_demand: bool = _setting(
        Name("Demand", "demand from"),
        parsers.one_of(typed=False, forecast=True, manual=False),
        default=False,
        note="Choose forecast to have Targets worked out from the History tab.",
        starter="typed",
        choices=("typed", "forecast"),
    )
    important: str = _setting(
        Name("Important topics", "important topic"),
        str,
        default="",
        note="Those that the forecast gives Minimums, with commas between them.",
    )
    for_students: bool = _setting(
        Name("Optimise for", "optimize for"),
        parsers.one_of(topic_coverage=False, students_served=True, coverage=False, students=True),
        default=False,
        note="Choose students served to move hours to where students would wait.",
        starter="topic coverage",
        choices=("topic coverage", "students served"),
    )
    session: float | None = _setting(
        Name("Session length", "session minutes, average session length"),
        parsers.minutes(least=1, example="30 minutes"),
        default=None,
        note="The average, such as 30 minutes. Empty to go by History, or else 30 minutes.",
    )
    capacity: int = _setting(
        Name("Students per tutor", "capacity, students at once"),
        numbers.whole(1, 50),
        default=ServiceLevel.capacity,
        note="How many a tutor can help at once.",
        starter=ServiceLevel.capacity,
    )
    wait: float = _setting(
        Name("Wait to aim for", "target wait, wait target"),
        parsers.minutes(least=0, example="2 minutes"),
        default=ServiceLevel.wait,
        note="A student who waits no longer is answered in time.",
        starter="2 minutes",
    )
    in_time: float = _setting(
        Name("Answered in time", "service level"),
        parsers.share_in_time,
        default=ServiceLevel.in_time,
        note="The share of students who should be.",
        starter="80%",
    )
    patience: float | None = _setting(
        Name("Students give up after", "patience"),
        parsers.or_none(parsers.minutes(least=0, example="10 minutes")),
        default=ServiceLevel.patience,
        note="On average, or never.",
        starter="10 minutes",
    )

    @property
    def rules(self) -> Rules:
        return Rules(**{rule.field: getattr(self, rule.field) for rule in shift_rules.SHIFT_RULES})

    @property
    def fairness(self) -> Fairness:
        return Fairness(self.keep_last_week, self.share_hours, self.take_turns_at)

    def service(self, recorded_session: float | None) -> ServiceLevel:
        """Gives the service level. Without a Session length, it takes the one that History records."""
        session = self.session or recorded_session or ServiceLevel.session
        return ServiceLevel(session, self.capacity, self.wait, self.in_time, self.patience)


# By the name of the field of Settings.
SETTING_SPECS: dict[str, SettingSpec] = {each.name: each.metadata["spec"] for each in fields(Settings)}
