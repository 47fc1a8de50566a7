"""The order in which notifications are tried, so that one that always fails holds up no other."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import NamedTuple

from ....sheets.record.messages import Key
from .notification import Notification

RETRY_GAP = timedelta(seconds=30)  # between two tries of one notification


class Tries(NamedTuple):
    failed: int
    last: datetime


@dataclass
class RetryOrder:
    """The failures so far. They are not stored: after a restart, all that is still due is tried at once."""

    _tries: dict[Key, Tries] = field(default_factory=dict)

    def has_failed(self, notification: Notification) -> bool:
        return notification.key in self._tries

    def note_failure(self, notification: Notification, now: datetime) -> None:
        earlier = self._tries[notification.key].failed if self.has_failed(notification) else 0
        self._tries[notification.key] = Tries(earlier + 1, now)

    def keep_only(self, notifications: Sequence[Notification]) -> None:
        self._tries = {each.key: self._tries[each.key] for each in notifications if self.has_failed(each)}

    def next_batch(self, notifications: Sequence[Notification], now: datetime, size: int) -> list[Notification]:
        """Gives new notifications first, but leaves a third of the batch for those that have failed least often."""
        new = [each for each in notifications if not self.has_failed(each)]
        again = [
            each for each in notifications if self.has_failed(each) and now >= self._tries[each.key].last + RETRY_GAP
        ]
        again.sort(key=lambda notification: self._tries[notification.key])
        places_for_new = size - min(len(again), size // 3)
        return [*new[:places_for_new], *again][:size]
