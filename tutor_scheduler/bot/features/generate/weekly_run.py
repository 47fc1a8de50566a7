"""The weekly run. Whether it is due depends only on the workbook and the time, so any process may do it."""

from dataclasses import replace
from datetime import date, datetime, timedelta

from ....errors import UserError
from ....sheets.record.runs import Run, State
from ....solver.calendar import WEEK
from ....solver.problem import Options
from ...logs import as_user_error
from ...slack.blocks import Message, failure_message, section
from ...slack.context import BotContext
from ...slack.outbox.outdated_buttons import save_buttons
from ...slack.run_messages import draft_reminder, next_run_block
from ...workflow.child_process import StoppedError
from ...workflow.draft_shifts import edited_drafts
from ...workflow.due_weeks import LEASE, WEEKLY_RUN_HELD_UP, Due, last_due, next_due
from ...workflow.services import SheetError
from ...workflow.settings_and_runs import SettingsAndRuns
from ...workflow.week_names import fixed_week, name_weeks
from .series_in_slack import run_series
from .week_in_slack import run_week

CLOCK = "the weekly clock"
INTERRUPTED = "The bot was restarted during this run."  # which is no reason to wait
FIRST_RETRY, LONGEST_RETRY = timedelta(minutes=10), timedelta(hours=4)
DIED = "The bot stopped during this run."


def run_if_due(bot: BotContext, tabs: SettingsAndRuns, now: datetime) -> None:
    if (due := last_due(tabs.settings, now, tabs.changeover(now))) is None:
        return
    if not any(run.by == CLOCK for run in tabs.runs.all):
        _greet(bot, tabs, due, now)  # on the very first start, nobody expects a week to appear
    elif _is_time_to_try(tabs, due, now) and not _was_left_under_another_first_day(tabs, due):
        run = Run(due.furthest, now, CLOCK, claimed=now)  # its row stands for all the weeks that are due
        _claim(bot, tabs, run)
        try:
            _make_weeks(bot, run, due)
        except Exception as error:
            _record_failure(bot, tabs, run, due, as_user_error(error))


def _is_time_to_try(tabs: SettingsAndRuns, due: Due, now: datetime) -> bool:
    """Says whether the week is still to be made, and any pause after a failed try is over."""
    runs = tabs.runs.of_week(due.furthest)
    # A manager's own draft or discard settles the week only if it came after the set time.
    ended = [run for run in runs if run.state not in (State.RUNNING, State.FAILED)]
    if any(run.by == CLOCK or run.started >= due.at for run in ended):
        return False
    tries = [run for run in runs if run.by == CLOCK and run.note != INTERRUPTED]
    if not tries:
        return True
    pause = min(FIRST_RETRY * 2 ** min(len(tries) - 1, 10), LONGEST_RETRY)
    if tries[-1].state == State.RUNNING:
        pause = max(pause, LEASE + timedelta(seconds=2 * (tabs.settings.time_limit or Options.time_limit)))
    return now >= tries[-1].started + pause


def _was_left_under_another_first_day(tabs: SettingsAndRuns, due: Due) -> bool:
    """Says whether the first start left this run to a manager, who has since changed Week starts on."""
    first = min((run for run in tabs.runs.all if run.by == CLOCK), key=lambda run: run.started)
    return first.state == State.SKIPPED and due.at <= first.started and first.week.weekday() != due.week.weekday()


def _greet(bot: BotContext, tabs: SettingsAndRuns, due: Due, now: datetime) -> None:
    """Says hello to the managers, and asks whether to make the week that was due before the bot started."""
    title = "I have started, but commands and buttons do not work yet" if bot.managers.outage else "I am set up"
    blocks = [section(f"Hello. {title}. I will make the schedule every week. `{bot.command} help` lists what I do.")]
    if weeks := due.unpublished(tabs.runs):
        ask = f"Shall I make the {name_weeks(weeks)}? If so, type `{_command_for(bot, weeks)}`."
        blocks.append(section(f"{ask} It was due before I started, so you may have a schedule for it already."))
    bot.tell_managers(
        Message(title, [*blocks, next_run_block(next_due(tabs.settings, now, tabs.changeover(now)), tabs.runs)])
    )
    skipped = Run(due.furthest, now, CLOCK, State.SKIPPED, note="First start: left for a manager to decide.")
    bot.services.claim(tabs, skipped)


