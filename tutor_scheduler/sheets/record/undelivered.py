"""The Undelivered tab: the messages that Slack has not taken, and whether the managers have heard of each."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ...solver.calendar import WEEK
from ..cells.findings import Findings
from ..cells.table import Name, TabSpec
from ..inputs.tutor_period_rows import row_times
from ..stores.changes import Change
from ..stores.workbook import Snapshot
from .messages import ABOUT, TO, Key, key_of
from .tabs import RecordTab, Values, record_tab, stamp, stamped

MESSAGE, REASON, SINCE = Name("Message"), Name("Reason"), Name("Since")
REPORTED, VERSION = Name("Managers told"), Name("Version")
UNDELIVERED = TabSpec(Name("Undelivered"), (TO, MESSAGE, REASON, SINCE, REPORTED, ABOUT, VERSION))
KEPT = 2 * WEEK  # after the managers were told


class Failure(NamedTuple):
    about: str
    to: str
    version: str  # of the message, so that a later one about the same thing is reported afresh
    message: str  # as managers are shown it
    reason: str
    since: datetime
    reported: datetime | None = None

    @property
    def key(self) -> Key:
        return key_of(self.about, self.to)


@dataclass(frozen=True)
class Undelivered:
    tab: RecordTab
    zone: ZoneInfo
    failures: Mapping[Key, Failure]

    def save(self, now: datetime, news: Mapping[Key, Failure | None]) -> list[Change]:
        """Adds or replaces failures, and removes those given as None and those reported long ago."""
        changed = {key: failure for key, failure in news.items() if failure != self.failures.get(key)}
        old = {key for key, failure in self.failures.items() if failure.reported and failure.reported + KEPT < now}
        dropped = [row for row in self.tab if key_of(row.text(ABOUT), row.text(TO)) in old | changed.keys()]
        added = [self._values(failure) for failure in changed.values() if failure]
        return self.tab.edit(added, dropped) if added or dropped else []

    def _values(self, failure: Failure) -> Values:
        return {
            TO: failure.to,
            MESSAGE: failure.message,
            REASON: failure.reason,
            SINCE: stamp(failure.since, self.zone),
            REPORTED: stamp(failure.reported, self.zone),
            ABOUT: failure.about,
            VERSION: failure.version,
        }


def read_undelivered(snapshot: Snapshot, zone: ZoneInfo) -> Undelivered:
    tab, failures = record_tab(snapshot, UNDELIVERED, Findings()), {}
    for row in tab:
        with suppress(ValueError):  # if the message fails again, its row is written afresh
            about, to, version, message, reason = map(row.text, (ABOUT, TO, VERSION, MESSAGE, REASON))
            since, reported = row_times(row, zone, SINCE), stamped(row, REPORTED, zone)
            failures[key_of(about, to)] = Failure(about, to, version, message, reason, since, reported)
    return Undelivered(tab, zone, failures)
