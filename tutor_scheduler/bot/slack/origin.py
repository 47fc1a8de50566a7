"""Where a request came from, which is where its answer goes."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from slack_bolt import Respond

from .blocks import Block, Message
from .forms import Answers, modal
from .messenger import FAILURES, Messenger, SlackError


@dataclass(frozen=True)
class Origin:
    user: str
    text: str = ""  # what follows the command's first word, the button's value, or what the form remembered
    respond: Respond | None = None
    blocks: Sequence[Block] = ()  # of the button's message
    trigger: str = ""  # lets a modal be opened, for three seconds
    modal: str = ""  # the ID of the modal that is open for this request
    title: str = ""  # and its title
    is_home: bool = False
    answers: Answers = field(default_factory=dict)

    def reply(self, slack: Messenger, message: Message) -> None:
        """Only to the person who asked: where they asked, or directly if that has gone or there are files."""
        if self.is_home:
            slack.call("views_publish", user_id=self.user, view={"type": "home", "blocks": list(message.blocks)})
        elif message.files or not (
            self.shown(slack, modal(self.title, message.blocks))
            or self.responded(**message.arguments, response_type="ephemeral", replace_original=False)
        ):
            slack.post(self.user, message)

    def shown(self, slack: Messenger, view: Block) -> bool:
        """False if no modal is open."""
        try:
            return bool(self.modal and slack.call("views_update", view_id=self.modal, view=view))
        except SlackError:
            return False

    def responded(self, **arguments: Any) -> bool:
        try:
            return self.respond is not None and self.respond(**arguments).status_code == 200
        except (*FAILURES, ValueError):
            return False
