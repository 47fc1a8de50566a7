"""Finds what could make a period's figures wrong: days with no schedule, lost weeks, changed rates and odd rows."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from fractions import Fraction
from math import ceil

from ....sheets.cells.findings import Cause, Findings, Place
from ....sheets.cells.table import Row
from ....sheets.cells.text import UnreadableError, quoted
from ....sheets.inputs.tutor_period_rows import END, START, row_times
from ....sheets.inputs.tutors import TUTOR, Person
from ....sheets.record.archive import OTHER, other_cells
from ....sheets.record.runs import Run, State
from ....sheets.record.shifts import Shift, UnreadableRow, within
from ....solver.calendar import DAY, WEEK, Calendar
from ....solver.english import count, long_date, money
from .history import LONGEST_SHIFT, ShiftHistory
from .rates import rate_of
from .timesheet import PayPeriod, hours_of

NOT_WORKED = re.compile(
    r"\b(?:cancell?ed|no[ -]?show|absent|sick|unpaid|void|did ?n.?t (?:come|work))\b", re.IGNORECASE
)


def unpublished_days(history: ShiftHistory, period: PayPeriod) -> list[PayPeriod]:
    """Gives each stretch of days that no week covers, whether the bot published it or someone typed it."""
    weeks, published = history.weeks, {run.week for run in _published_runs(history, period)}
    published |= history.weeks.published.lost.keys()
    covered = {first_day + n * DAY for first_day in published for n in range(7)}
    near = (shift for shift, _ in history.near(period.start - WEEK, period.end + WEEK))
    typed = {
        weeks.first_day(shift.start) for shift in near if shift.start.astimezone(period.zone).date() not in covered
    }
    covered |= {first_day + n * DAY for first_day in typed for n in range(7)}
    stretches: list[PayPeriod] = []
    for day in period.days:
        if day not in covered:
            first = stretches.pop().first if stretches and stretches[-1].last == day - DAY else day
            stretches.append(PayPeriod(first, day, period.zone))
    return stretches


def unreadable_rows(history: ShiftHistory, period: PayPeriod) -> list[UnreadableRow]:
    """Gives the rows that cannot be read, less those that are plainly about another time."""

    def may_be_in_period(row: Row) -> bool:
        edges = []
        for column in (START, END):
            with suppress(UnreadableError):
                edges.append(row_times(row, period.zone, column))
        return not edges or any(period.start - LONGEST_SHIFT < edge < period.end + LONGEST_SHIFT for edge in edges)

    return [each for tab in history.tabs for each in tab.unreadable if may_be_in_period(each.row)]


def check_rows(history: ShiftHistory, period: PayPeriod, findings: Findings) -> None:
    for unreadable, place, reason in unreadable_rows(history, period):
        message = f"A shift of {quoted(unreadable.text(TUTOR))} cannot be read, so this row is not counted. {reason}"
        findings.skip(place, message, cause=Cause("unreadable"))
    for shift, row in history.near(period.start, period.end):
        if row and period.part_of(shift) and (word := NOT_WORKED.search(f"{row.text(OTHER)} {other_cells(row)}")):
            message = f"This row says {quoted(word[0])}, but its hours count. Delete the row if they should not."
            findings.warn(row.place(TUTOR), message, cause=Cause("not worked", word[0]))


def missing_weeks(history: ShiftHistory, period: PayPeriod) -> list[date]:
    """Gives the published weeks of the period of which no shift can be found, in a tab or in a last version."""
    lost = history.weeks.published.lost
    found = {day for day, week in lost.items() if week.last_version is None and _touches(day, period)}
    for run in _published_runs(history, period):
        calendar, shifts = Calendar(run.week, period.zone), _shifts_of(history, run)
        has_own = any(shift.start >= calendar.start for shift, _ in history.near(calendar.start, calendar.end))
        was_only_tails = bool(shifts) and run.hours == hours_of(shifts)  # of the week before
        if not (has_own or run.is_empty or was_only_tails):
            found.add(run.week)
    return sorted(found)


def check_weeks(history: ShiftHistory, period: PayPeriod, findings: Findings) -> None:
    """Compares each week with what Runs says was published."""
    lost, missing = history.weeks.published.lost, missing_weeks(history, period)
    for first_day, week in lost.items():
        if first_day in missing:
            findings.skip(week.finding.place, f"{week.finding.message} Its hours may be missing.")
        elif _touches(first_day, period):
            findings.warn(week.finding.place, f"{week.finding.message} Its last version is counted meanwhile.")
    for run in _published_runs(history, period):
        if run.week in lost:
            continue
        if run.week in missing:
            message = (
                f"The week of {long_date(run.week)} was published, but its shifts are in neither Shifts nor Archive, "
                "so its hours are missing. Put the rows back from the spreadsheet's version history."
            )
            findings.skip(Place(history.archive.tab.name), message)
        else:
            _compare(history, run, findings)


def _compare(history: ShiftHistory, run: Run, findings: Findings) -> None:
    shifts, week = _shifts_of(history, run), f"The week of {long_date(run.week)}"
    hours, runs = float(hours_of(shifts)), Place(history.weeks.runs.tab.name)
    if run.hours is not None and round(hours - run.hours, 2):
        published = (
            f"{week} was published with {count(run.hours, 'hour')}, and its rows now have {count(hours, 'hour')}."
        )
        findings.warn(runs, f"{published} The rows are what is counted.")
    elif run.cost is not None and (cost := _cost_today(history, shifts)) not in (None, run.cost):
        then = f"{week} cost {money(run.cost)} when it was published, and costs {money(cost or 0)} now."
        findings.warn(runs, f"{then} A rate has changed, or a shift has changed hands. Today's rates are used.")


def _cost_today(history: ShiftHistory, shifts: Sequence[Shift]) -> int | None:
    """Gives the cost in cents, rounded as Runs has it, or None if some rate is not known."""
    total = Fraction(0)
    for shift in shifts:
        if not isinstance(person := history.payee(shift.tutor), Person):
            return None
        try:
            total += rate_of(person) * hours_of([shift])
        except UnreadableError:
            return None
    return ceil(total)


def _shifts_of(history: ShiftHistory, run: Run) -> list[Shift]:
    """Gives the parts of shifts that lie in a run's week. One that is in both tabs is given once."""
    calendar = Calendar(run.week, history.weeks.zone)
    return [*dict.fromkeys(within((shift for shift, _ in history.near(calendar.start, calendar.end)), calendar))]


def _published_runs(history: ShiftHistory, period: PayPeriod) -> list[Run]:
    runs = (run for run in history.weeks.runs.all if run.state == State.PUBLISHED and _touches(run.week, period))
    return sorted({run.week: run for run in runs}.values(), key=lambda run: run.week)


def _touches(first_day: date, period: PayPeriod) -> bool:
    return period.first - WEEK < first_day <= period.last
