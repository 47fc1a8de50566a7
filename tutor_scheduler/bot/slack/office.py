"""What every feature of the bot works with: recent reads of the workbook, who is asking, and the way to managers."""

import threading
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property

from ...errors import UserError
from ...sheets.reading.assemble import Reading
from ...solver.words import listed
from ..logs import log
from ..planning.board import Board, read_board
from ..planning.desk import Desk, Glance
from ..planning.weeks import fixed
from ..reports.files import Files
from .blocks import Message, context, escaped
from .directory import Directory, Member
from .messenger import Messenger, SlackError
from .recent import Recent

RECENT = timedelta(seconds=15)
UNUSABLE = "The schedule's workbook cannot be used just now. Please try again later, or tell a manager."


class NoManagerError(UserError):
    def __init__(self) -> None:
        super().__init__("No manager was found in Slack. Check Managers in Settings.")


@dataclass
class Office:
    desk: Desk
    slack: Messenger
    schedule_channel: str
    managers_channel: str = ""
    command: str = "/schedule"
    managers: tuple[str, ...] = ()  # emails, as last read; empty means the workspace's admins
    news: threading.Event = field(default_factory=threading.Event)  # set when there may be something to tell tutors
    _board: Recent[Board] = field(default_factory=Recent)
    _readings: Recent[Reading] = field(default_factory=Recent)

    @cached_property
    def directory(self) -> Directory:
        return Directory(self.slack, self.desk.now)

    @property
    def channel_name(self) -> str:
        channel = self.schedule_channel
        return f"<#{channel}>" if channel.isupper() else f"#{channel.lstrip('#')}"

    def glance(self) -> Glance:
        glance = self.desk.glance()
        self.managers = glance.settings.managers
        return glance

    def board(self, age: timedelta = RECENT) -> Board:
        """As it was read within `age`, and since the bot's own last change."""
        board = self._board.get(lambda: read_board(self.desk), self.desk.now, age, lambda: self.desk.writes)
        self.managers = board.glance.settings.managers
        return board

    def fresh_board(self) -> Board:
        return self.board(timedelta(0))

    def reading(self, monday: date, age: timedelta = RECENT) -> Reading:
        desk = self.desk
        return self._readings.get(lambda: desk.read(fixed(monday)), desk.now, age, lambda: desk.writes, monday)

    def manages(self, member: Member) -> bool:
        return member.email in self.managers if self.managers else member.is_admin

    def identify(self, user_id: str, must_manage: bool) -> tuple[Member, Glance]:
        """What anyone may ask is served from recent reads, so that a crowd cannot use up a quota."""
        member = self.directory.member(user_id, fresh=must_manage)
        try:
            glance = self.glance() if must_manage else self.board().glance
        except UserError:
            if member.email in self.managers or member.is_admin:
                raise
            raise UserError(UNUSABLE) from None
        if must_manage and not self.manages(member):
            # An admin who is turned away may be looking at a typo, and is the one who can mend it.
            who = f" The list is: {listed(self.managers)}." * member.is_admin
            raise UserError(
                f"Only managers may do that. They are listed under Managers in the workbook's Settings.{who}"
            )
        return member, glance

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
            raise failures[0] if failures else NoManagerError()
