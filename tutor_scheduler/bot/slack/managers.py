"""Who manages, and the way to reach them."""

from dataclasses import dataclass, replace

from ...errors import UserError
from ...sheets.reading.settings import Settings
from ...solver.words import listed
from ..logs import log
from ..reports.files import Files
from .blocks import Message, context, escaped
from .directory import Directory, Member
from .messenger import Messenger, SlackError


class NoManagerError(UserError):
    def __init__(self) -> None:
        super().__init__("No manager was found in Slack. Check Managers in Settings.")


@dataclass
class Managers:
    slack: Messenger
    directory: Directory
    channel: str = ""
    emails: tuple[str, ...] = ()  # as last read; empty means the workspace's admins

    def follow(self, settings: Settings) -> None:
        """Takes the list from the settings that have just been read."""
        self.emails = settings.managers

    def include(self, member: Member) -> bool:
        return member.email in self.emails if self.emails else member.is_admin

    def may_see_failures(self, member: Member) -> bool:
        """Whether someone may be told why the workbook cannot be read, which can quote pay."""
        return member.email in self.emails or member.is_admin

    def refuse_others(self, member: Member) -> None:
        if not self.include(member):
            # An admin who is turned away may be looking at a typo, and is the one who can mend it.
            who = f" The list is: {listed(self.emails)}." if member.is_admin else ""
            raise UserError(
                f"Only managers may do that. They are listed under Managers in the workbook's Settings.{who}"
            )

    def tell(self, message: Message, files: Files | None = None) -> None:
        """Posts in their channel, else to each, else to the admins. Raises only if nobody could be reached."""
        if self.channel:
            try:
                self.slack.post(self.channel, message, files)
                return
            except SlackError as error:
                log.warning("MANAGERS_CHANNEL refused a message (%s), so it goes to the managers directly", error.code)
        found = {email: self.slack.user_by_email(email) for email in self.emails}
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
            raise failures[0] if failures else NoManagerError()
