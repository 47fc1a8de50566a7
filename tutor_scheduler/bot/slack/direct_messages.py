"""Picks out, from Slack's `message` events, what a person has newly written to the bot."""

import re
import threading
from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .wording import from_slack

# The other subtypes are edits, deletions, bots' posts and notices.
WRITTEN_BY_A_PERSON = (None, "file_share", "me_message", "thread_broadcast")
MESSAGES_REMEMBERED = 5000  # Slack tries again for about five minutes


@dataclass
class DirectMessages:
    _answered: deque[tuple[str, str]] = field(default_factory=lambda: deque(maxlen=MESSAGES_REMEMBERED))
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def text_to_answer(self, event: Mapping[str, Any]) -> str | None:
        """Gives a message's text the first time that it arrives, and None for any other event.

        A retry is known by the message and not by its retry number, since the first try may never have come.
        """
        is_by_a_person = event.get("subtype") in WRITTEN_BY_A_PERSON and "user" in event and not event.get("bot_id")
        if event.get("channel_type") != "im" or not is_by_a_person:
            return None
        with self._lock:
            if (message := (event["channel"], event["ts"])) in self._answered:
                return None
            self._answered.append(message)
        # In a thread, Slack sends a slash command as plain text. People also begin with the bot's name.
        return re.sub(r"^\s*(?:/[\w-]+|@\w+:?)", "", from_slack(event.get("text") or ""))
