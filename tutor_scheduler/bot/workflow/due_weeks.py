"""When a week is due, and whether it is done. The answer depends only on the workbook and the time."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta
from typing import Literal, NamedTuple

from ...sheets.inputs.settings import Settings
from ...sheets.record.runs import Run, State
from ...solver.calendar import DAY, WEEK, monday_of

CLOCK = "the weekly clock"
INTERRUPTED = "The bot was restarted during this run."  # which is no reason to wait

# A claim this old was left by a process that died.
LEASE = timedelta(minutes=10)
FIRST_RETRY, LONGEST_RETRY = timedelta(minutes=10), timedelta(hours=4)


class Due(NamedTuple):
    at: datetime
    week: date


def last_due(settings: Settings, now: datetime) -> Due | None:
    if settings.generate_on is None or settings.zone is None:
        return None
    due = _due_in(monday_of(now.astimezone(settings.zone).date()), settings)
    return due if due.at.astimezone(UTC) <= now else _due_in(due.week - 2 * WEEK, settings)


def next_due(settings: Settings, now: datetime) -> Due | None:
    last = last_due(settings, now)
    return last and _due_in(last.week, settings)


def _due_in(monday: date, settings: Settings) -> Due:
    assert settings.generate_on is not None
    weekday, at = settings.generate_on
    return Due(datetime.combine(monday + weekday * DAY, at, settings.zone), monday + WEEK)


def what_to_do(runs: Sequence[Run], due: Due, settings: Settings, now: datetime) -> Literal["run", "ask", "nothing"]:
    if not any(run.by == CLOCK for run in runs):
        return "ask"  # on the very first start, nobody expects a week to appear
    of_week = [run for run in runs if run.week == due.week]
    tries = [run for run in of_week if run.by == CLOCK and run.note != INTERRUPTED]
    # A manager's own draft or discard settles the week only if it came after the set time.
    if any(
        run.state not in (State.RUNNING, State.FAILED) and (run.by == CLOCK or run.started >= due.at) for run in of_week
    ):
        return "nothing"
    if not tries:
        return "run"
    pause = min(FIRST_RETRY * 2 ** min(len(tries) - 1, 10), LONGEST_RETRY)
    if tries[-1].state == State.RUNNING:
        pause = max(pause, LEASE + timedelta(seconds=2 * settings.time_limit))
    return "run" if now >= tries[-1].started + pause else "nothing"
