"""Who is who in Slack. One listing serves a thousand tutors, where looking each up would take twenty minutes."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from ...sheets.cells.findings import Finding
from ...sheets.cells.text import folded
from ...sheets.inputs.tutor_columns import EMAIL, NAME
from ...sheets.inputs.tutors import SLACK_ID, Person, Roster
from .client import SlackClient, is_active
from .errors import SlackError
from .timed_cache import TimedCache

FRESH = timedelta(minutes=10)
# People from other workspaces cost a call each, so one who was found is remembered for longer.
VISITORS_FRESH = timedelta(hours=12)


class Member(NamedTuple):
    id: str
    name: str
    email: str
    zone: ZoneInfo | None
    is_admin: bool


@dataclass
class Directory:
    slack: SlackClient
    now: Callable[[], datetime]
    _listing: TimedCache[Mapping[str, Member | None]] = field(default_factory=TimedCache)
    _seen: dict[str, tuple[Member, datetime]] = field(default_factory=dict)
    _visitors: dict[str, tuple[Member | None, datetime]] = field(default_factory=dict)  # and when to ask again

    def member(self, user_id: str, *, fresh: bool) -> Member:
        if fresh or user_id not in self._seen or self.now() - self._seen[user_id][1] > FRESH:
            self._seen[user_id] = self._member(self.slack.user(user_id)), self.now()
        return self._seen[user_id][0]

    def find(self, person: Person) -> Member | None:
        """Gives the active account of a tutor: by Slack ID if they have one, and else by email."""
        if self._is_unlisted(person):
            return self._visitor(person.slack_id)
        return self._listed().get(person.slack_id or folded(person.email))

    def account(self, user_id: str) -> Member | None:
        """Gives an account if it is active, even one from another workspace or newer than the listing."""
        listed = self._listed()
        return listed[user_id] if user_id in listed else self._visitor(user_id)

    def has(self, person: Person) -> bool:
        return self.find(person) is not None

    def is_visitor(self, person: Person) -> bool:
        """Says whether a tutor is from another workspace, and so can press buttons but cannot type commands."""
        return self._is_unlisted(person) and self.has(person)

    def unmatched(self, roster: Roster) -> list[Finding]:
        """Gives a warning for each active tutor who is not in Slack."""
        return [not_in_slack(person) for person in roster.active if person.key and not self.has(person)]

    def _is_unlisted(self, person: Person) -> bool:
        return bool(person.slack_id) and person.slack_id not in self._listed()

    def _listed(self) -> Mapping[str, Member | None]:
        return self._listing.get(self._list, self.now, FRESH)

    def _list(self) -> Mapping[str, Member | None]:
        """Lists the workspace by ID and by email. The ID of an account that is not active gives None."""
        users = list(self.slack.users())
        members = [self._member(user) for user in users if is_active(user)]
        self._seen |= {member.id: (member, self.now()) for member in members}
        active = {key: member for member in members for key in (member.id, member.email) if key}
        return dict.fromkeys(user["id"] for user in users) | active

    def _visitor(self, user_id: str) -> Member | None:
        """Finds someone from another workspace, whom the listing leaves out."""
        if user_id not in self._visitors or self.now() >= self._visitors[user_id][1]:
            member = self._look_up(user_id)
            self._visitors[user_id] = member, self.now() + (VISITORS_FRESH if member else FRESH)
        return self._visitors[user_id][0]

    def _look_up(self, user_id: str) -> Member | None:
        try:
            user = self.slack.user(user_id)
        except SlackError as error:
            if not error.is_about_one_person:
                raise
            return None
        return self._member(user) if is_active(user) else None

    def _member(self, user: Mapping[str, Any]) -> Member:
        zone, profile = None, user.get("profile") or {}
        with suppress(LookupError, ValueError):
            zone = ZoneInfo(user.get("tz") or "")
        name = user.get("real_name") or profile.get("real_name") or user.get("name") or user["id"]
        return Member(user["id"], name, folded(profile.get("email") or ""), zone, self.slack.is_admin(user))


def not_in_slack(person: Person) -> Finding:
    inactive = "An account does not count if it is deactivated, or its invitation has not been accepted."
    if person.slack_id:
        message = f"Nobody in Slack has {person.name}'s ID. Correct it. {inactive}"
        return Finding("warning", person.row.place(SLACK_ID), message)
    if not person.email:
        message = f"{person.name} has no email, and so cannot be messaged. Give them an Email or a Slack ID in Tutors."
        return Finding("warning", person.row.place(NAME), message)
    message = f"Nobody in Slack has {person.name}'s email. Correct it, or give their member ID in a Slack ID column."
    return Finding("warning", person.row.place(EMAIL), f"{message} {inactive}")
