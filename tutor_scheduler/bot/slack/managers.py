"""Who manages, and the way to reach them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

from ...errors import UserError
from ...sheets.inputs.settings import Settings
from ...solver.english import listed
from ..logs import log
from ..reports.attachments import Files
from .blocks import Message, text_message
from .client import SlackClient
from .directory import Directory, Member
from .errors import SlackError
from .timed_cache import TimedCache

LOOKUPS_FRESH = timedelta(seconds=30)  # so that a burst of messages or commands shares one lookup of each manager
CORRECT_THE_LIST = "Correct Managers in the workbook's Settings."


class NoManagerError(UserError):
    def __init__(self) -> None:
        super().__init__("No manager was found in Slack. Check Managers in Settings.")


@dataclass
class Managers:
    slack: SlackClient
    directory: Directory
    channel: str = ""
    emails: tuple[str, ...] = ()  # as last read; empty means the workspace's admins
    outage: str = ""  # said under every message while commands and buttons cannot reach the bot
    _channel_id: str = ""  # once it is known, since finding a channel by name means listing them all
    _lookups: TimedCache[Mapping[str, str | None]] = field(default_factory=TimedCache)
    _admins_warned: bool = False  # that no manager can be written to

    def follow(self, settings: Settings) -> None:
        """Takes the list from the settings that have just been read."""
        self.emails = settings.managers

    def include(self, member: Member) -> bool:
        """Says whether someone manages. The admins do if nobody is listed, or nobody listed is active in Slack."""
        return member.email in self.emails or (member.is_admin and not any(self._accounts().values()))

    def may_see_failures(self, member: Member) -> bool:
        """Says whether someone may be told why the workbook cannot be read, which can quote pay."""
        return member.email in self.emails or member.is_admin

    def refuse_others(self, member: Member) -> None:
        if not self.include(member):
            # An admin who is turned away may be looking at a typo, and is the one who can mend it.
            who = f" The list is: {listed(self.emails)}." if member.is_admin else ""
            raise UserError(
                f"Only managers may do that. They are listed under Managers in the workbook's Settings.{who}"
            )

    def tell(self, message: Message, files: Files | None = None) -> None:
        """Posts in their channel, or else to each, with the reason for any detour. Raises if nobody was reached."""
        if not self.channel:
            self._tell_each(message, files)
            return
        missing = self._known_missing()
        note = f"{self.outage} {no_account(missing)}".strip() if missing else self.outage
        try:
            self.slack.post(self._private_channel(), message.with_note(note), files)
        except UserError as error:
            log.warning("MANAGERS_CHANNEL was not used, so a message goes to the managers directly: %s", error)
            self._tell_each(message, files, f"This came to you directly, and not to MANAGERS_CHANNEL. {error}")
            return
        if missing and set(missing) == set(self.emails):  # the admins stand in, and may not be in the channel
            try:
                self._tell_each(message, files)
            except UserError as error:
                log.warning("A message went to MANAGERS_CHANNEL alone: %s", error)

    def _known_missing(self) -> list[str]:
        """Gives the listed emails that have no active account. A failed lookup must not hold up a channel's post."""
        try:
            return [email for email, user in self._accounts().items() if user is None]
        except SlackError as error:
            log.warning("The managers could not be looked up: %s", error.code)
            return []

    def _accounts(self) -> Mapping[str, str | None]:
        """Gives the Slack ID for each listed email, or None if no active account has it."""
        emails = self.emails

        def look_up() -> Mapping[str, str | None]:
            return {email: self.slack.user_by_email(email) for email in emails}

        return self._lookups.get(look_up, self.directory.now, LOOKUPS_FRESH, key=emails)

    def _private_channel(self) -> str:
        """Gives the channel's ID. It is checked before every message, since it can be opened up at any time."""
        known, self._channel_id = self._channel_id, ""  # if it has gone, its name may now be another's
        found = self.slack.channel_info(known or self.channel)
        self._channel_id = str(found["id"])
        refuse_open_channel(found)
        return self._channel_id

    def _tell_each(self, message: Message, files: Files | None, detour: str = "") -> None:
        accounts = self._accounts()
        readers = {user: email for email, user in accounts.items() if user}
        notes = [self.outage, detour]
        if missing := [email for email, user in accounts.items() if user is None]:
            if not readers:
                notes.append("No listed manager is active in Slack, so you and the other admins stand in.")
            notes.append(no_account(missing))
        readers = readers or dict.fromkeys(self.slack.admins(), "an admin")
        if not readers:
            raise NoManagerError

        failures = self._post_to_each([*readers], message.with_note(" ".join(filter(None, notes))), files)
        if reached := [user for user in readers if user not in failures]:
            self._admins_warned = False
            for user, error in failures.items():
                notice = f"I could not send the message above to {readers[user]}, so please pass it on. {error}"
                self._post_to_each(reached, text_message(notice))
            return
        error = next(iter(failures.values()))
        if any(accounts.values()) and error.is_about_one_person:
            self._warn_admins(error, but=[*readers])
        raise error

    def _post_to_each(
        self, users: Sequence[str], message: Message, files: Files | None = None
    ) -> dict[str, SlackError]:
        """Sends a direct message to each user, and gives the error for each who did not get it."""
        failures = {}
        for user in users:
            try:
                self.slack.post(user, message, files)
            except SlackError as error:
                log.warning("%s could not be sent a message for managers: %s", user, error.code)
                failures[user] = error
        return failures

    def _warn_admins(self, error: SlackError, but: Sequence[str]) -> None:
        """Tells the admins, once, that no manager can be written to. They are not shown what the message said."""
        if not self._admins_warned:
            admins = [admin for admin in self.slack.admins() if admin not in but]
            notice = f"I could not send a message to any manager ({listed(self.emails)}). Please tell them. {error}"
            self._admins_warned = len(self._post_to_each(admins, text_message(notice))) < len(admins)


def no_account(emails: Sequence[str]) -> str:
    return f"No Slack user has the email {listed(emails)}, or they are deactivated or only invited. {CORRECT_THE_LIST}"


def refuse_open_channel(channel: Mapping[str, Any]) -> None:
    """Raises unless costs may be shown in the channel: it must be private, and this organisation's alone."""
    name = f"#{channel['name']}"
    if channel.get("is_ext_shared") or channel.get("is_pending_ext_shared"):
        raise UserError(
            f"{name} is shared with another organisation, which would see costs. Use a channel that is not."
        )
    if not channel.get("is_private"):
        raise UserError(f"{name} is public, so tutors could see costs there. Make it private, or use one that is.")
