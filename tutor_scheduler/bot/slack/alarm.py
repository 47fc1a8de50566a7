"""Tells the managers when work that runs by itself keeps failing."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ...errors import UserError
from ...sheets.stores.workbook import ConflictError
from ..logs import as_user_error, log
from ..workflow.services import KEPT_CHANGING
from .blocks import failure_message
from .context import BotContext
from .errors import SlackError
from .managers import NoManagerError

FAILURES_BEFORE_ALARM = 3  # so that a blip at Google, or another process being first, wakes nobody


@dataclass
class Alarm:
    title: str
    failures: int = 0
    raised: str = ""  # when the workbook cannot be used, it cannot remember this
    untold: UserError | None = None  # an alarm that reached no manager

    @contextmanager
    def watching(self, bot: BotContext) -> Iterator[None]:
        """Runs some work and swallows its failure. Managers hear of it once it has failed several times in a row."""
        try:
            yield
        except ConflictError:
            self._fail(bot, UserError(KEPT_CHANGING))
        except Exception as error:
            self._fail(bot, as_user_error(error))
        else:
            self.failures, self.raised = 0, ""
            if self.untold:
                self._tell(bot, self.untold, "That has passed, but I could not reach you at the time.")

    def _fail(self, bot: BotContext, error: UserError) -> None:
        self.failures += 1
        is_news = self.failures >= FAILURES_BEFORE_ALARM and str(error) != self.raised
        if is_news and self._tell(bot, error, "I will keep trying."):
            self.raised = str(error)

    def _tell(self, bot: BotContext, error: UserError, ending: str) -> bool:
        try:
            bot.tell_managers(failure_message(self.title, error, ending))
        except UserError:
            log.error("The managers could not be told: %s", self.title)
            # Work that only lacked Slack says for itself what it missed, once Slack is back.
            if not isinstance(error, SlackError | NoManagerError):
                self.untold = error
            return False
        self.untold = None
        return True
