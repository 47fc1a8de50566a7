"""The clock. Each tick asks the workbook what is due and not done, so a restart loses nothing."""

from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from ..sheets.record.runs import Run, State
from ..solver.calendar import DAY, WEEK, Calendar
from .logs import log
from .slack.alarm import Alarm
from .slack.context import BotContext
from .slack.follow_up import mark_done, resume
from .slack.outbox.outdated_buttons import save_buttons
from .slack.run_messages import draft_reminder
from .workflow.archiving import NOT_ARCHIVED, archive_old_shifts, first_day_kept
from .workflow.due_weeks import LEASE, WEEKLY_RUN_HELD_UP
from .workflow.publishing import FollowUpStep
from .workflow.services import SheetError
from .workflow.settings_and_runs import SettingsAndRuns

TICK = timedelta(minutes=1)
REMINDER_HOURS = range(9, 21)  # on the schedule's clock
FRIDAY = 4


@dataclass
class Clock:
    bot: BotContext
    alarm: Alarm = field(default_factory=lambda: Alarm(WEEKLY_RUN_HELD_UP))
    archive_alarm: Alarm = field(default_factory=lambda: Alarm(NOT_ARCHIVED))
    _archived_for: frozenset[str] = frozenset()  # the runs that were published when this process last archived

    def tick(self) -> None:
        """Finishes the runs that have steps left, does each feature's chore, and then archives."""
        with self.alarm.watching(self.bot):
            tabs, now = self.bot.settings_and_runs(), self.bot.services.now()
            for run in sorted(tabs.runs.all, key=lambda run: (run.started, run.week)):
                if self._finish(run, tabs, now):
                    tabs = self.bot.settings_and_runs()
            if not tabs.keeps_time:
                raise SheetError(tabs.findings)
            for feature in self.bot.features:
                feature.clock_chore(self.bot, tabs, now)
            with self.archive_alarm.watching(self.bot):
                self._archive_after_runs(tabs, now)

    def _archive_after_runs(self, tabs: SettingsAndRuns, now: datetime) -> None:
        """Archives once after each publication, by any process, and once after a restart in case one was missed."""
        published = [run for run in tabs.runs.all if run.state == State.PUBLISHED]
        ids = frozenset(run.id for run in published)
        if ids != self._archived_for and any(run.week < first_day_kept(tabs, now) for run in published):
            archive_old_shifts(self.bot.services)
        self._archived_for = ids

    def _finish(self, run: Run, tabs: SettingsAndRuns, now: datetime) -> bool:
        """Does what a run still lists under To do, and says whether any of it was due."""
        bot, run = self.bot, tabs.runs.get(run.id) or run
        begins = Calendar(run.week, tabs.runs.zone).start
        if not run.to_do or now >= begins + WEEK or (run.claimed and now < run.claimed + LEASE):
            return False
        claimed, series = replace(run, claimed=now), tabs.runs.series_of(run)
        if run.to_do != (FollowUpStep.REMINDER,):
            log.info("Run %s is being finished: %s", run.id, ", ".join(run.to_do))
            alike = [each for each in series if each.week >= run.week and each.state == run.state and each.to_do]
            together = [replace(each, claimed=now) for each in alike]
            bot.services.claim(tabs, *together)
            resume(bot, together)
        elif _is_time_to_remind(run, now.astimezone(tabs.runs.zone)):
            bot.services.claim(tabs, claimed)
            replacing = any(tabs.runs.published(each.week) for each in series)
            bot.tell_managers(draft_reminder(series, bot.features, replacing=replacing))
            mark_done(bot, [run], [FollowUpStep.REMINDER])
            save_buttons(bot)
        else:
            return False
        return True


def _is_time_to_remind(draft: Run, local_now: datetime) -> bool:
    """Says whether it is daytime, on or after the last working day before a draft's week, and the draft is not new."""
    eve = draft.week - DAY
    last_working_day = eve - max(0, eve.weekday() - FRIDAY) * DAY
    has_waited = local_now >= draft.started + timedelta(hours=2)
    return has_waited and local_now.date() >= last_working_day and local_now.hour in REMINDER_HOURS
