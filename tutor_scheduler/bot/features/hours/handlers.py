"""Answers `hours`: everyone's or one tutor's, with pay, for a manager, and only their own for a tutor."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from ....errors import UserError
from ....sheets.cells.findings import Findings
from ....sheets.cells.text import quoted
from ....sheets.inputs.tutors import TUTOR, Person
from ...config import Config
from ...slack.asking_tutor import not_a_tutor
from ...slack.blocks import Block, text_message
from ...slack.feature import Command, Feature, Handler
from ...slack.forms import FormAnswers
from ...slack.interaction import Interaction
from ...slack.timed_cache import TimedCache
from ...slack.wording import FILLER, words_of
from ...workflow.typed_dates import Period, read_period
from ...workflow.typed_names import one_tutor_called, tutors_called
from .actions import add_up, each_hour_once
from .doubts import missing_weeks, unpublished_days, unreadable_rows
from .history import ShiftHistory, read_history
from .messages import (
    FIRST,
    FORM,
    LAST,
    MINE,
    PERIODS,
    PICK_DATES,
    TITLE,
    OwnHours,
    dates_form,
    one_tutors_message,
    own_message,
    period_action,
    period_buttons,
    team_message,
    which_period_message,
)
from .payroll_files import payroll_files
from .timesheet import PayPeriod

# Archive can be large, so all the tutors who ask on payday share one read of it.
TUTORS_READ_AGE = timedelta(minutes=1)
OWN = re.compile(rf"\b(?:{MINE}|my|me|i)\b")
HOURS_FILLER = re.compile(
    rf"{MINE}|from|work(?:ed)?|hours|pay|paid|all|every(?:one|body)(?:'s)?|team|total|many|far|down|scheduled|file|report"
)


@dataclass(frozen=True)
class Hours:
    """The handlers. Who sees what is decided from who is asking, each time, and never from what a button says."""

    _for_tutors: TimedCache[ShiftHistory] = field(default_factory=TimedCache)

    def show(self, interaction: Interaction) -> None:
        try:
            period = _period_named(interaction)
        except UserError as error:
            interaction.reply(which_period_message(str(error), _buttons(interaction, None, _whose(interaction))))
            return
        self._answer(interaction, period)

    def show_picked(self, interaction: Interaction) -> None:
        self._answer(interaction, _picked(interaction.origin.answers, interaction.tabs.runs.zone))

    def _answer(self, interaction: Interaction, period: PayPeriod) -> None:
        whose, services, asker = _whose(interaction), interaction.services, interaction.asker
        buttons = _buttons(interaction, period, whose)
        if whose != MINE:
            interaction.bot.identify(asker.id, must_manage=True)  # afresh, since pay is at stake
            if whose:
                _show_one_tutor(interaction, whose, period, buttons)
            else:
                _send_timesheet(interaction, period, buttons)
            return
        if interaction.bot.published_weeks().roster.in_slack(asker.id, asker.email) is None:
            raise UserError(not_a_tutor(interaction))
        history = self._for_tutors.get(lambda: read_history(services), services.now, TUTORS_READ_AGE)
        if (person := history.weeks.roster.in_slack(asker.id, asker.email)) is None:
            raise UserError("You have only just been added to Tutors. Please try again in a minute.")
        interaction.reply(own_message(_own_hours(history, person, period), interaction.now(), buttons))


def _send_timesheet(interaction: Interaction, period: PayPeriod, buttons: list[Block]) -> None:
    sheet = add_up(read_history(interaction.services), period, interaction.now())
    interaction.send_directly(team_message(sheet, buttons), payroll_files(sheet))
    if interaction.origin.respond and not interaction.origin.posted:
        interaction.reply(text_message(f"I have sent you the hours for {period} in a direct message."))


def _show_one_tutor(interaction: Interaction, key: str, period: PayPeriod, buttons: list[Block]) -> None:
    sheet = add_up(read_history(interaction.services), period, interaction.now())
    if (tutor := next((each for each in sheet.tutors if each.key == key), None)) is None:
        raise UserError(f"{quoted(key)} is not one row of Tutors. Type {interaction.bot.command} hours for everyone's.")
    interaction.reply(one_tutors_message(sheet, tutor, buttons))


def _own_hours(history: ShiftHistory, person: Person, period: PayPeriod) -> OwnHours:
    if history.weeks.roster.one(person.key) is not person:
        raise UserError("You are in the Tutors tab more than once, so I cannot tell your shifts. Tell a manager.")
    near = history.near(period.start, period.end)
    own = [each for each in near if history.payee(each.shift.tutor) is person and period.part_of(each.shift)]
    shifts = each_hour_once(own, period, Findings())
    over_an_edge = [shift for shift, _ in own if period.part_of(shift) != shift]
    return OwnHours(
        period,
        shifts,
        cut=[shift for shift in shifts if any(map(shift.overlaps, over_an_edge))],
        in_time_off=[part for shift in shifts for part in history.away.missed(person, shift)],
        unpublished=unpublished_days(history, period),
        missing_weeks=missing_weeks(history, period),
        has_unreadable_row=any(
            history.payee(each.row.text(TUTOR)) is person for each in unreadable_rows(history, period)
        ),
    )


def _whose(interaction: Interaction) -> str:
    """Gives MINE, the key of the one tutor whom a manager names, or nothing for everyone."""
    if not interaction.by_manager:
        return MINE
    with suppress(UserError):  # the period's own reader says what is wrong
        if person := _period_and_tutor(interaction)[1]:
            return person.key
    return MINE if OWN.search(interaction.text) else ""


def _period_and_tutor(interaction: Interaction) -> tuple[Period | None, Person | None]:
    """Reads the days, and a name from a manager. Any other word is refused: it may have changed the period."""
    period, rest = interaction.typed_period(looking_back=True)
    words = [word.text for word in words_of(rest) if not HOURS_FILLER.fullmatch(word.text)]
    unknown = " ".join(word for word in words if not FILLER.fullmatch(word))
    if interaction.by_manager and words:
        roster = interaction.bot.published_weeks().roster
        if len(exact := tutors_called(rest, roster)) == 1:  # Will is a name, and also filler
            return period, exact[0]
        if tutors_called(unknown, roster):
            return period, one_tutor_called(unknown, roster)
    if unknown:
        whose = (
            " I know no active tutor by that name." if interaction.by_manager else " I can show only your own hours."
        )
        raise UserError(f"I cannot read {quoted(unknown)}.{whose} Type days, such as 1 Dec - 15 Dec, or pick below.")
    return period, None


def _today(interaction: Interaction) -> date:
    return interaction.now().astimezone(interaction.tabs.runs.zone).date()


def _buttons(interaction: Interaction, shown: PayPeriod | None, whose: str) -> list[Block]:
    return period_buttons(_today(interaction), interaction.tabs.settings.first_weekday, shown, whose)


def _period_named(interaction: Interaction) -> PayPeriod:
    """Reads the period, which is this month if none is typed."""
    today, first_weekday = _today(interaction), interaction.tabs.settings.first_weekday
    period, _ = _period_and_tutor(interaction)
    period = period or read_period("this month", today, first_weekday, looking_back=True).period
    if period is None or period.start or period.end:
        raise UserError("Hours are added up by whole days. Type days, such as 1 Dec - 15 Dec, or pick below.")
    return PayPeriod(period.first, period.last, interaction.tabs.runs.zone)


def pick_dates(interaction: Interaction) -> None:
    view = dates_form(_period_named(interaction), _whose(interaction))
    interaction.origin.show_form(interaction.bot.slack, view)


def _picked(answers: FormAnswers, zone: ZoneInfo) -> PayPeriod:
    return PayPeriod(date.fromisoformat(answers[FIRST]), date.fromisoformat(answers[LAST]), zone)


def mistakes(answers: FormAnswers, _: datetime) -> FormAnswers:
    try:
        _picked(answers, ZoneInfo("UTC"))
    except UserError as error:
        return {LAST: str(error)}
    return {}


def make_feature(_: Config) -> Feature:
    hours = Hours()
    command = Command(
        "hours",
        hours.show,
        for_managers=False,
        arguments="[period]",
        about="Add up your hours, such as for `last month`",
        for_managers_too=("[NAME] [period]", "Get everyone's hours and pay as a file for payroll, or see one tutor's"),
        phrases=(
            *("how many hours", "payroll", "timesheet", "timesheets", "time sheet", "pay period"),
            *("wages", "get paid", "be paid", "earned", "owe", "owed"),
        ),
        label="Add up hours",
    )
    buttons = [Handler(period_action(label), hours.show, for_managers=False) for label in PERIODS]
    return Feature(
        commands=[command],
        buttons=[*buttons, Handler(PICK_DATES, pick_dates, for_managers=False, title=TITLE)],
        forms={FORM: Handler("hours on picked dates", hours.show_picked, for_managers=False, mistakes=mistakes)},
    )
