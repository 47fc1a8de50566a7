"""The Buttons tab: the messages in Slack whose buttons will have to be taken away.

Slack redraws a message only from all of its blocks, and the bot may not read them back, so each row keeps a copy.
"""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from ...solver.calendar import WEEK
from ..cells.findings import Findings
from ..cells.table import Name, TabSpec
from ..inputs.tutor_period_rows import row_times
from ..stores.changes import Change
from ..stores.workbook import Snapshot
from .messages import UNTIL
from .tabs import RecordTab, Values, record_tab, stamp

PLACE, CONTENT = Name("Slack message"), Name("Content")
BUTTONS = TabSpec(Name("Buttons"), (PLACE, UNTIL, CONTENT))
KEPT = 53 * WEEK  # if its buttons still apply even then, or their feature was removed


@dataclass(frozen=True)
class ButtonMessages:
    tab: RecordTab
    zone: ZoneInfo
    contents: Mapping[str, Any]  # by where each message is
    kept_until: Mapping[str, datetime]

    def save(self, now: datetime, news: Mapping[str, Any]) -> list[Change]:
        """Adds or replaces messages, and removes those given as None, the very old and the unreadable."""
        changed = {place: content for place, content in news.items() if content != self.contents.get(place)}
        if not changed:
            return []
        kept = {place for place, until in self.kept_until.items() if until > now} - changed.keys()
        added: list[Values] = [
            {PLACE: place, UNTIL: stamp(now + KEPT, self.zone), CONTENT: json.dumps(content)}
            for place, content in changed.items()
            if content
        ]
        return self.tab.edit(added, [row for row in self.tab if row.text(PLACE) not in kept])


def read_buttons(snapshot: Snapshot, zone: ZoneInfo) -> ButtonMessages:
    tab, contents, kept_until = record_tab(snapshot, BUTTONS, Findings()), {}, {}
    for row in tab:
        with suppress(ValueError):  # the buttons then stay, and say what happened when they are pressed
            place = row.text(PLACE)
            contents[place], kept_until[place] = json.loads(row.text(CONTENT)), row_times(row, zone, UNTIL)
    return ButtonMessages(tab, zone, contents, kept_until)
