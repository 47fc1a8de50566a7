"""One typed command, pressed button or submitted form, as its handler is given it."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from datetime import UTC, date, datetime, tzinfo

from ...errors import UserError
from ...sheets.record.changeover import week_named
from ..reports.attachments import Files
from ..workflow.services import Services
from ..workflow.settings_and_runs import SettingsAndRuns
from ..workflow.typed_dates import Typed, read_period
from ..workflow.week_names import pick_week
from .blocks import Message, section
from .context import BotContext
from .directory import Member
from .origin import Origin
from .progress import ProgressMessage, showing_progress
from .questions import buttons_in, with_outcomes


@dataclass(frozen=True)
class Interaction:
    bot: BotContext
    asker: Member
    tabs: SettingsAndRuns
    origin: Origin
    before_progress: Callable[[], None] = lambda: None  # says "On it", once a long job is sure to start

    @property
    def text(self) -> str:
        return self.origin.text

    @property
    def by_manager(self) -> bool:
        return self.bot.managers.include(self.asker)

    @property
    def services(self) -> Services:
        return self.bot.services

    @property
    def first_day(self) -> date:
        """Gives the first day of the week that the text names."""
        return self.week_named(self.text)

    @property
    def first_day_if_named(self) -> date | None:
        """Gives the first day of the week that the text names, for a command that needs none."""
        try:
            return self.first_day if self.text else None
        except UserError:
            return None

    def now(self) -> datetime:
        return self.services.now()

    def typed_period(self, zone: tzinfo | None = None, *, looking_back: bool = False) -> Typed:
        """Reads the day or period in the text. Today is that of `zone`, or else of the schedule's."""
        settings = self.tabs.settings
        today = self.now().astimezone(zone or settings.zone or UTC).date()
        return read_period(self.text, today, settings.first_weekday, looking_back=looking_back)

    def week_named(self, text: str) -> date:
        today = self.now().astimezone(self.tabs.settings.zone or UTC).date()
        first_weekday = self.tabs.settings.first_weekday
        return week_named(pick_week(text, first_weekday)(today), first_weekday, self.tabs.changeover(self.now()))

    def reply(self, message: Message) -> None:
        self.origin.reply(self.bot.slack, message)

    def send_directly(self, message: Message, files: Files | None = None) -> None:
        self.origin.wait_notice.call_off()
        self.bot.slack.post(self.asker.id, message, files)

    def showing_progress(self, title: str) -> AbstractContextManager[ProgressMessage]:
        self.origin.wait_notice.call_off()
        self.before_progress()
        return showing_progress(self.bot.slack, self.asker.id, title)

    def settle(self, outcome: str) -> None:
        """Puts the outcome where the pressed button was."""
        rows = [block for block in self.origin.blocks if block["type"] == "actions"]
        pressed = [button for row in rows for button in buttons_in(row) if button.get("value") == self.text]
        is_in_list = not pressed and any("accessory" in block for block in self.origin.blocks)
        if self.origin.modal or is_in_list:
            self.reply(Message(outcome, [section(outcome)]))
            return
        blocks = with_outcomes(self.origin.blocks, lambda button: outcome if button in pressed else None)
        self.origin.rewrite(self.bot.slack, Message(outcome, blocks if pressed else [section(outcome)]))
