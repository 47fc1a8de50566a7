"""Reads History on the clock, so that no tutor has to wait for that."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta

from ....errors import UserError
from ....solver.calendar import HOUR
from ...slack.context import BotContext
from ...workflow.settings_and_runs import SettingsAndRuns


@dataclass
class HourlyRead:
    last: datetime | None = None

    def read_if_due(self, bot: BotContext, tabs: SettingsAndRuns, now: datetime) -> None:
        is_needed = tabs.settings.forecast_demand or tabs.settings.for_students
        if is_needed and (self.last is None or not timedelta(0) <= now - self.last < HOUR):
            self.last = now
            with suppress(UserError):  # nothing is kept from a read that fails, so whoever needs it next is told
                bot.services.read(lambda today: today)
