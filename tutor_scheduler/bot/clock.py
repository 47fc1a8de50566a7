"""The weekly clock. Each tick asks the workbook what is due and not done, so a restart loses nothing."""

from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from ..errors import UserError
from ..sheets.record.runs import Run, State
from ..solver.calendar import DAY, WEEK, Calendar
from ..solver.english import long_date
from .logs import as_user_error, log
from .slack import messages
from .slack.alarm import Alarm
from .slack.context import BotContext
from .slack.follow_up import mark_done, resume
from .slack.running import run_week
from .workflow.child_process import StoppedError
from .workflow.due_weeks import CLOCK, INTERRUPTED, LEASE, Due, last_due, next_due, what_to_do
from .workflow.publishing import FollowUpStep
from .workflow.services import SettingsAndRuns, SheetError
from .workflow.week_names import fixed_week

TICK = timedelta(minutes=1)
HELD_UP = "The weekly run is held up"
DIED = "The bot stopped during this run."


@dataclass
class Clock:
    bot: BotContext
    alarm: Alarm = field(default_factory=lambda: Alarm(HELD_UP))

    def tick(self) -> None:
        with self.alarm.watching(self.bot):
            self._do_what_is_due()

    def _do_what_is_due(self) -> None:
        tabs, now = self.bot.settings_and_runs(), self.bot.services.now()
        for run in tabs.runs.all:
            if self._follow(run, tabs, now):
                tabs = self.bot.settings_and_runs()
        if not tabs.keeps_time:
            raise SheetError(tabs.findings)
        if due := last_due(tabs.settings, now):
            match what_to_do(tabs.runs.all, due, tabs.settings, now):
                case "ask":
                    self._greet(tabs, due, now)
                case "run":
                    self._run(tabs, self._begin(tabs, Run(due.week, now, CLOCK, claimed=now)))

    def _claim(self, tabs: SettingsAndRuns, run: Run, *others: Run) -> Run:
        """Raises ConflictError if another process wrote first."""
        self.bot.services.write(tabs.snapshot, tabs.runs.save(*others, run))
        return run

    def _begin(self, tabs: SettingsAndRuns, run: Run) -> Run:
        """A run still marked as running died with its process. Once is a restart, and twice needs a person."""
        dead = [replace(old, state=State.FAILED, note=DIED) for old in tabs.runs.of_week(run.week, State.RUNNING)]
        self._claim(tabs, run, *dead)
        if dead and [old.note for old in tabs.runs.of_week(run.week)].count(DIED) == 1:
            error = UserError("The bot was killed during the run, twice. Its host may be short of memory.")
            self.bot.tell_managers(messages.failure(HELD_UP, error, "I will keep trying."))
        return run

    def _follow(self, run: Run, tabs: SettingsAndRuns, now: datetime) -> bool:
        """Finishes what a run still lists, and says whether there was anything."""
        run = tabs.runs.get(run.id) or run
        begins = Calendar(run.week, tabs.runs.zone).start
        if not run.to_do or now >= begins + WEEK or (run.claimed and now < run.claimed + LEASE):
            return False
        if run.to_do != (FollowUpStep.REMINDER,):
            log.info("Run %s is being finished: %s", run.id, ", ".join(run.to_do))
            resume(self.bot, self._claim(tabs, replace(run, claimed=now)))
        elif now >= max(begins - DAY, run.started + timedelta(hours=2)):
            self._claim(tabs, replace(run, claimed=now))
            self.bot.tell_managers(messages.reminder(run, replacing=bool(tabs.runs.published(run.week))))
            mark_done(self.bot, run, [FollowUpStep.REMINDER], None)
        else:
            return False
        return True

    def _greet(self, tabs: SettingsAndRuns, due: Due, now: datetime) -> None:
        published = bool(tabs.runs.of_week(due.week, State.PUBLISHED))
        upcoming = next_due(tabs.settings, now)
        missed, connected = None if published else due.week, not self.bot.managers.outage
        self.bot.tell_managers(messages.greeting(self.bot.command, missed, upcoming, connected))
        self._claim(tabs, Run(due.week, now, CLOCK, State.SKIPPED, note="First start: left for a manager to decide."))

    def _run(self, tabs: SettingsAndRuns, run: Run) -> None:
        services = self.bot.services
        try:
            reading = services.read(fixed_week(run.week), keep_past=True)
            if reading.record.is_published(reading.week.calendar):
                services.save_run(replace(run, state=State.SKIPPED, note="The week was already published."))
            elif reading.errors:
                raise SheetError(reading.findings)
            else:
                run_week(self.bot, run, reading, lambda _: None, offer_to_replace=False)
        except Exception as error:
            self._fail(tabs, run, as_user_error(error))

    def _fail(self, tabs: SettingsAndRuns, run: Run, error: UserError) -> None:
        """Managers hear of each cause once. A run whose write did take effect is finished later instead."""
        recorded = self.bot.settings_and_runs().runs.get(run.id)
        if recorded and recorded.state != State.RUNNING:
            return
        note = INTERRUPTED if isinstance(error, StoppedError) else str(error)
        if note not in [INTERRUPTED, *(earlier.note for earlier in tabs.runs.of_week(run.week, State.FAILED))]:
            title = f"The week of {long_date(run.week)} could not be made"
            again = f"{self.bot.command} generate {run.week}"
            ending = f"Nothing was published. I will try again by myself, or you can type {again}."
            self.bot.tell_managers(messages.failure(title, error, ending))
        self.bot.services.save_run(replace(run, state=State.FAILED, note=note))
