"""Sends what is due, on a thread of its own and no faster than Slack allows.

A batch is claimed in the Messages tab, sent, and then noted there. So two processes share the work, and a crash can
repeat one batch but never lose it. What Slack refuses stays due, and is listed in the Undelivered tab until it arrives.
"""

import html
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import timedelta
from functools import partial
from zoneinfo import ZoneInfo

from ....errors import UserError
from ....sheets.inputs.tutors import Person
from ....sheets.record.messages import Key, SentMessage
from ....sheets.record.runs import State
from ....sheets.record.undelivered import Failure
from ...logs import as_user_error
from ...workflow.due_weeks import LEASE
from ...workflow.published_weeks import PublishedWeeks
from ..alarm import Alarm
from ..blocks import Message
from ..client import Thread
from ..context import BotContext
from ..errors import SlackError
from ..tutor_text import zone_of
from .notification import MANAGERS, Facts, Notification, Urgency, digest
from .outdated_buttons import OutdatedButtons, save_buttons, saving_buttons
from .retry_order import RetryOrder
from .undelivered import reason_for, undelivered_message

BATCH = 30
SECONDS_BETWEEN = 0.75  # 80 files a minute, of the 100 that Slack allows
SECONDS_IDLE = 60
WEEKS_AGE, READING_AGE = timedelta(minutes=3), timedelta(minutes=30)  # unless the bot itself has written since
PATIENCE = timedelta(minutes=3)  # with a message that is still being tried, before the managers hear of it
THREAD_TRIED_FOR = timedelta(days=1)


