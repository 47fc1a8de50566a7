"""One direct message that is kept up to date, no faster than Slack allows."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from ...errors import UserError
from ...solver.result import Progress
from ..logs import log
from . import messages
from .blocks import Message
from .messenger import Messenger, Posted, SlackError

SECONDS_BETWEEN_UPDATES = 1.5


@dataclass
class Ticker:
    title: str
    latest: Progress = field(default_factory=lambda: Progress((), "Reading the workbook"))

    def tell(self, update: Progress) -> None:
        self.latest = update

    def say(self, text: str) -> None:
        self.latest = Progress(self.latest.attempts, text)


@contextmanager
def ticking(slack: Messenger, user: str, title: str) -> Iterator[Ticker]:
    """Shows progress while the work runs. A failed update never stops it, and the last thing said is always sent."""
    ticker, ended = Ticker(title), threading.Event()

    def send(posted: Posted, shown: Progress) -> None:
        last = False
        while not last:
            last = ended.wait(SECONDS_BETWEEN_UPDATES)
            if (latest := ticker.latest) == shown:
                continue
            message = messages.progress(ticker.title, latest)
            try:
                slack.update(posted, message)
                shown = latest
            except SlackError:
                if last:
                    _send_afresh(slack, user, message)

    posted = slack.post(user, messages.progress(title, ticker.latest))
    sender = threading.Thread(target=send, args=(posted, ticker.latest), daemon=True)
    sender.start()
    try:
        yield ticker
    except Exception as error:
        ticker.say(f"That did not work. {error if isinstance(error, UserError) else ''}")
        raise
    finally:
        ended.set()
        sender.join()


def _send_afresh(slack: Messenger, user: str, outcome: Message) -> None:
    try:
        slack.post(user, outcome)
    except SlackError as error:
        log.error("%s could not be told how a command ended: %s", user, error.code)
