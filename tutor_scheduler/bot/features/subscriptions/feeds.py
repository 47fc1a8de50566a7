"""What each calendar address gives, kept in memory so that no request waits for Google or Slack, or costs a quota.

An app replaces its copy with whatever it is given, and keeps its copy when it is given an error. So wherever the
workbook leaves a tutor's shifts in doubt, the answer is an error.
"""

import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property
from http import HTTPStatus
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ....sheets.inputs.tutors import TUTOR, Person
from ....sheets.record.runs import State
from ....sheets.record.shifts import Shift
from ....sheets.record.subscriptions import Subscription, read_subscriptions
from ...logs import log
from ...reports.calendar_file import calendar_feed
from ...slack.context import BotContext
from ...slack.directory import Member
from ...slack.errors import SlackError
from ...workflow.published_weeks import PublishedWeeks
from .addresses import is_secret_of

# The outbox keeps a read that is younger than this, so the feeds need none of their own.
WEEKS_AGE = timedelta(minutes=5)
# For how long the last good read is served while the workbook cannot be read.
LONGEST_STALE = timedelta(minutes=30)


@dataclass(frozen=True)
class Feed:
    shifts: Sequence[Shift]
    zone: ZoneInfo
    revised: datetime = field(compare=False)  # when this process first saw these shifts

    @cached_property
    def content(self) -> bytes:
        return calendar_feed(self.shifts, self.zone, self.revised)


class _Entry(NamedTuple):
    subscription: Subscription
    answer: Feed | HTTPStatus


@dataclass
class Feeds:
    _entries: Mapping[str, _Entry] = field(default_factory=dict)  # by the ID of the address
    _refreshed: datetime | None = None
    _source: PublishedWeeks | None = None  # of the entries
    _members: dict[str, Member | None] = field(default_factory=dict)  # as Slack last gave each subscriber
    _refreshing: threading.Lock = field(default_factory=threading.Lock)

    def find(self, address_id: str, secret: str, now: datetime) -> Feed | HTTPStatus:
        """Gives the feed at an address, or the status that says why there is none. It does no I/O."""
        if self._refreshed is None or now - self._refreshed > LONGEST_STALE:
            return HTTPStatus.SERVICE_UNAVAILABLE
        entry = self._entries.get(address_id)
        return entry.answer if entry and is_secret_of(entry.subscription, secret) else HTTPStatus.NOT_FOUND

    def refresh(self, bot: BotContext) -> None:
        """Brings the feeds into line with the recent read, unless it does not tell who has which address."""
        with self._refreshing:  # so that an older read cannot bring back an address that was just turned off
            weeks, now = bot.published_weeks(WEEKS_AGE), bot.services.now()
            if weeks is self._source:
                return
            subscriptions = read_subscriptions(weeks.snapshot)
            if subscriptions.tab.fault or not weeks.is_usable:
                return
            self._learn_members(bot, [*subscriptions.by_account])
            is_whole = _has_every_week(weeks)
            self._entries = {
                each.address_id: _Entry(each, self._answer(each, weeks, now, is_whole=is_whole))
                for each in subscriptions.by_account.values()
            }
            self._refreshed, self._source = now, weeks

    def forget(self, account: str) -> None:
        """Stops an account's address at once, even if the workbook cannot be read again just now."""
        with self._refreshing:
            self._entries = {key: each for key, each in self._entries.items() if each.subscription.account != account}
            self._source = None

    def _learn_members(self, bot: BotContext, accounts: Sequence[str]) -> None:
        try:
            for account in accounts:
                self._members[account] = bot.directory.account(account)
        except SlackError as error:
            log.warning("Slack would not say who is still a member, so calendars go by its last word: %s", error.code)

    def _answer(
        self, subscription: Subscription, weeks: PublishedWeeks, now: datetime, *, is_whole: bool
    ) -> Feed | HTTPStatus:
        if subscription.account not in self._members:
            return HTTPStatus.SERVICE_UNAVAILABLE
        member = self._members[subscription.account]
        person = weeks.roster.in_slack(member.id, member.email) if member else None
        if person is None:
            return HTTPStatus.NOT_FOUND
        if not is_whole or _is_in_doubt(person, weeks, now):
            return HTTPStatus.SERVICE_UNAVAILABLE
        feed, before = (
            Feed(weeks.by_person.get(person, []), weeks.zone, now),
            self._entries.get(subscription.address_id),
        )
        return before.answer if before and before.answer == feed else feed


def _has_every_week(weeks: PublishedWeeks) -> bool:
    """Says whether every published week has its rows, or a last version that stands in for them."""
    if lost := weeks.published.lost.values():
        return all(week.last_version for week in lost)
    was_published = any(run.state == State.PUBLISHED for run in weeks.runs.all)
    return not weeks.shifts.tab.fault and (weeks.shifts.tab.exists or not was_published)


def _is_in_doubt(person: Person, weeks: PublishedWeeks, now: datetime) -> bool:
    """Says whether a tutor may have shifts that were not read: they are in Tutors twice, or a row is mistyped."""
    if weeks.roster.one(person.key) is not person:
        return True
    # The bot's own weeks are checked against Runs, which a week that was typed by hand cannot be.
    is_checked = weeks.runs.published(weeks.first_day(now)) or weeks.published.versions.rows
    return not is_checked and any(weeks.roster.one(each.row.text(TUTOR)) is person for each in weeks.shifts.unreadable)
