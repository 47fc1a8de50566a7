"""Sends what is due, on a thread of its own and no faster than Slack allows.

A batch is claimed in the Messages tab, sent, and then noted there. So two processes share the work, and a crash can
repeat one batch but never lose it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from itertools import chain, islice

from ...sheets.record.messages import MESSAGES, Told, read_messages
from ...solver.words import listed
from ..alarm import Alarm
from ..logs import log
from ..planning import covering
from ..planning.board import Board
from ..planning.desk import until_written
from ..planning.timetable import LEASE
from ..slack.blocks import plain
from ..slack.managers import NoManagerError
from ..slack.messenger import SlackError
from ..slack.office import Office
from ..tutors.wording import zone_of
from . import cover, reminders, weeks
from .letters import Facts, Letter

# The most urgent first.
KINDS = (cover.letters, reminders.before_shifts, weeks.letters, reminders.for_availability)
BATCH = 30
SECONDS_BETWEEN = 0.75  # 80 files a minute, of the 100 that Slack allows
SECONDS_IDLE = 60
BOARD_AGE, READING_AGE = timedelta(minutes=3), timedelta(minutes=30)  # unless the bot itself has written since


@dataclass
class Courier:
    office: Office
    pause: Callable[[float], bool]  # waits some seconds, and says whether the process is stopping
    alarm: Alarm = field(default_factory=lambda: Alarm("Messages to tutors are held up"))
    _unnoted: list[Told] = field(default_factory=list)  # of a batch that has ended
    _claimed_on: Board | None = None  # a read serves one claim, which outdates it or finds it outdated

    def serve(self) -> None:
        while not self.pause(1):
            self.office.news.clear()
            self.deliver()
            if not self.pause(0):
                self.office.news.wait(SECONDS_IDLE)

    def deliver(self) -> None:
        """Until nothing is due."""
        with self.alarm.watching(self.office):
            self._note()
            while not self.pause(0) and self._round():
                pass

    def _round(self) -> bool:
        office = self.office
        if not (board := office.board(BOARD_AGE)).is_usable:
            return False
        for waiting in (each for each in board.covers.all if each.waiting):
            now = office.desk.now()
            if not board.is_live(waiting, now) or covering.next_round_is_due(waiting, now):
                covering.move_on(office.desk, board, waiting, office.directory.has)
        if not self._due(office.board(BOARD_AGE)):
            return False
        board, batch = until_written(self._claim)
        try:
            self._send(board, batch)
        finally:
            self._note()
        return len(batch) == BATCH

    def _due(self, board: Board) -> list[Letter]:
        office, now = self.office, self.office.desk.now()
        facts = Facts(board, now, lambda week: office.reading(week, READING_AGE), office.directory.has, office.command)

        def is_due(letter: Letter) -> bool:
            told = board.messages.get(letter.about, letter.address)
            if told and (told.said == letter.says or (told.claimed and now < told.claimed + LEASE)):
                return False
            return letter.to is None or facts.reachable(letter.to)

        letters = chain.from_iterable(kind(facts) for kind in KINDS) if board.is_usable else ()
        return list(islice(filter(is_due, letters), BATCH))

    def _claim(self) -> tuple[Board, list[Letter]]:
        board, now = self.office.board(), self.office.desk.now()
        board = self._claimed_on = self.office.fresh_board() if board is self._claimed_on else board
        batch = self._due(board)
        untold = [
            Told(each.about, each.address, board.messages.said(each.about, each.address), each.until) for each in batch
        ]
        if batch:  # past the desk, since this outdates nothing that a tutor is shown
            changes = board.messages.save(now, [told._replace(claimed=now) for told in untold])
            self.office.desk.workbook.write(board.glance.snapshot, changes)
        self._unnoted = untold
        return board, batch

    def _send(self, board: Board, batch: Sequence[Letter]) -> None:
        office, began = self.office, self.office.desk.now()
        refused: dict[str, str] = {}
        for n, letter in enumerate(batch):
            if self.pause(SECONDS_BETWEEN) or office.desk.now() > began + LEASE / 2:
                break
            try:
                if letter.to is None:
                    office.tell_managers(letter.write(board.zone))
                elif member := office.directory.find(letter.to):
                    office.slack.post(member.id, letter.write(zone_of(letter.to, member, board)))
                else:
                    continue
            except SlackError as error:  # one person who cannot be written to must not hold up the rest
                if error.stops_everything:
                    raise
                log.warning("A message about %s was refused: %s", letter.about, error.code)
                refused |= {letter.to.name: error.code} if letter.to else {}
            except NoManagerError:
                log.warning("No manager could be told about %s", letter.about)
            self._unnoted[n] = self._unnoted[n]._replace(said=letter.says)
        if refused:
            codes = listed(sorted(set(refused.values())))
            office.tell_managers(
                plain(f"Slack refused my messages to {listed([*refused], BATCH)} ({codes}). Please tell them.")
            )

    def _note(self) -> None:
        desk = self.office.desk

        def attempt() -> None:
            snapshot = desk.workbook.read(MESSAGES.tab.matches)
            desk.workbook.write(
                snapshot, read_messages(snapshot, self.office.board(BOARD_AGE).zone).save(desk.now(), self._unnoted)
            )

        if self._unnoted:
            until_written(attempt)
            self._unnoted = []
