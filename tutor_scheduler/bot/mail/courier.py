"""Sends what is due, on a thread of its own and no faster than Slack allows.

A batch is claimed in the Messages tab, sent, and then noted there. So two processes share the work, and a crash can
repeat one batch but never lose it. What Slack refuses stays due, and is listed in the Undelivered tab until it arrives.
"""

import html
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import timedelta

from ...errors import UserError
from ...sheets.record.messages import Key, SentMessage
from ...sheets.record.runs import State
from ...sheets.record.undelivered import Failure
from ..alarm import Alarm
from ..logs import explained
from ..planning import covering
from ..planning.board import Board
from ..planning.timetable import LEASE
from ..slack.messenger import SlackError
from ..slack.office import Office
from ..tutors.wording import zone_of
from . import cover, record, reminders, undelivered, weeks
from .letters import Facts, Letter, Upload, digest
from .retries import Retries

# The most urgent first.
KINDS = (record.letters, cover.letters, reminders.before_shifts, weeks.letters, reminders.for_availability)
BATCH = 30
SECONDS_BETWEEN = 0.75  # 80 files a minute, of the 100 that Slack allows
SECONDS_IDLE = 60
BOARD_AGE, READING_AGE = timedelta(minutes=3), timedelta(minutes=30)  # unless the bot itself has written since
PATIENCE = timedelta(minutes=3)  # with a message that is still being tried, before the managers hear of it