@dataclass
class Sender:
    bot: BotContext
    pause: Callable[[float], bool]  # waits some seconds, and says whether the process is stopping
    alarm: Alarm = field(default_factory=lambda: Alarm("Messages to tutors are held up"))
    _retries: RetryOrder = field(default_factory=RetryOrder)
    _uploads: dict[Key, Notification] = field(default_factory=dict)  # their message arrived, and its thread did not
    # What has still to be noted in the workbook. A failure is None once its message has arrived.
    _told: dict[Key, SentMessage] = field(default_factory=dict)
    _failures: dict[Key, Failure | None] = field(default_factory=dict)
    buttons: OutdatedButtons = field(init=False)

    def __post_init__(self) -> None:
        self.buttons = OutdatedButtons(self.bot, lambda seconds: self.pause(seconds))

    def serve(self) -> None:
        while not self.pause(1):
            self.bot.wake_sender.clear()
            self.deliver()
            if not self.pause(0):
                self.bot.wake_sender.wait(SECONDS_IDLE)
        save_buttons(self.bot)

    def deliver(self) -> None:
        """Sends until nothing is due but what Slack has just refused, and then reports what stays undelivered."""
        with self.alarm.watching(self.bot):
            self._take_over_threads()
            self._save_outcomes()
            if not self._has_work(self.bot.published_weeks(WEEKS_AGE)):
                return
            while not self.pause(0) and self._round():
                pass
            self.buttons.save_now_and_then()
            self._report_undelivered()

    def _take_over_threads(self) -> None:
        """Takes on the threads of reports that others posted. Their readers have heard that they are missing."""
        now, unfinished = self.bot.services.now(), self.bot.slack.unfinished
        while unfinished:
            thread = unfinished.popleft()
            about, title = f"thread {'/'.join(thread.under)}", partial(_title_of, thread)
            owed = Notification(about, None, "", now + THREAD_TRIED_FOR, title, thread)
            self._uploads[owed.key] = owed
            self._failures[owed.key] = Failure(about, MANAGERS, _version(owed), thread.contents, "", now, reported=now)

    def _has_work(self, weeks: PublishedWeeks) -> bool:
        """Says whether the workbook is set up. Raises if it was once, and can no longer be used."""
        if weeks.is_usable:
            return True
        if any(run.state == State.PUBLISHED for run in weeks.runs.all):
            raise UserError(
                "I cannot tell who works when, so no shifts, reminders or requests for cover are going out. "
                f"Type {self.bot.command} check to see what is wrong in Settings or Tutors."
            )
        return False

    def _round(self) -> bool:
        """Does the features' chores, sends one batch and takes away old buttons. Says whether to go on."""
        try:
            for feature in self.bot.features:
                feature.outbox_chore(self.bot, self.bot.published_weeks(WEEKS_AGE))
        finally:  # a chore that fails must not hold up the messages
            more = self._send_batch()
        if not more:
            with self.buttons.alarm.watching(self.bot):
                more = self.buttons.take_away(lambda: self._facts(self.bot.published_weeks(WEEKS_AGE)))
        return more

    def _send_batch(self) -> bool:
        if not self._next_batch(self.bot.published_weeks(WEEKS_AGE)):
            return False
        weeks, batch = self.bot.services.in_turn(self._claim)
        began, any_new = self.bot.services.now(), not all(map(self._retries.has_failed, batch))
        any_arrived = False
        try:
            for notification in batch:
                if self.pause(SECONDS_BETWEEN) or self.bot.services.now() > began + LEASE / 2:
                    break
                any_arrived |= self._try(weeks, notification)
        finally:
            self._save_outcomes()
        return len(batch) == BATCH and (any_new or any_arrived)

    def _owed(self, weeks: PublishedWeeks) -> list[Notification]:
        """Lists what people should have had by now, and have not, with the most urgent first."""
        if not weeks.is_usable:
            return []
        bot, facts = self.bot, self._facts(weeks, self._reachable(weeks))
        sources = [f.notifications[urgency] for urgency in Urgency for f in bot.features if urgency in f.notifications]

        def is_told(notification: Notification) -> bool:
            return weeks.messages.said(notification.about, notification.address) == notification.says

        untold = (each for source in sources for each in source(facts) if not is_told(each))
        owed = {each.key: each for each in untold if each.to is None or facts.reachable(each.to)}
        self._uploads = {key: each for key, each in self._uploads.items() if key not in owed and facts.now < each.until}
        return [*owed.values(), *filter(is_told, self._uploads.values())]

    def _facts(self, weeks: PublishedWeeks, reachable: Callable[[Person], bool] | None = None) -> Facts:
        bot, reading = self.bot, partial(self.bot.reading, age=READING_AGE)
        return Facts(weeks, bot.services.now(), reading, reachable or bot.directory.has, bot.command, bot.features)

    def _reachable(self, weeks: PublishedWeeks) -> Callable[[Person], bool]:
        """Gives the test of who is in Slack. If Slack will not say, all are tried, so that misses are on record."""
        try:
            self.bot.directory.has(weeks.roster.people[0])
        except SlackError:
            return lambda _: True
        return self.bot.directory.has

    def _next_batch(self, weeks: PublishedWeeks) -> list[Notification]:
        now, owed = self.bot.services.now(), self._owed(weeks)

        def is_claimed(notification: Notification) -> bool:
            told = weeks.messages.get(notification.about, notification.address)
            return bool(told and told.claimed and now < told.claimed + LEASE)

        self._retries.keep_only(owed)
        return self._retries.next_batch([each for each in owed if not any(map(is_claimed, each.parts))], now, BATCH)

    def _claim(self) -> tuple[PublishedWeeks, list[Notification]]:
        """Marks the next batch in the Messages tab, so that no other process sends it."""
        weeks, now = self.bot.published_weeks(), self.bot.services.now()
        batch = self._next_batch(weeks)
        untold = {
            each.key: SentMessage(each.about, each.address, weeks.messages.said(each.about, each.address), each.until)
            for notification in batch
            for each in notification.parts
        }
        if batch:
            claims = [told._replace(claimed=now) for told in untold.values()]
            self.bot.services.write_outbox_tabs(weeks.snapshot, weeks.messages.save(now, claims))
        self._told = untold
        return weeks, batch

    def _try(self, weeks: PublishedWeeks, notification: Notification) -> bool:
        """Sends a notification, keeps the outcome to be saved, and says whether all of it arrived."""
        try:
            self._send(weeks, notification)
        except Exception as error:  # whatever is wrong with one notification, the rest go out
            self._fail(weeks, self._uploads.get(notification.key, notification), as_user_error(error))
            return False
        self._failures[notification.key] = None
        return True

    def _send(self, weeks: PublishedWeeks, notification: Notification) -> None:
        bot = self.bot
        if notification.thread is None and notification.to is None:
            bot.tell_managers(notification.write(weeks.zone))
        elif notification.thread is None and notification.to:
            if (member := bot.directory.find(notification.to)) is None:
                raise UserError("They were not found in Slack.")
            message = notification.write(zone_of(notification.to, member, weeks))
            posted = bot.slack.post(member.id, replace(message, files={}, thread=()))
            thread = Thread(posted, message.text, [*message.thread], message.files)
            self._uploads[notification.key] = notification = replace(notification, thread=thread)
        self._never_repeat(notification)
        if notification.thread:
            bot.slack.fill(notification.thread)
            del self._uploads[notification.key]

    def _never_repeat(self, notification: Notification) -> None:
        for part in notification.parts:
            self._told[part.key] = self._told[part.key]._replace(said=part.says)

    def _fail(self, weeks: PublishedWeeks, notification: Notification, error: UserError) -> None:
        """Keeps a failure for the Undelivered tab. One that is about its reader is not tried again."""
        now, title = self.bot.services.now(), f"A message about {notification.about}"
        self._retries.note_failure(notification, now)
        if notification.to and isinstance(error, SlackError) and error.is_about_one_person:
            self._never_repeat(notification)
            self._uploads.pop(notification.key, None)
        with suppress(Exception):  # writing it may be what failed
            title = html.unescape(notification.write(weeks.zone).text)
        if thread := notification.thread:
            missing = "the thread" if thread.replies else f"the file {', '.join(thread.files)}"
            title = f"Only {missing}, which goes with “{title}”"
        version = _version(notification)
        failure = Failure(notification.about, notification.address, version, title, reason_for(error), now)
        if (known := weeks.undelivered.failures.get(notification.key)) and known.version == version:
            failure = failure._replace(since=known.since, reported=known.reported)
        self._failures[notification.key] = failure

    def _report_undelivered(self) -> None:
        """Tells the managers, once, of what has failed for a while or will not be tried again."""
        if not _unreported(self.bot.published_weeks(WEEKS_AGE)):
            return
        weeks, now = self.bot.published_weeks(), self.bot.services.now()
        failures, owed = _unreported(weeks), {notification.key for notification in self._owed(weeks)}
        given_up = [failure for failure in failures if failure.key not in owed]
        if given_up or any(now >= failure.since + PATIENCE for failure in failures):
            still_tried = [failure for failure in failures if failure.key in owed]
            self.bot.tell_managers(undelivered_message(weeks, still_tried, given_up))
            self._failures |= {failure.key: failure._replace(reported=now) for failure in failures}
            self._save_outcomes()

    def _save_outcomes(self) -> None:
        def attempt() -> None:
            weeks, now = self.bot.published_weeks(), self.bot.services.now()
            changes = weeks.messages.save(now, [*self._told.values()]) + weeks.undelivered.save(now, self._failures)
            with saving_buttons(self.bot, weeks) as of_buttons:
                self.bot.services.write_outbox_tabs(weeks.snapshot, changes + of_buttons)

        if self._told or self._failures:
            self.bot.services.in_turn(attempt)
            self._told, self._failures = {}, {}


def _version(notification: Notification) -> str:
    return digest((notification.says, bool(notification.thread)))


def _title_of(thread: Thread, _zone: ZoneInfo) -> Message:
    return Message(thread.title, [])


def _unreported(weeks: PublishedWeeks) -> Sequence[Failure]:
    return [failure for failure in weeks.undelivered.failures.values() if not failure.reported]
