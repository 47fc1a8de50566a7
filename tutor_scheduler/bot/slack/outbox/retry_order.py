"""The order in which letters are tried, so that one that always fails holds up no other."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import NamedTuple

from ....sheets.record.messages import Key
from .notification import Notification

GAP = timedelta(seconds=30)  # between two tries of one letter


class Tries(NamedTuple):
    failed: int
    last: datetime


@dataclass
class RetryOrder:
    """This is not stored: after a restart, every letter that is still due is simply tried at once."""

    _tries: dict[Key, Tries] = field(default_factory=dict)

    def has_failed(self, notification: Notification) -> bool:
        return notification.key in self._tries

    def note_failure(self, notification: Notification, now: datetime) -> None:
        earlier = self._tries[notification.key].failed if self.has_failed(notification) else 0
        self._tries[notification.key] = Tries(earlier + 1, now)

    def keep_only(self, notifications: Sequence[Notification]) -> None:
        self._tries = {
            notification.key: self._tries[notification.key]
            for notification in notifications
            if self.has_failed(notification)
        }

    def next_batch(self, notifications: Sequence[Notification], now: datetime, size: int) -> list[Notification]:
        """Gives new letters first, but leaves a third of the batch for those that have failed least often."""
        new = [notification for notification in notifications if not self.has_failed(notification)]
        again = [
            notification
            for notification in notifications
            if self.has_failed(notification) and now >= self._tries[notification.key].last + GAP
        ]
        again.sort(key=lambda notification: self._tries[notification.key])
        places_for_new = size - min(len(again), size // 3)
        return [*new[:places_for_new], *again][:size]
