"""Who manages, and how to reach them."""

import threading
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from ...errors import UserError
from ...solver.words import listed
from ..logs import log
from ..planning.desk import Desk, Glance
from ..reports.files import Files
from .blocks import Message, context, escaped
from .messenger import Messenger, SlackError, is_admin

RECENT = timedelta(seconds=10)


@dataclass(frozen=True)
class Asker:
    id: str
    name: str
    is_manager: bool


@dataclass(frozen=True)
class _Recent:
    glance: Glance
    at: datetime
    writes: int


@dataclass
class Office:
    desk: Desk
    slack: Messenger
    schedule_channel: str
    managers_channel: str = ""
    command: str = "/schedule"
    managers: tuple[str, ...] = ()  # emails, as last read; empty means the workspace's admins
    _recent: _Recent | None = None
    _reading: threading.Lock = field(default_factory=threading.Lock)

    @property
    def channel_name(self) -> str:
        channel = self.schedule_channel
        return f"<#{channel}>" if channel.isupper() else f"#{channel.lstrip('#')}"

    def glance(self, fresh: bool = True) -> Glance:
        with self._reading:
            now, writes, recent = self.desk.now(), self.desk.writes, self._recent
            if fresh or recent is None or now - recent.at > RECENT or recent.writes != writes:
                recent = self._recent = _Recent(self.desk.glance(), now, writes)
                self.managers = recent.glance.settings.managers
            return recent.glance

    def identify(self, user_id: str, must_manage: bool) -> tuple[Asker, Glance]:
        """What anyone may ask is served from a recent read, so that a crowd cannot use up Google's quota."""
        user = self.slack.user(user_id)
        email = user.get("profile", {}).get("email", "").casefold()
        try:
            glance = self.glance(fresh=must_manage)
        except UserError:
            if email in self.managers or is_admin(user):
                raise
            raise UserError("The schedule's workbook cannot be read just now. Please tell a manager.") from None
        manages = email in self.managers if self.managers else is_admin(user)
        if must_manage and not manages:
            # An admin who is turned away may be looking at a typo, and is the one who can mend it.
            who = f" The list is: {listed(self.managers)}." * is_admin(user)
            raise UserError(
                f"Only managers may do that. They are listed under Managers in the workbook's Settings.{who}"
            )
        return Asker(user_id, user.get("real_name") or user.get("name") or user_id, manages), glance

    def tell_managers(self, message: Message, files: Files | None = None) -> None:
        """In their channel, else directly, else the admins. Raises only if nobody could be reached."""
        if self.managers_channel:
            try:
                self.slack.post(self.managers_channel, message, files)
                return
            except SlackError as error:
                log.warning("MANAGERS_CHANNEL refused a message (%s), so it goes to the managers directly", error.code)
        found = {email: self.slack.user_by_email(email) for email in self.managers}
        if unknown := [email for email, user in found.items() if user is None]:
            note = f"No Slack user has the email {listed(unknown)}. Correct Managers in the workbook's Settings."
            message = replace(message, blocks=[*message.blocks, context(escaped(note, 300))])
        people = list(filter(None, found.values())) or self.slack.admins()
        failures = []
        for user in people:
            try:
                self.slack.post(user, message, files)
            except SlackError as error:
                log.warning("A manager could not be reached: %s", error.code)
                failures.append(error)
        if len(failures) == len(people):
            raise failures[0] if failures else UserError("No manager was found in Slack. Check Managers in Settings.")
