"""The Messages tab: what each person was last told about each thing, so that a restart repeats and loses nothing."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ..cells.findings import Findings
from ..cells.table import Name, TabSpec
from ..cells.text import folded
from ..inputs.tutor_period_rows import row_times
from ..stores.changes import Change
from ..stores.workbook import Snapshot
from .runs import CLAIMED
from .tabs import RecordTab, Values, record_tab, stamp, stamped

ABOUT, TO, SAID, UNTIL = Name("About"), Name("To"), Name("Said"), Name("Kept until")
MESSAGES = TabSpec(Name("Messages"), (ABOUT, TO, SAID, UNTIL, CLAIMED))

Key = tuple[str, str]  # what a message is about, and who it is for


def key_of(about: str, to: str) -> Key:
    return about, folded(to)


class SentMessage(NamedTuple):
    about: str
    to: str
    said: str  # empty while the first message is still being sent
    until: datetime
    claimed: datetime | None = None  # when a process set out to tell them something newer


@dataclass(frozen=True)
class Messages:
    tab: RecordTab
    zone: ZoneInfo
    told: Mapping[Key, SentMessage]

    def get(self, about: str, to: str) -> SentMessage | None:
        return self.told.get(key_of(about, to))

    def said(self, about: str, to: str) -> str:
        return told.said if (told := self.get(about, to)) else ""

    def save(self, now: datetime, entries: Sequence[SentMessage]) -> list[Change]:
        """Saves the entries, and drops the rows that no longer matter."""
        kept = {key for key, told in self.told.items() if told.until > now} - {key_of(e.about, e.to) for e in entries}
        dropped = [row for row in self.tab if key_of(row.text(ABOUT), row.text(TO)) not in kept]
        return self.tab.edit([self._values(entry) for entry in entries if entry.said or entry.claimed], dropped)

    def _values(self, told: SentMessage) -> Values:
        until, claimed = stamp(told.until, self.zone), stamp(told.claimed, self.zone)
        return {ABOUT: told.about, TO: told.to, SAID: told.said, UNTIL: until, CLAIMED: claimed}


def read_messages(snapshot: Snapshot, zone: ZoneInfo) -> Messages:
    tab, told = record_tab(snapshot, MESSAGES, Findings()), {}
    for row in tab:
        with suppress(ValueError):  # the message is then sent again, and its row written afresh
            about, to, until = row.text(ABOUT), row.text(TO), row_times(row, zone, UNTIL)
            told[key_of(about, to)] = SentMessage(about, to, row.text(SAID), until, stamped(row, CLAIMED, zone))
    return Messages(tab, zone, told)