def _claim(bot: BotContext, tabs: SettingsAndRuns, run: Run) -> None:
    """Records the run as begun. Any other that is still running died with its process, and twice needs a person."""
    dead = [replace(old, state=State.FAILED, note=DIED) for old in tabs.runs.of_week(run.week, State.RUNNING)]
    bot.services.claim(tabs, *dead, run)
    if dead and [old.note for old in tabs.runs.of_week(run.week)].count(DIED) == 1:
        error = UserError("The bot was killed during the run, twice. Its host may be short of memory.")
        bot.tell_managers(failure_message(WEEKLY_RUN_HELD_UP, error, "I will keep trying."))


def _make_weeks(bot: BotContext, claim: Run, due: Due) -> None:
    """Makes the weeks that are due and not published.

    An earlier one that a manager withdrew stays withdrawn, and a draft that she has edited is left for her to publish.
    """
    reading = bot.services.read(fixed_week(claim.week), keep_past=True)
    published, week_from = reading.record.published, reading.week.calendar.week_from
    earlier = [Run(day, claim.started, CLOCK) for day in due.weeks[:-1] if not published.is_withdrawn(week_from(day))]
    runs = [run for run in (*earlier, claim) if not published.includes(week_from(run.week))]
    edited = edited_drafts(reading.record.runs, [run.week for run in runs])
    left_alone = {run.week for draft in edited for run in draft}
    runs = [run for run in runs if run.week not in left_alone]
    if len(runs) > 1:
        run_series(bot, runs, lambda _: None)
    elif runs:
        if runs != [claim]:
            reading = bot.services.read(fixed_week(runs[0].week), keep_past=True)
        if reading.errors:
            raise SheetError(reading.findings)
        run_week(bot, runs[0], reading, lambda _: None, offer_to_replace=False)
    for draft in edited:
        _remind_of_edited(bot, draft, replacing=any(published.includes(week_from(run.week)) for run in draft))
    if claim not in runs:
        note = "An edited draft was waiting." if claim.week in left_alone else "The week was already published."
        bot.services.save_run(replace(claim, state=State.SKIPPED, note=note))


def _remind_of_edited(bot: BotContext, draft: list[Run], *, replacing: bool) -> None:
    again = _command_for(bot, [run.week for run in draft])
    ending = f"It has been edited, so the weekly run left it alone. To start afresh without the edits, type {again}."
    bot.tell_managers(draft_reminder(draft, bot.features, replacing=replacing, ending=ending))
    save_buttons(bot)


def _command_for(bot: BotContext, weeks: list[date]) -> str:
    """Gives what a manager types to make the first of some weeks, and those that follow it without a gap."""
    in_a_row = sum(day == weeks[0] + n * WEEK for n, day in enumerate(weeks))
    return f"{bot.command} generate {f'{in_a_row} weeks from ' if in_a_row > 1 else ''}{weeks[0]}"


def _record_failure(bot: BotContext, tabs: SettingsAndRuns, run: Run, due: Due, error: UserError) -> None:
    """Marks the run as failed, and tells managers of each cause once. If its write took effect, it is left be."""
    recorded = bot.settings_and_runs().runs.get(run.id)
    if recorded and recorded.state != State.RUNNING:
        return
    note = INTERRUPTED if isinstance(error, StoppedError) else str(error)
    if note not in [INTERRUPTED, *(earlier.note for earlier in tabs.runs.of_week(run.week, State.FAILED))]:
        weeks = due.unpublished(tabs.runs) or [run.week]
        title, again = f"The {name_weeks(weeks)} could not be made", _command_for(bot, weeks)
        ending = f"Nothing was published. I will try again by myself, or you can type {again}."
        bot.tell_managers(failure_message(title, error, ending))
    bot.services.save_run(replace(run, state=State.FAILED, note=note))
