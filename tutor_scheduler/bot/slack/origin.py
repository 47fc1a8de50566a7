"""Where an interaction came from, which is where its answer goes."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from slack_bolt import Respond

from ...errors import UserError
from ..logs import log
from .blocks import Block, Message, context, section
from .client import FAILURES, Posted, SlackClient
from .errors import SlackError
from .forms import FormAnswers, modal
from .wait_notice import WaitNotice

CLOSED = "not_found"  # what Slack says of a modal that its reader has closed or submitted
ANSWERED_ELSEWHERE = "I could not show my answer here. Close this window, and look for a message from me."
CLOSE_THE_WINDOW = "Slack would not let me change the window that I opened, so you can close it."
HOME_BLOCKS = 100


@dataclass(frozen=True)
class Origin:
    user: str
    text: str = ""  # what follows the command's first word, the button's value, or what the form remembered
    respond: Respond | None = None
    blocks: Sequence[Block] = ()  # of the button's message
    trigger: str = ""  # lets a modal be opened, for three seconds
    modal: str = ""  # the ID of the modal that is open for this interaction
    title: str = ""  # and its title
    remembered: str = ""  # what that modal remembered, if the control is in one
    is_home: bool = False
    rest_of_home: Callable[[int], Sequence[Block]] = lambda _: ()  # in at most so many blocks, to go under an answer
    slash: str = ""  # the slash command's name, if it was typed as one
    answers: FormAnswers = field(default_factory=dict)
    posted: Posted | None = None  # the button's message, unless only its reader can see it
    wait_notice: WaitNotice = field(default_factory=WaitNotice, compare=False)  # any answer calls it off

    @property
    def by_slash(self) -> bool:
        return bool(self.slash)

    def reply(self, slack: SlackClient, message: Message) -> None:
        """Answers only the person who asked: where they asked, or directly if that fails or there are files."""
        self.wait_notice.call_off()
        if self.is_home and not message.files:
            self._reply_at_home(slack, message)
            return
        if self.modal:
            if not message.files and self._try_modal(slack, modal(self.title, message.blocks)):
                return
            # The modal must not be left asking them to wait.
            error = self._draw(slack, modal(self.title, [section(ANSWERED_ELSEWHERE)]))
            if error and error.code != CLOSED:
                message = message.with_note(CLOSE_THE_WINDOW)
        privately = {"response_type": "ephemeral", "replace_original": False}
        if message.files or not self._try_response_url(**message.arguments, **privately):
            slack.post(self.user, message)

    def show_form(self, slack: SlackClient, view: Block) -> None:
        """Draws a form in the open modal. Raises if Slack refuses, since a form can go nowhere else."""
        error = self._draw(slack, view)
        if error and error.code != CLOSED:
            raise UserError(f"Slack would not show the form ({error.code}). Please open it again.") from error

    def rewrite(self, slack: SlackClient, message: Message) -> None:
        """Replaces the button's message, or else sends the new one's text directly.

        It never raises, because what the button did is done, and more may have to follow from it.
        """
        self.wait_notice.call_off()
        if self.is_home:
            with suppress(SlackError):  # it has then been tried as a direct message too
                self._reply_at_home(slack, message)
            return
        if self._try_response_url(**message.arguments, replace_original=True) or self._try_update(slack, message):
            if self.posted:
                slack.with_buttons[self.posted] = message
            return
        try:
            slack.post(self.user, Message(message.text, [section(message.text)]))
        except SlackError as error:
            log.error("%s could not be told the outcome of a button: %s", self.user, error.code)

    def _try_modal(self, slack: SlackClient, view: Block) -> bool:
        """Draws in the open modal, and says whether that worked."""
        return bool(self.modal) and self._draw(slack, view) is None

    def _try_response_url(self, **arguments: Any) -> bool:
        """Posts to the response_url, and says whether that worked. Bolt returns a failure without raising."""
        try:
            return self.respond is not None and self.respond(**arguments).status_code == 200
        except (*FAILURES, ValueError):
            return False

    def _draw(self, slack: SlackClient, view: Block) -> SlackError | None:
        """Updates the open modal, and gives the error if Slack refuses."""
        try:
            slack.call("views_update", view_id=self.modal, view=view)
        except SlackError as error:
            if error.code != CLOSED:
                log.warning("A modal could not be redrawn: %s", error.code)
            return error
        return None

    def _try_update(self, slack: SlackClient, message: Message) -> bool:
        if self.posted is None:
            return False
        try:
            slack.update(self.posted, message)
        except SlackError:
            return False
        return True

    def _reply_at_home(self, slack: SlackClient, message: Message) -> None:
        """Draws Home with a message at its top. A message with no blocks only redraws it."""
        blocks = [*message.blocks, {"type": "divider"}] if message.blocks else []
        try:
            blocks += self.rest_of_home(HOME_BLOCKS - len(blocks))
        except Exception as error:  # whatever went wrong below, the outcome at the top must be shown
            if not message.blocks:
                raise
            log.warning("Home could not be drawn under an answer: %r", error)
            blocks.append(context("I could not read the rest. Open this tab again to see it."))
        try:
            slack.call("views_publish", user_id=self.user, view={"type": "home", "blocks": blocks})
        except SlackError:
            if not (self.trigger and message.blocks):  # they only opened the tab, and are waiting for no outcome
                raise
            slack.post(self.user, message.with_note("Slack would not redraw your Home tab. Open it again to see it."))
