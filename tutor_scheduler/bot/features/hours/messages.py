"""What `hours` shows in Slack. What a tutor is shown is made without any rate or finding, so it can hold no pay."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import NamedTuple

from ....sheets.record.shifts import Shift
from ....solver.calendar import DAY, WEEK, first_day_of
from ....solver.english import count, listed, money
from ...slack.blocks import Block, Message, button, button_row, context, report_message, section, sections
from ...slack.escaping import escaped
from ...slack.forms import form, input_field, plain_text
from ...slack.tutor_text import shift_times, total_hours
from ...workflow.week_names import name_weeks
from .reports import hours_report, method
from .timesheet import PayPeriod, Timesheet, TutorHours

TITLE, FORM, PICK_DATES = "Hours", "hours", "hours on other dates"
FIRST, LAST = "First day", "Last day"
MINE = "mine"  # opens a request for the asker's own hours
PERIODS = ("This month", "Last month", "Last week")
MOST_SHIFTS = 31  # that are listed one by one


class OwnHours(NamedTuple):
    period: PayPeriod
    shifts: Sequence[Shift]  # cut to the period
    cut: Sequence[Shift]  # those of them that are part of a longer one
    unpublished: Sequence[PayPeriod]
    missing_weeks: Sequence[date]
    has_unreadable_row: bool
    in_time_off: Sequence[Shift]


def period_action(label: str) -> str:
    return f"hours {label.lower()}"


def period_buttons(today: date, first_weekday: int, shown: PayPeriod | None, whose: str) -> list[Block]:
    """Offers the usual periods, less the one that is shown. Each carries its dates, so it means the same later."""
    month, week = today.replace(day=1), first_day_of(today, first_weekday)
    next_month = (month + 31 * DAY).replace(day=1)
    periods = ((month, next_month - DAY), ((month - DAY).replace(day=1), month - DAY), (week - WEEK, week - DAY))
    current = (shown.first, shown.last) if shown else periods[0]

    def value(days: tuple[date, date]) -> str:
        return f"{whose} {days[0]} to {days[1]}".strip()

    others = [(label, days) for label, days in zip(PERIODS, periods, strict=True) if not shown or days != current]
    buttons = [button(label, period_action(label), value(days)) for label, days in others]
    return [*buttons, button("Other dates", PICK_DATES, value(current))]


def team_message(sheet: Timesheet, buttons: Sequence[Block]) -> Message:
    footer = " ".join([*method(sheet), "The files for payroll are in the thread."])
    return report_message(hours_report(sheet, with_method=False), buttons=buttons, footer=footer)


def one_tutors_message(sheet: Timesheet, tutor: TutorHours, buttons: Sequence[Block]) -> Message:
    """Shows a manager one tutor's line of the timesheet, and the shifts behind it."""
    title, notes = f"{escaped(tutor.name, 80)}'s hours for {sheet.period}", [f"{escaped(it)}." for it in tutor.notes]
    if sheet.is_paid and tutor.pay is not None:
        notes.insert(0, f"Pay: {money(tutor.pay)}.")
    if sheet.unpublished:
        notes.append(f"Nothing is published for {listed([*map(str, sheet.unpublished)], 4)}.")
    if sheet.findings:
        notes.append(":warning: Everyone's hours have warnings, which may touch these. Read them before you pay.")
    total = _total(tutor.shifts, sheet.read_at) or "They have no shifts"
    return _with_shifts(
        title, [f"{total}.", *notes], _shift_lines(tutor.shifts, (), sheet.period), sheet.period, buttons
    )


def own_message(own: OwnHours, now: datetime, buttons: Sequence[Block]) -> Message:
    summary = [f"{_total(own.shifts, now) or 'You have no shifts'}.", *_caveats(own)]
    lines = _shift_lines(own.shifts, own.cut, own.period)
    return _with_shifts(f"Your hours for {own.period}", summary, lines, own.period, buttons)


def _total(shifts: Sequence[Shift], now: datetime) -> str:
    total = f"*{total_hours(shifts)}* in {count(len(shifts), 'shift')}" if shifts else ""
    if ahead := [shift for shift in shifts if shift.start > now]:
        total += ", all still to come" if len(ahead) == len(shifts) else f", with {total_hours(ahead)} still to come"
    return total


def _shift_lines(shifts: Sequence[Shift], cut: Sequence[Shift], period: PayPeriod) -> list[str]:
    lines = [
        f"• {shift_times(shift, period.zone)} · {total_hours([shift])}" + (" in this period" if shift in cut else "")
        for shift in shifts[:MOST_SHIFTS]
    ]
    if len(shifts) > MOST_SHIFTS:
        lines.append(f"_and {len(shifts) - MOST_SHIFTS} more: pick a shorter period to see them_")
    return lines


def _with_shifts(
    title: str, summary: Sequence[str], lines: Sequence[str], period: PayPeriod, buttons: Sequence[Block]
) -> Message:
    blocks = [
        *sections([f"*{title}*", *summary]),
        *sections(lines),
        button_row(*buttons),
        context(f"These are scheduled hours. Days and times are the team's, in {period.zone.key}."),
    ]
    return Message(title, blocks)


def _caveats(own: OwnHours) -> list[str]:
    lines = []
    if own.missing_weeks:
        lines.append(f":warning: I cannot find the shifts of the {name_weeks(own.missing_weeks)}. Tell a manager.")
    if own.has_unreadable_row:
        lines.append(":warning: I cannot read one of your shifts, so it may be missing here. Tell a manager.")
    if own.in_time_off:
        lines.append(f"That includes {total_hours(own.in_time_off)} in your time off.")
    if own.unpublished:
        lines.append(f"Nothing is published for {listed([*map(str, own.unpublished)], 4)}.")
    return lines


def which_period_message(reason: str, buttons: Sequence[Block]) -> Message:
    return Message("Which period?", [section(escaped(reason)), button_row(*buttons)])


def dates_form(period: PayPeriod, whose: str) -> Block:
    blocks = [
        input_field(name, name, {"type": "datepicker", "initial_date": day.isoformat()}, required=True)
        for name, day in ((FIRST, period.first), (LAST, period.last))
    ]
    blocks.append(context("Both days are included. I will answer in a direct message."))
    return form(TITLE, blocks, FORM, whose) | {"submit": plain_text("Show")}
