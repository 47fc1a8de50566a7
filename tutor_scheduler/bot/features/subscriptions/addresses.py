"""Makes and recognises calendar addresses.

An address is a random ID, which the workbook holds, and a secret, which it does not. The secret is derived from the ID
with a key that only the bot has, so a tutor can be shown their address again. The workbook holds its hash, so the
address goes on working if that key is changed.
"""

import hmac
import re
import secrets
from dataclasses import dataclass, field
from hashlib import sha256

from ....sheets.record.subscriptions import Subscription

# Anything may come before it, since a proxy may leave the path of PUBLIC_URL on.
PATH = re.compile(r"/calendar/(?P<id>\w+)-(?P<secret>\w+)\.ics$", re.ASCII)
SECRET_DIGITS = 40  # hexadecimal, so 160 bits


@dataclass(frozen=True)
class Addresses:
    public_url: str
    key: str = field(repr=False)

    def new(self, account: str) -> Subscription:
        address_id = f"a{secrets.token_hex(8)}"  # the letter keeps a spreadsheet from reading it as a number
        return Subscription(account, address_id, _fingerprint(account, self._secret(account, address_id)))

    def url(self, subscription: Subscription) -> str | None:
        """Gives a subscription's address, or None if it was made with another key."""
        secret = self._secret(subscription.account, subscription.address_id)
        if not is_secret_of(subscription, secret):
            return None
        return f"{self.public_url}/calendar/{subscription.address_id}-{secret}.ics"

    def _secret(self, account: str, address_id: str) -> str:
        message = f"calendar {account} {address_id}"
        return hmac.new(self.key.encode(), message.encode(), sha256).hexdigest()[:SECRET_DIGITS]


def is_secret_of(subscription: Subscription, secret: str) -> bool:
    expected = _fingerprint(subscription.account, secret)
    return hmac.compare_digest(subscription.fingerprint.encode(), expected.encode())


def _fingerprint(account: str, secret: str) -> str:
    """Hashes a secret with its owner, so that no slip in the tab can point an address at someone else's shifts."""
    return "f" + sha256(f"{account} {secret}".encode()).hexdigest()
