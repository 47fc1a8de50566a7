"""Starts, replaces and ends a tutor's subscription."""

from ....sheets.record.subscriptions import SUBSCRIPTIONS, Subscription, Subscriptions, read_subscriptions
from ....sheets.stores.workbook import Snapshot
from ...workflow.services import Services, SheetError


def subscribe(services: Services, new: Subscription, name: str, *, replacing: str = "") -> Subscription:
    """Records a subscription, and gives the one in force.

    An earlier one stays unless its ID is the one that the caller is `replacing`, so a double press makes one address.
    """
    snapshot, subscriptions = _read(services)
    if (current := subscriptions.by_account.get(new.account)) and current.address_id != replacing:
        return current
    services.write(snapshot, subscriptions.save(new, name))
    return new


def unsubscribe(services: Services, account: str) -> None:
    snapshot, subscriptions = _read(services)
    if changes := subscriptions.remove(account):
        services.write(snapshot, changes)


def _read(services: Services) -> tuple[Snapshot, Subscriptions]:
    snapshot = services.workbook.read(SUBSCRIPTIONS.tab.matches)
    subscriptions = read_subscriptions(snapshot)
    if subscriptions.tab.fault:
        raise SheetError([subscriptions.tab.fault])
    return snapshot, subscriptions
