"""Runs each handler: checks who is asking, keeps the work off Bolt's few threads, and reports any failure."""

from collections.abc import Callable, Mapping
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import partial

from ...errors import ServiceError, UserError
from ..logs import as_user_error, log
from ..workflow.services import SheetError
from .blocks import Message, context, failure_message, section
from .context import UNUSABLE, BotContext
from .errors import SlackError
from .escaping import escaped
from .feature import Handler
from .forms import modal
from .home import home_blocks
from .interaction import Interaction
from .origin import Origin

ONE_MOMENT = "One moment …"  # it promises nothing, so it can be said before it is known who may do what
PATIENCE = 2  # seconds


@dataclass
class Dispatcher:
    bot: BotContext
    # Work that waits for the solver has threads of its own, so that it cannot hold up a status or a click.
    quick: Executor = field(default_factory=lambda: ThreadPoolExecutor(4, "quick"))
    slow: Executor = field(default_factory=lambda: ThreadPoolExecutor(4, "slow"))
    # Each change waits for its batch on a thread of its own, so this is also the most that one batch decides.
    writing: Executor = field(default_factory=lambda: ThreadPoolExecutor(100, "writing"))
    # A modal has three seconds to open, so neither that nor an acknowledgement waits behind the workbook.
    opening: Executor = field(default_factory=lambda: ThreadPoolExecutor(8, "opening"))
    patience: float | None = None  # seconds without an answer, after which the asker is asked to wait

    def submit(self, handler: Handler, origin: Origin) -> None:
        log.info("%s asked for %s", origin.user, handler.name)
        if self.patience is not None and not (handler.title or origin.modal or origin.is_home):
            origin.wait_notice.send_after(self.patience, partial(self._ask_to_wait, origin, ONE_MOMENT))
        if handler.title and not origin.modal:
            self.opening.submit(self._guarded, origin, lambda: self._open_modal(handler, origin))
        elif handler.writes and not handler.for_managers:  # it may wait seconds for its batch
            self.opening.submit(self._acknowledge_and_queue, handler, origin)
        else:
            self._queue(handler, origin)

    def close(self) -> None:
        """Waits for the work that has been accepted."""
        for pool in (self.opening, self.quick, self.writing, self.slow):
            pool.shutdown()

    def _open_modal(self, handler: Handler, origin: Origin) -> None:
        try:
            view = modal(handler.title, [section(ONE_MOMENT)])
            opened = self.bot.slack.call("views_open", trigger_id=origin.trigger, view=view)["view"]["id"]
        except SlackError as error:
            raise UserError("Slack did not open the form in time. Please try again.") from error
        origin = replace(origin, modal=opened, title=handler.title)
        self._queue(handler, origin)

    def _acknowledge_and_queue(self, handler: Handler, origin: Origin) -> None:
        try:
            self._acknowledge(handler, origin)
        finally:
            self._queue(handler, origin)

    def _acknowledge(self, handler: Handler, origin: Origin) -> None:
        if handler.acknowledgement:
            self._ask_to_wait(origin, handler.acknowledgement)

    def _ask_to_wait(self, origin: Origin, words: str) -> None:
        try:
            origin.reply(self.bot.slack, Message(ONE_MOMENT, [section(words)]))
        except SlackError as error:  # the change is still made, and its outcome may yet get through
            log.warning("%s could not be asked to wait: %s", origin.user, error.code)

    def _queue(self, handler: Handler, origin: Origin) -> None:
        self.quick.submit(self._guarded, origin, lambda: self.admit(handler, origin))

    def admit(self, handler: Handler, origin: Origin) -> None:
        """Checks that the asker may do this, and then runs the handler on the threads for its kind of work."""
        try:
            asker, tabs = self.bot.identify(origin.user, must_manage=handler.for_managers)
        except UserError:
            if handler.without_workbook is None:
                raise
            handler.without_workbook(origin)
            return
        interaction = Interaction(self.bot, asker, tabs, origin)
        if handler.solves and origin.by_slash:  # elsewhere its progress appears right below
            interaction = replace(interaction, before_progress=partial(self._acknowledge, handler, origin))
        elif not handler.solves and (handler.for_managers or not handler.writes):
            self._acknowledge(handler, origin)
        if origin.is_home:
            origin = replace(origin, rest_of_home=partial(home_blocks, interaction))
            interaction = replace(interaction, origin=origin)

        def handle() -> None:
            try:
                handler.run(interaction)
            except (SheetError, ServiceError) as error:  # these quote the workbook, which holds pay
                raise error if handler.for_managers or interaction.by_manager else UserError(UNUSABLE) from error
            finally:
                origin.wait_notice.call_off()

        if handler.solves or handler.writes:
            (self.slow if handler.solves else self.writing).submit(self._guarded, origin, handle)
        else:
            self._guarded(origin, handle)

    def _guarded(self, origin: Origin, work: Callable[[], None]) -> None:
        """Does some work. This is the one place where an interaction's failure becomes a message."""
        try:
            work()
        except Exception as error:
            try:
                failure = failure_message("That could not be done", as_user_error(error))
                origin.reply(self.bot.slack, _with_answers(failure, origin.answers))
            except UserError:
                log.error("%s could not be told of a failure", origin.user)


def _with_answers(message: Message, answers: Mapping[str, str]) -> Message:
    """Adds what was typed in a form to the message of its failure, so that it is not lost."""
    typed = "; ".join(f"{name}: {value}" for name, value in answers.items() if value)
    return replace(message, blocks=[*message.blocks, context(escaped(f"You gave {typed}", 2500))]) if typed else message
