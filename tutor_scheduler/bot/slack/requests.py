"""How every command and button is served: checked against who is asking, and done off Bolt's few threads."""

import threading
from collections.abc import Callable, Hashable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, date
from typing import Any

from slack_bolt import Respond

from ...errors import UserError
from ...solver.calendar import monday_of
from ..logs import explained, log
from ..planning.desk import Glance
from ..planning.weeks import pick_week
from . import messages
from .blocks import STATE, Block, Message, section
from .messenger import FAILURES, Messenger
from .office import Asker, Office


@dataclass(frozen=True)
class Origin:
    """Where a command was typed or a button pressed."""

    user: str
    text: str  # what follows the command's first word, or the button's value
    respond: Respond
    blocks: Sequence[Block] = ()  # of the button's message

    def reply(self, slack: Messenger, message: Message) -> None:
        """Only to the person who asked: where they asked, or directly if that has expired or there are files."""
        if message.files or not self.responded(**message.arguments, response_type="ephemeral", replace_original=False):
            slack.post(self.user, message)

    def responded(self, **arguments: Any) -> bool:
        try:
            return self.respond(**arguments).status_code == 200
        except (*FAILURES, ValueError):
            return False


@dataclass(frozen=True)
class Request:
    office: Office
    asker: Asker
    glance: Glance
    origin: Origin

    @property
    def text(self) -> str:
        return self.origin.text

    @property
    def monday(self) -> date:
        """Of the week that the text names."""
        today = self.office.desk.now().astimezone(self.glance.settings.zone or UTC).date()
        return monday_of(pick_week(self.text)(today))

    def reply(self, message: Message) -> None:
        self.origin.reply(self.office.slack, message)

    def settle(self, outcome: str) -> None:
        """Puts the outcome where the pressed button was."""
        rest = [block for block in self.origin.blocks if block.get("block_id") != STATE]
        blocks = [section(outcome) if block["type"] == "actions" else block for block in rest] or [section(outcome)]
        self.origin.responded(text=outcome, blocks=blocks, replace_original=True)


@dataclass(frozen=True)
class Command:
    name: str
    handler: Callable[[Request], None]
    acknowledgement: str = ""
    for_managers: bool = True
    solves: bool = False


@dataclass
class Requests:
    office: Office
    commands: dict[str, Command] = field(default_factory=dict)
    buttons: dict[str, Command] = field(default_factory=dict)
    # Work that waits for the solver has threads of its own, so that it cannot hold up a status or a click.
    quick: Executor = field(default_factory=lambda: ThreadPoolExecutor(4, "quick"))
    slow: Executor = field(default_factory=lambda: ThreadPoolExecutor(4, "slow"))
    _busy: set[Hashable] = field(default_factory=set)
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def add(self, *commands: Command) -> None:
        self.commands |= {command.name: command for command in commands}

    def add_buttons(self, *commands: Command) -> None:
        self.buttons |= {command.name: command for command in commands}

    def submit(self, command: Command, origin: Origin) -> None:
        log.info("%s asked for %s", origin.user, command.name)
        self.quick.submit(self._guarded, origin, lambda: self._admit(command, origin))

    def close(self) -> None:
        """Waits for the work that has been accepted."""
        self.quick.shutdown()
        self.slow.shutdown()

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

    def _admit(self, command: Command, origin: Origin) -> None:
        asker, glance = self.office.identify(origin.user, command.for_managers)
        request = Request(self.office, asker, glance, origin)
        if command.solves:
            self.slow.submit(self._guarded, origin, lambda: command.handler(request))
        else:
            command.handler(request)

    def _guarded(self, origin: Origin, work: Callable[[], None]) -> None:
        """The one place where a request's failure becomes a message."""
        try:
            work()
        except Exception as error:
            try:
                origin.reply(self.office.slack, messages.failure("That could not be done", explained(error)))
            except UserError:
                log.error("%s could not be told of a failure", origin.user)
