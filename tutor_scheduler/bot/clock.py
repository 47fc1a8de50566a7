"""The clock. Each tick asks the workbook what is due and not done, so a restart loses nothing."""

from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from ..sheets.record.runs import Run
from ..solver.calendar import DAY, WEEK, Calendar
from .logs import log
from .slack.alarm import Alarm
from .slack.context import BotContext
from .slack.follow_up import mark_done, resume
from .slack.run_messages import draft_reminder
from .workflow.due_weeks import LEASE, WEEKLY_RUN_HELD_UP
from .workflow.publishing import FollowUpStep
from .workflow.services import SheetError
from .workflow.settings_and_runs import SettingsAndRuns

TICK = timedelta(minutes=1)


@dataclass
class Clock:
    bot: BotContext
    alarm: Alarm = field(default_factory=lambda: Alarm(WEEKLY_RUN_HELD_UP))

    def tick(self) -> None:
        """Finishes the runs that have steps left, and then does each feature's chore."""
        with self.alarm.watching(self.bot):
            tabs, now = self.bot.settings_and_runs(), self.bot.services.now()
            for run in tabs.runs.all:
                if self._finish(run, tabs, now):
                    tabs = self.bot.settings_and_runs()
            if not tabs.keeps_time:
                raise SheetError(tabs.findings)
            for feature in self.bot.features:
                feature.clock_chore(self.bot, tabs, now)

    def _finish(self, run: Run, tabs: SettingsAndRuns, now: datetime) -> bool:
        """Does what a run still lists under To do, and says whether any of it was due."""
        bot, run = self.bot, tabs.runs.get(run.id) or run
        begins = Calendar(run.week, tabs.runs.zone).start
        if not run.to_do or now >= begins + WEEK or (run.claimed and now < run.claimed + LEASE):
            return False
        claimed = replace(run, claimed=now)
        if run.to_do != (FollowUpStep.REMINDER,):
            log.info("Run %s is being finished: %s", run.id, ", ".join(run.to_do))
            bot.services.claim(tabs, claimed)
            resume(bot, claimed)
        elif now >= max(begins - DAY, run.started + timedelta(hours=2)):
            bot.services.claim(tabs, claimed)
            bot.tell_managers(draft_reminder(run, bot.features, replacing=bool(tabs.runs.published(run.week))))
            mark_done(bot, run, [FollowUpStep.REMINDER])
        else:
            return False
        return True
