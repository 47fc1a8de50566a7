"""One direct message that is kept up to date, no faster than Slack allows."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field

from ...errors import UserError
from ...solver.result import Progress
from . import messages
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
    """A failed update never stops the work. The last thing said is always sent."""
    ticker, ended = Ticker(title), threading.Event()

    def send(posted: Posted, shown: Progress) -> None:
        last = False
        while not last:
            last = ended.wait(SECONDS_BETWEEN_UPDATES)
            if ticker.latest != shown:
                with suppress(SlackError):
                    slack.update(posted, messages.progress(ticker.title, shown := ticker.latest))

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
