"""Who is who in Slack. One listing serves a thousand tutors, where looking each up would take twenty minutes."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from ...sheets.cells.findings import Finding
from ...sheets.cells.text import folded
from ...sheets.reading.roster import EMAIL, SLACK_ID, Person, Roster
from .messenger import Messenger, is_admin
from .recent import Recent

FRESH = timedelta(minutes=10)


class Member(NamedTuple):
    id: str
    name: str
    email: str
    zone: ZoneInfo | None
    is_admin: bool


@dataclass
class Directory:
    slack: Messenger
    now: Callable[[], datetime]
    _listing: Recent[Mapping[str, Member]] = field(default_factory=Recent)
    _seen: dict[str, tuple[Member, datetime]] = field(default_factory=dict)

    def member(self, user_id: str, fresh: bool) -> Member:
        if fresh or user_id not in self._seen or self.now() - self._seen[user_id][1] > FRESH:
            self._seen[user_id] = _member(self.slack.user(user_id)), self.now()
        return self._seen[user_id][0]

    def find(self, person: Person) -> Member | None:
        """By Slack ID if they have one, and else by email."""
        return self._listing.get(self._list, self.now, FRESH).get(person.slack_id or folded(person.email))

    def has(self, person: Person) -> bool:
        return self.find(person) is not None

    def unmatched(self, roster: Roster) -> list[Finding]:
        return [not_in_slack(person) for person in roster.active if person.email and not self.has(person)]

    def _list(self) -> Mapping[str, Member]:
        members = [_member(user) for user in self.slack.users() if not (user.get("deleted") or user.get("is_bot"))]
        self._seen |= {member.id: (member, self.now()) for member in members}
        return {key: member for member in members for key in (member.id, member.email) if key}


def not_in_slack(person: Person) -> Finding:
    if person.slack_id:
        return Finding("warning", person.row.place(SLACK_ID), f"Nobody in Slack has {person.name}'s ID. Correct it.")
    message = f"Nobody in Slack has {person.name}'s email. Correct it, or give their member ID in a Slack ID column."
    return Finding("warning", person.row.place(EMAIL), message)


def _member(user: Mapping[str, Any]) -> Member:
    zone = None
    with suppress(LookupError, ValueError):
        zone = ZoneInfo(user.get("tz") or "")
    name = user.get("real_name") or user.get("name") or user["id"]
    return Member(user["id"], name, folded(user.get("profile", {}).get("email") or ""), zone, is_admin(user))
