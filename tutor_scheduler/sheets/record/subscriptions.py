"""The Subscriptions tab: who has a calendar address. It holds enough to recognise one, and too little to make one."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ..cells.findings import Findings
from ..cells.table import Name, TabSpec
from ..stores.changes import Change
from ..stores.workbook import Snapshot
from .shifts import NAME
from .tabs import RecordTab, Values, record_tab

ACCOUNT, ADDRESS_ID, FINGERPRINT = Name("Slack ID"), Name("Address ID"), Name("Fingerprint")
SUBSCRIPTIONS = TabSpec(Name("Subscriptions"), (ACCOUNT, ADDRESS_ID, FINGERPRINT), (NAME,))


class Subscription(NamedTuple):
    account: str  # in Slack, so that it outlives a change of email and does not pass to whoever next has that email
    address_id: str
    fingerprint: str


@dataclass(frozen=True)
class Subscriptions:
    tab: RecordTab
    by_account: Mapping[str, Subscription]

    def save(self, subscription: Subscription, name: str) -> list[Change]:
        """Adds a subscription, in the place of any that the account had."""
        account, address_id, fingerprint = subscription
        values: Values = {ACCOUNT: account, ADDRESS_ID: address_id, FINGERPRINT: fingerprint, NAME: name}
        return self.tab.edit([values], [row for row in self.tab if row.text(ACCOUNT) == account])

    def remove(self, account: str) -> list[Change]:
        self.tab.check_sound()
        rows = [row for row in self.tab if row.text(ACCOUNT) == account]
        return self.tab.edit([], rows) if rows else []


def read_subscriptions(snapshot: Snapshot) -> Subscriptions:
    tab = record_tab(snapshot, SUBSCRIPTIONS, Findings())
    found = (Subscription(row.text(ACCOUNT), row.text(ADDRESS_ID), row.text(FINGERPRINT)) for row in tab)
    return Subscriptions(tab, {each.account: each for each in found if all(each)})
