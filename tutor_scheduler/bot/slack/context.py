"""What every feature works with in Slack: recent reads of the workbook, who is who, and the way to managers."""

import threading
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property
from typing import TYPE_CHECKING

from ...errors import UserError
from ...sheets.cells.findings import Findings
from ...sheets.inputs.history.expected_demand import ForecastWanted
from ...sheets.inputs.settings_tab import read_settings
from ...sheets.inputs.tutors import Roster
from ...sheets.read_week import Reading, read_week
from ...sheets.stores.workbook import Snapshot
from ..reports.attachments import Files
from ..workflow.batches import Batches
from ..workflow.published_weeks import PublishedWeeks, is_published_weeks_tab, is_shared_tab, read_published_weeks
from ..workflow.services import Services
from ..workflow.settings_and_runs import SettingsAndRuns, is_settings_or_runs_tab, read_settings_and_runs
from ..workflow.week_names import fixed_week
from .blocks import Message
from .client import SlackClient
from .directory import Directory, Member
from .managers import Managers
from .timed_cache import TimedCache

if TYPE_CHECKING:
    from .feature import Feature

RECENT = timedelta(seconds=15)
SLOW_CHANGING = timedelta(minutes=5)
UNUSABLE = "The schedule's workbook cannot be used just now. Please try again later, or tell a manager."


@dataclass
class BotContext:
    services: Services
    slack: SlackClient
    features: Sequence["Feature"]
    schedule_channel: str
    managers_channel: str = ""
    command: str = "/schedule"
    wake_sender: threading.Event = field(
        default_factory=threading.Event
    )  # set when there may be something to tell tutors
    batches: Batches = field(init=False)
    _busy: set[Hashable] = field(default_factory=set)
    _busy_lock: threading.Lock = field(default_factory=threading.Lock)
    _weeks: PublishedWeeks | None = None
    _parsing: threading.Lock = field(default_factory=threading.Lock)
    _readings: TimedCache[Reading] = field(default_factory=TimedCache)
    _older_readings: TimedCache[Reading] = field(default_factory=TimedCache)

    def __post_init__(self) -> None:
        self.batches = Batches(self.services)

    @cached_property
    def directory(self) -> Directory:
        return Directory(self.slack, self.services.now)

    @cached_property
    def managers(self) -> Managers:
        return Managers(self.slack, self.directory, self.managers_channel)

    @property
    def channel_name(self) -> str:
        channel = self.schedule_channel
        return f"<#{channel}>" if channel.isupper() else f"#{channel.lstrip('#')}"

    def settings_and_runs(self) -> SettingsAndRuns:
        snapshot = self.services.workbook.read(is_settings_or_runs_tab)
        self._learn_managers(snapshot)
        return read_settings_and_runs(snapshot)

    def published_weeks(self, age: timedelta = RECENT) -> PublishedWeeks:
        """Gives the published weeks as they were read within `age`, with the bot's own changes since."""
        snapshot = self.services.shared.read(is_published_weeks_tab, age)
        with self._parsing:
            if self._weeks is None or self._weeks.snapshot is not snapshot:
                self._learn_managers(snapshot)
                self._weeks = read_published_weeks(snapshot, self.services.now(), self._respondents)
            return self._weeks

    def _respondents(self) -> Roster:
        return self.services.read(lambda today: today, students=ForecastWanted.IF_SET_AS_KEPT).roster

    def fresh_published_weeks(self) -> PublishedWeeks:
        return self.published_weeks(timedelta(0))

    def reading(self, first_day: date, age: timedelta = RECENT, *, keep_past: bool = False) -> Reading:
        """Gives a week as it was understood within `age`, and since the bot last changed the schedule."""
        services = self.services

        def read() -> Reading:
            snapshot = services.shared.read(is_shared_tab, RECENT)
            pick, now = fixed_week(first_day), services.now()
            return read_week(
                services.workbook,
                services.opener,
                pick,
                now,
                keep_past=keep_past,
                again=snapshot,
                students=ForecastWanted.IF_SET_AS_KEPT,
            )

        return self._readings.get(read, services.now, age, lambda: services.writes, (first_day, keep_past))

    def slow_changing_reading(self, first_day: date) -> Reading:
        """Gives a week for its demand and tutors. It is kept through the bot's writes, so its shifts may be old."""
        return self._older_readings.get(
            lambda: self.reading(first_day), self.services.now, SLOW_CHANGING, key=first_day
        )

    @contextmanager
    def only_one(self, key: Hashable, refusal: str) -> Iterator[None]:
        """Turns away a double click or a redelivery. The workbook guards against those that reach another process."""
        with self._busy_lock:
            if key in self._busy:
                raise UserError(refusal)
            self._busy.add(key)
        try:
            yield
        finally:
            self._busy.remove(key)

    def identify(self, user_id: str, *, must_manage: bool) -> tuple[Member, SettingsAndRuns]:
        """Finds who is asking, and raises if they must be a manager and are not.

        What anyone may ask is served from recent reads, so that a crowd cannot use up a quota.
        """
        member = self.directory.member(user_id, fresh=must_manage)
        try:
            tabs = self.settings_and_runs() if must_manage else self.published_weeks()
        except UserError:
            if self.managers.may_see_failures(member):
                raise
            raise UserError(UNUSABLE) from None
        if must_manage:
            self.managers.refuse_others(member)
        return member, tabs

    def _learn_managers(self, snapshot: Snapshot) -> None:
        """Reads who manages before anything else, since they must hear if the rest cannot be read."""
        self.managers.follow(read_settings(snapshot, Findings()).settings())

    def tell_managers(self, message: Message, files: Files | None = None) -> None:
        self.managers.tell(message, files)
