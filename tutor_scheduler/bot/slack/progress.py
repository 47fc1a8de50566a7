"""Shows a command's progress in one direct message, which is updated no faster than Slack allows."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from ...errors import UserError
from ...solver.result import Progress
from ..logs import log
from ..reports.schedule_reports import attempt_lines
from .blocks import Message, section
from .client import Posted, SlackClient
from .errors import SlackError
from .escaping import escaped

SECONDS_BETWEEN_UPDATES = 1.5
ON_IT, WAITING_FOR_SOLVER = "On it.", "Waiting for the solver"


@dataclass
class ProgressMessage:
    title: str
    latest: Progress = field(default_factory=lambda: Progress((), "Reading the workbook"))

    def update(self, latest: Progress) -> None:
        self.latest = latest

    def say(self, text: str) -> None:
        self.latest = Progress(self.latest.attempts, text)


@contextmanager
def showing_progress(slack: SlackClient, user: str, title: str) -> Iterator[ProgressMessage]:
    """Shows progress while the work runs. A failed update never stops it, and the last thing said is always sent."""
    progress, ended = ProgressMessage(title), threading.Event()

    def send(posted: Posted, shown: Progress) -> None:
        last = False
        while not last:
            last = ended.wait(SECONDS_BETWEEN_UPDATES)
            if (latest := progress.latest) == shown:
                continue
            message = _message(progress.title, latest)
            try:
                slack.update(posted, message)
                shown = latest
            except SlackError:
                if last:
                    _send_afresh(slack, user, message)

    posted = slack.post(user, _message(title, progress.latest))
    updater = threading.Thread(target=send, args=(posted, progress.latest), daemon=True)
    updater.start()
    try:
        yield progress
    except Exception as error:
        progress.say(f"That did not work. {error if isinstance(error, UserError) else ''}")
        raise
    finally:
        ended.set()
        updater.join()


def _send_afresh(slack: SlackClient, user: str, outcome: Message) -> None:
    try:
        slack.post(user, outcome)
    except SlackError as error:
        log.error("%s could not be told how a command ended: %s", user, error.code)


def _message(title: str, update: Progress) -> Message:
    lines = [f"*{escaped(title)}*", *attempt_lines(update.attempts)[-15:], escaped(update.doing, 1500)]
    return Message(escaped(f"{title}: {update.doing}"), [section("\n".join(lines))])
