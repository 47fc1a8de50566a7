"""What every feature of the bot works with: recent reads of the workbook, who is asking, and the way to managers."""

import threading
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property

from ...errors import UserError
from ...sheets.cells.findings import Findings
from ...sheets.inputs.settings_tab import read_settings
from ...sheets.read_week import Reading, read_week
from ...sheets.stores.workbook import Snapshot
from ..planning.batches import Batches
from ..planning.board import Board, board_of, is_board_or_week_tab, is_board_tab
from ..planning.desk import Desk, Glance, glance_at, is_glance_tab
from ..planning.weeks import fixed
from ..reports.files import Files
from .blocks import Message
from .directory import Directory, Member
from .managers import Managers
from .messenger import Messenger
from .recent import Recent

RECENT = timedelta(seconds=15)
UNUSABLE = "The schedule's workbook cannot be used just now. Please try again later, or tell a manager."


@dataclass
class Office:
    desk: Desk
    slack: Messenger
    schedule_channel: str
    managers_channel: str = ""
    command: str = "/schedule"
    news: threading.Event = field(default_factory=threading.Event)  # set when there may be something to tell tutors
    batches: Batches = field(init=False)
    _board: Board | None = None
    _parsing: threading.Lock = field(default_factory=threading.Lock)
    _readings: Recent[Reading] = field(default_factory=Recent)

    def __post_init__(self) -> None:
        self.batches = Batches(self.desk)

    @cached_property
    def directory(self) -> Directory:
        return Directory(self.slack, self.desk.now)

    @cached_property
    def managers(self) -> Managers:
        return Managers(self.slack, self.directory, self.managers_channel)

    @property
    def channel_name(self) -> str:
        channel = self.schedule_channel
        return f"<#{channel}>" if channel.isupper() else f"#{channel.lstrip('#')}"

    def glance(self) -> Glance:
        snapshot = self.desk.workbook.read(is_glance_tab)
        self._learn_managers(snapshot)
        return glance_at(snapshot)

    def board(self, age: timedelta = RECENT) -> Board:
        """Gives the board as it was read within `age`, with the bot's own changes since."""
        snapshot = self.desk.shared.read(is_board_tab, age)
        with self._parsing:
            if self._board is None or self._board.glance.snapshot is not snapshot:
                self._learn_managers(snapshot)
                self._board = board_of(snapshot, self.desk.now())
            return self._board

    def fresh_board(self) -> Board:
        return self.board(timedelta(0))

    def reading(self, monday: date, age: timedelta = RECENT) -> Reading:
        """Gives a week as it was understood within `age`, and since the bot last changed the schedule."""
        desk = self.desk

        def read() -> Reading:
            snapshot = desk.shared.read(is_board_or_week_tab, RECENT)
            return read_week(desk.workbook, desk.opener, fixed(monday), desk.now(), again=snapshot)

        return self._readings.get(read, desk.now, age, lambda: desk.writes, monday)

    def manages(self, member: Member) -> bool:
        return self.managers.include(member)

    def identify(self, user_id: str, must_manage: bool) -> tuple[Member, Glance]:
        """What anyone may ask is served from recent reads, so that a crowd cannot use up a quota."""
        member = self.directory.member(user_id, fresh=must_manage)
        try:
            glance = self.glance() if must_manage else self.board().glance
        except UserError:
            if self.managers.may_see_failures(member):
                raise
            raise UserError(UNUSABLE) from None
        if must_manage:
            self.managers.refuse_others(member)
        return member, glance

    def _learn_managers(self, snapshot: Snapshot) -> None:
        """Reads who manages before anything else, since they must hear if the rest cannot be read."""
        self.managers.follow(read_settings(snapshot, Findings()).settings())

    def tell_managers(self, message: Message, files: Files | None = None) -> None:
        self.managers.tell(message, files)