@dataclass
class Courier:
    office: Office
    pause: Callable[[float], bool]  # waits some seconds, and says whether the process is stopping
    alarm: Alarm = field(default_factory=lambda: Alarm("Messages to tutors are held up"))
    _retries: Retries = field(default_factory=Retries)
    _uploads: dict[Key, Letter] = field(default_factory=dict)  # their message arrived, and their files did not
    # What has still to be noted in the workbook. A failure is None once its message has arrived.
    _told: dict[Key, SentMessage] = field(default_factory=dict)
    _failures: dict[Key, Failure | None] = field(default_factory=dict)

    def serve(self) -> None:
        while not self.pause(1):
            self.office.news.clear()
            self.deliver()
            if not self.pause(0):
                self.office.news.wait(SECONDS_IDLE)

    def deliver(self) -> None:
        """Sends until nothing is due but what Slack has just refused, and then reports what stays undelivered."""
        with self.alarm.watching(self.office):
            self._note()
            if not self._has_work(self.office.board(BOARD_AGE)):
                return
            while not self.pause(0) and self._round():
                pass
            self._report()

    def _has_work(self, board: Board) -> bool:
        """Raises if the board cannot be used, unless the workbook is still being set up."""
        if board.is_usable:
            return True
        if any(run.state == State.PUBLISHED for run in board.glance.runs.all):
            raise UserError(
                "I cannot tell who works when, so no shifts, reminders or requests for cover are going out. "
                f"Type {self.office.command} check to see what is wrong in Settings or Tutors."
            )
        return False

    def _round(self) -> bool:
        """Sends one batch, and says whether to go on to another."""
        try:
            self._move_requests_on()
        finally:  # a request that cannot be moved on must not hold up the mail
            more = self._send_batch()
        return more

    def _move_requests_on(self) -> None:
        board, now = self.office.board(BOARD_AGE), self.office.desk.now()
        waiting = board.waiting_covers()
        if due := [each for each in waiting if not board.is_live(each, now) or covering.next_round_is_due(each, now)]:
            covering.move_on(self.office.batches, board, due, self.office.directory.has)

    def _send_batch(self) -> bool:
        if not self._next_batch(self.office.board(BOARD_AGE)):
            return False
        board, batch = self.office.desk.in_turn(self._claim)
        began, any_new = self.office.desk.now(), not all(map(self._retries.has_failed, batch))
        any_arrived = False
        try:
            for letter in batch:
                if self.pause(SECONDS_BETWEEN) or self.office.desk.now() > began + LEASE / 2:
                    break
                any_arrived |= self._try(board, letter)
        finally:
            self._note()
        return len(batch) == BATCH and (any_new or any_arrived)

    def _owed(self, board: Board) -> list[Letter]:
        """Lists what people should have had by now, and have not."""
        if not board.is_usable:
            return []
        office, now = self.office, self.office.desk.now()
        reachable = self._reachable(board)
        facts = Facts(board, now, lambda week: office.reading(week, READING_AGE), reachable, office.command)

        def is_told(letter: Letter) -> bool:
            return board.messages.said(letter.about, letter.address) == letter.says

        letters = (letter for kind in KINDS for letter in kind(facts) if not is_told(letter))
        owed = {letter.key: letter for letter in letters if letter.to is None or reachable(letter.to)}
        self._uploads = {key: letter for key, letter in self._uploads.items() if key not in owed and now < letter.until}
        return [*owed.values(), *filter(is_told, self._uploads.values())]

    def _reachable(self, board: Board) -> covering.Reachable:
        """While Slack will not say who is in it, everyone is tried, so that what they miss is on record."""
        try:
            self.office.directory.has(board.roster.people[0])
        except SlackError:
            return lambda _: True
        return self.office.directory.has

    def _next_batch(self, board: Board) -> list[Letter]:
        now, owed = self.office.desk.now(), self._owed(board)

        def is_claimed(letter: Letter) -> bool:
            told = board.messages.get(letter.about, letter.address)
            return bool(told and told.claimed and now < told.claimed + LEASE)

        self._retries.keep_only(owed)
        return self._retries.next_batch([letter for letter in owed if not is_claimed(letter)], now, BATCH)

    def _claim(self) -> tuple[Board, list[Letter]]:
        board, now = self.office.board(), self.office.desk.now()
        batch = self._next_batch(board)
        untold = {
            each.key: SentMessage(each.about, each.address, board.messages.said(each.about, each.address), each.until)
            for each in batch
        }
        if batch:
            claims = [told._replace(claimed=now) for told in untold.values()]
            self.office.desk.note(board.glance.snapshot, board.messages.save(now, claims))
        self._told = untold
        return board, batch

    def _try(self, board: Board, letter: Letter) -> bool:
        """Sends a letter, keeps the outcome to be noted, and says whether all of it arrived."""
        try:
            self._send(board, letter)
        except Exception as error:  # whatever is wrong with one letter, the rest go out
            self._fail(board, self._uploads.get(letter.key, letter), explained(error))
            return False
        self._failures[letter.key] = None
        return True

    def _send(self, board: Board, letter: Letter) -> None:
        office = self.office
        if letter.to is None:
            office.tell_managers(letter.write(board.zone))
        elif letter.upload is None:
            if (member := office.directory.find(letter.to)) is None:
                raise UserError("They were not found in Slack.")
            message = letter.write(zone_of(letter.to, member, board))
            posted = office.slack.post(member.id, replace(message, files={}))
            self._uploads[letter.key] = letter = replace(letter, upload=Upload(posted, message.files))
        self._never_repeat(letter)
        if letter.upload:
            office.slack.attach(*letter.upload)
            del self._uploads[letter.key]

    def _never_repeat(self, letter: Letter) -> None:
        self._told[letter.key] = self._told[letter.key]._replace(said=letter.says)

    def _fail(self, board: Board, letter: Letter, error: UserError) -> None:
        now, title = self.office.desk.now(), f"A message about {letter.about}"
        self._retries.note_failure(letter, now)
        if letter.to and isinstance(error, SlackError) and error.is_about_one_person:
            self._never_repeat(letter)
            self._uploads.pop(letter.key, None)
        with suppress(Exception):  # writing it may be what failed
            title = html.unescape(letter.write(board.zone).text)
        if letter.upload:
            title = f"Only the file {', '.join(letter.upload.files)}, which goes with “{title}”"
        version = digest((letter.says, bool(letter.upload)))
        failure = Failure(letter.about, letter.address, version, title, undelivered.reason_for(error), now)
        if (known := board.undelivered.failures.get(letter.key)) and known.version == version:
            failure = failure._replace(since=known.since, reported=known.reported)
        self._failures[letter.key] = failure

    def _report(self) -> None:
        """Tells the managers, once, of what has failed for a while or will not be tried again."""
        if not _unreported(self.office.board(BOARD_AGE)):
            return
        board, now = self.office.board(), self.office.desk.now()
        failures, owed = _unreported(board), {letter.key for letter in self._owed(board)}
        given_up = [failure for failure in failures if failure.key not in owed]
        if given_up or any(now >= failure.since + PATIENCE for failure in failures):
            still_tried = [failure for failure in failures if failure.key in owed]
            self.office.tell_managers(undelivered.report(board, still_tried, given_up))
            self._failures |= {failure.key: failure._replace(reported=now) for failure in failures}
            self._note()

    def _note(self) -> None:
        def attempt() -> None:
            board, now = self.office.board(), self.office.desk.now()
            changes = board.messages.save(now, [*self._told.values()]) + board.undelivered.save(now, self._failures)
            self.office.desk.note(board.glance.snapshot, changes)

        if self._told or self._failures:
            self.office.desk.in_turn(attempt)
            self._told, self._failures = {}, {}


def _unreported(board: Board) -> Sequence[Failure]:
    return [failure for failure in board.undelivered.failures.values() if not failure.reported]
