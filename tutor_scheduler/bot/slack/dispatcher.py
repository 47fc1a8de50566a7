"""How every command and button is served: checked against who is asking, and done off Bolt's few threads."""

import threading
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import UTC, date

from ...errors import ServiceError, UserError
from ...solver.calendar import monday_of
from ..logs import as_user_error, log
from ..workflow.services import SettingsAndRuns, SheetError
from ..workflow.week_names import pick_week
from . import messages
from .blocks import STATE, Message, section
from .client import SlackError
from .context import UNUSABLE, BotContext
from .directory import Member
from .forms import FormAnswers, modal
from .origin import Origin


@dataclass(frozen=True)
class Interaction:
    bot: BotContext
    asker: Member
    tabs: SettingsAndRuns
    origin: Origin

    @property
    def text(self) -> str:
        return self.origin.text

    @property
    def by_manager(self) -> bool:
        return self.bot.manages(self.asker)

    @property
    def monday(self) -> date:
        """Of the week that the text names."""
        return self.week_named(self.text)

    def week_named(self, text: str) -> date:
        today = self.bot.services.now().astimezone(self.tabs.settings.zone or UTC).date()
        return monday_of(pick_week(text)(today))

    def reply(self, message: Message) -> None:
        self.origin.reply(self.bot.slack, message)

    def settle(self, outcome: str) -> None:
        """Puts the outcome where the pressed button was."""
        if self.origin.modal or any("accessory" in block for block in self.origin.blocks):  # it is one of a list
            self.reply(Message(outcome, [section(outcome)]))
            return
        rest = [block for block in self.origin.blocks if block.get("block_id") != STATE]
        blocks = [section(outcome) if block["type"] == "actions" else block for block in rest] or [section(outcome)]
        self.origin.rewrite(self.bot.slack, Message(outcome, blocks))


@dataclass(frozen=True)
class Command:
    name: str
    handler: Callable[[Interaction], None]
    acknowledgement: str = ""  # shown at once, before the workbook is read
    for_managers: bool = True
    solves: bool = False
    writes: bool = False  # a tutor's change to the workbook
    title: str = ""  # of the modal in which it answers, if it does
    mistakes: Callable[[FormAnswers], FormAnswers] = (
        lambda _: {}
    )  # in a form, by field; it has three seconds, so no I/O


@dataclass
class Dispatcher:
    bot: BotContext
    commands: dict[str, Command] = field(default_factory=dict)
    buttons: dict[str, Command] = field(default_factory=dict)
    forms: dict[str, Command] = field(default_factory=dict)
    events: dict[str, Command] = field(default_factory=dict)
    # Work that waits for the solver has threads of its own, so that it cannot hold up a status or a click.
    quick: Executor = field(default_factory=lambda: ThreadPoolExecutor(4, "quick"))
    slow: Executor = field(default_factory=lambda: ThreadPoolExecutor(4, "slow"))
    # Each change waits for its batch on a thread of its own, so this is also the most that one batch decides.
    writing: Executor = field(default_factory=lambda: ThreadPoolExecutor(100, "writing"))
    # A modal has three seconds to open, so neither that nor an acknowledgement waits behind the workbook.
    opening: Executor = field(default_factory=lambda: ThreadPoolExecutor(8, "opening"))
    _busy: set[Hashable] = field(default_factory=set)
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def add(self, *commands: Command) -> None:
        self.commands |= {command.name: command for command in commands}

    def add_buttons(self, *commands: Command) -> None:
        self.buttons |= {command.name: command for command in commands}

    def submit(self, command: Command, origin: Origin) -> None:
        log.info("%s asked for %s", origin.user, command.name)
        if command.title and not origin.modal:
            self.opening.submit(self._guarded, origin, lambda: self._open(command, origin))
        elif command.writes and command.acknowledgement:  # a button, whose ack cannot carry words
            self.opening.submit(self._acknowledge, command, origin)
        else:
            self.quick.submit(self._guarded, origin, lambda: self._admit(command, origin))

    def close(self) -> None:
        """Waits for the work that has been accepted."""
        for pool in (self.opening, self.quick, self.writing, self.slow):
            pool.shutdown()

    @contextmanager
    def only_one(self, key: Hashable, refusal: str) -> Iterator[None]:
        """Turns away a double click or a redelivery. The workbook guards against those that reach another process."""
        with self._lock:
            if key in self._busy:
                raise UserError(refusal)
            self._busy.add(key)
        try:
            yield
        finally:
            self._busy.remove(key)

    def _open(self, command: Command, origin: Origin) -> None:
        try:
            view = modal(command.title, [section("One moment …")])
            opened = self.bot.slack.call("views_open", trigger_id=origin.trigger, view=view)["view"]["id"]
        except SlackError as error:
            raise UserError("Slack did not open the form in time. Please try again.") from error
        origin = replace(origin, modal=opened, title=command.title)
        self.quick.submit(self._guarded, origin, lambda: self._admit(command, origin))

    def _acknowledge(self, command: Command, origin: Origin) -> None:
        try:
            origin.reply(self.bot.slack, Message("One moment …", [section(command.acknowledgement)]))
        except SlackError as error:  # the change is still made, and its outcome may yet get through
            log.warning("%s could not be asked to wait: %s", origin.user, error.code)
        finally:
            self.quick.submit(self._guarded, origin, lambda: self._admit(command, origin))

    def _admit(self, command: Command, origin: Origin) -> None:
        asker, tabs = self.bot.identify(origin.user, command.for_managers)
        interaction = Interaction(self.bot, asker, tabs, origin)

        def handle() -> None:
            try:
                command.handler(interaction)
            except (SheetError, ServiceError) as error:  # these quote the workbook, which holds pay
                raise error if command.for_managers or interaction.by_manager else UserError(UNUSABLE) from error

        if command.solves or command.writes:
            (self.slow if command.solves else self.writing).submit(self._guarded, origin, handle)
        else:
            handle()

    def _guarded(self, origin: Origin, work: Callable[[], None]) -> None:
        """The one place where a request's failure becomes a message."""
        try:
            work()
        except Exception as error:
            try:
                failure = messages.failure("That could not be done", as_user_error(error))
                origin.reply(self.bot.slack, messages.with_answers(failure, origin.answers))
            except UserError:
                log.error("%s could not be told of a failure", origin.user)
