"""Takes away buttons that no longer apply, for everyone who was sent them.

The client notes each message that it posts with buttons. Those with a button whose handler has an `outdated` are kept
in the Buttons tab, and redrawn once that gives an outcome. Redrawing twice does no harm, so nothing is claimed.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from ....errors import UserError
from ....sheets.stores.changes import Change
from ...logs import log
from ...workflow.published_weeks import PublishedWeeks
from ..alarm import Alarm
from ..blocks import Block, Message, section
from ..client import Posted
from ..context import BotContext
from ..errors import SlackError
from ..questions import buttons_in, with_outcomes
from .notification import Facts

BATCH = 10  # so that a message that falls due meanwhile waits for 20 seconds at most
SECONDS_BETWEEN = 2  # 30 a minute, of the 50 that Slack allows. Messages of progress need some too.
BETWEEN_SAVES = timedelta(seconds=20)  # unless a write of the outbox's takes the changes along
# The message or its reader is gone, or Slack will never let it be changed.
FINAL = ("message_not_found", "is_archived", "cant_update_message", "edit_window_closed")


@dataclass
class OutdatedButtons:
    bot: BotContext
    pause: Callable[[float], bool]
    alarm: Alarm = field(default_factory=lambda: Alarm("Buttons that no longer apply could not be taken away"))
    _failed_at: dict[Posted, datetime] = field(default_factory=dict)
    _saved_at: datetime | None = None

    def take_away(self, read_facts: Callable[[], Facts]) -> bool:
        """Redraws one batch of messages, with any that failed before coming last. Says whether to go on to another."""
        unsaved = self.bot.slack.with_buttons.copy()  # first, so that no message is newer than the facts
        facts = read_facts()
        if not facts.weeks.is_usable:
            return False
        outcome_of = partial(_outcome, _judges(self.bot), facts)
        outdated = {
            posted: replace(message, blocks=blocks or [section(message.text)])
            for posted, message in (_saved(facts.weeks) | unsaved).items()
            if (blocks := with_outcomes(message.blocks, outcome_of)) != list(message.blocks)
        }
        self._failed_at = {posted: at for posted, at in self._failed_at.items() if posted in outdated}
        in_order = sorted(outdated, key=lambda posted: (posted in self._failed_at, self._failed_at.get(posted)))
        errors = []
        for posted in in_order[:BATCH]:
            if self.pause(SECONDS_BETWEEN):
                break
            try:
                self._redraw(posted, outdated[posted])
            except SlackError as error:
                self._failed_at[posted] = self.bot.services.now()
                errors.append(error)
        if errors:
            raise errors[0]
        return len(outdated) > BATCH

    def _redraw(self, posted: Posted, message: Message) -> None:
        try:
            self.bot.slack.update(posted, message)
        except SlackError as error:
            if error.code not in FINAL and not error.is_about_one_person:
                raise
            message = replace(message, blocks=[])
        self.bot.slack.with_buttons[posted] = message

    def save_now_and_then(self) -> None:
        now = self.bot.services.now()
        if self._saved_at is None or now >= self._saved_at + BETWEEN_SAVES:
            self._saved_at = now if save_buttons(self.bot) else self._saved_at


def save_buttons(bot: BotContext) -> bool:
    """Writes what the client has noted to the Buttons tab, and says whether that took a write.

    If it fails, the notes are kept for the sender's next try.
    """

    def attempt() -> bool:
        weeks = bot.published_weeks()
        with saving_buttons(bot, weeks) as changes:
            if changes:
                bot.services.write_outbox_tabs(weeks.snapshot, changes)
        return bool(changes)

    try:
        return bool(bot.slack.with_buttons) and bot.services.in_turn(attempt)
    except UserError as error:
        log.warning("The Buttons tab could not be written: %s", type(error).__name__)
        return False


@contextmanager
def saving_buttons(bot: BotContext, weeks: PublishedWeeks) -> Iterator[list[Change]]:
    """Gives the changes that save the client's notes, and drops those notes if the caller's write succeeds."""
    notes, judges = bot.slack.with_buttons.copy(), _judges(bot)

    def content(message: Message) -> Any:
        actions = {button["action_id"] for block in message.blocks for button in buttons_in(block)}
        return message.arguments if actions & judges.keys() else None

    news = {"/".join(posted): content(message) for posted, message in notes.items()}
    yield [] if weeks.buttons.tab.fault else weeks.buttons.save(bot.services.now(), news)
    for posted, message in notes.items():
        if bot.slack.with_buttons.get(posted) is message:
            bot.slack.with_buttons.pop(posted, None)


def _saved(weeks: PublishedWeeks) -> dict[Posted, Message]:
    """Gives the messages in the Buttons tab."""
    messages = {}
    for place, content in weeks.buttons.contents.items():
        with suppress(TypeError, KeyError, AttributeError):  # the row was edited by hand
            if any(button["action_id"] for block in content["blocks"] for button in buttons_in(block)):
                messages[Posted(*place.split("/"))] = Message(content["text"], content["blocks"])
    return messages


Judges = Mapping[str, Callable[[Facts, str], str | None]]


def _judges(bot: BotContext) -> Judges:
    """Gives, by action ID, the functions that say whether a button still applies."""
    return {handler.name: handler.outdated for each in bot.features for handler in each.buttons if handler.outdated}


def _outcome(judges: Judges, facts: Facts, button: Block) -> str | None:
    judge = judges.get(button.get("action_id", ""))
    return judge(facts, button.get("value", "")) if judge else None
