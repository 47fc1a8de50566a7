"""Runs each solver job in a child process, so that a stuck one can be ended and its memory is given back."""

import gc
import multiprocessing
import os
import pickle
import signal
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field, replace
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Final, TypeVar, cast

from ...errors import UserError
from ...solver.problem import Deadline, Options
from ...solver.result import Progress
from ..logs import trace
from .jobs import Job, OnProgress

T = TypeVar("T")
START_METHOD: Final = "spawn"  # a fork would copy locks that the bot's other threads hold
OBJECTS_BETWEEN_COLLECTIONS_WHILE_LOADING = 100_000  # imports leave next to no garbage, but compiling does
LOAD_SEARCH: Job[None] = Job("tutor_scheduler.solver.engines.interface:get_ready", (Options(engine="hybrid"),))


class StoppedError(UserError):
    """Raised when the bot shuts down during a job."""


class Child:
    """A process that does one job. It may be started before the job is known, with something to load meanwhile."""

    def __init__(self, loading: Job[None] | None = None) -> None:
        spawner = multiprocessing.get_context(START_METHOD)
        self.replies, to_parent = spawner.Pipe(duplex=False)
        from_parent, self._jobs = spawner.Pipe(duplex=False)
        self._process = spawner.Process(target=_work, args=(from_parent, to_parent, loading))
        with from_parent, to_parent:
            self._process.start()

    def give(self, job: Job[T], *, with_progress: bool) -> None:
        with suppress(OSError):  # it has ended, and its replies say how
            self._jobs.send((job, with_progress))

    def close(self) -> None:
        self._process.kill()
        self._process.join()
        self.replies.close()
        self._jobs.close()


@dataclass
class ChildSolver:
    """The Solver of the real bot. It runs one job at a time, and never has two children."""

    workers: int | None = None  # else every core
    grace: float = 300  # seconds beyond the time limit, for start-up, compilation and explanations
    stopping: threading.Event = field(default_factory=threading.Event)
    _turn: threading.Lock = field(default_factory=threading.Lock)
    _waiting: list[Child] = field(default_factory=list)  # at most one, which has been given no job yet

    @contextmanager
    def standing_by(self) -> Iterator[None]:
        started = None
        if self._turn.acquire(blocking=False):
            try:
                if not self._waiting:
                    self._waiting.append(started := Child(LOAD_SEARCH))
            finally:
                self._turn.release()
        try:
            yield
        finally:
            if started:
                self._dismiss(started)

    def run(self, job: Job[T], on_progress: OnProgress | None = None) -> T:
        seconds = self.grace
        if job.options:
            seconds += 2 * job.options.time_limit
            job = replace(job, options=replace(job.options, workers=self.workers or job.options.workers))
        with self._turn, closing(self._child_for(job)) as child:
            child.give(job, with_progress=on_progress is not None)
            return cast(T, self._wait_for_result(child.replies, Deadline.after(seconds), on_progress))

    def _child_for(self, job: Job[T]) -> Child:
        """Gives the child that is standing by, unless the job has no use for the search that takes up its memory."""
        with suppress(IndexError):
            child = self._waiting.pop()
            if job.searches:
                return child
            child.close()
        return Child()

    def _dismiss(self, child: Child) -> None:
        with suppress(ValueError):  # a job has taken it
            self._waiting.remove(child)
            child.close()

    def _wait_for_result(self, from_child: Connection, deadline: Deadline, on_progress: OnProgress | None) -> object:
        while deadline.left and not self.stopping.is_set():
            if not from_child.poll(0.1):
                continue
            try:
                message = from_child.recv()
            except (EOFError, OSError):
                raise UserError(
                    "The solver was killed, most likely for lack of memory. "
                    "Give the host more memory, or set SOLVER_WORKERS to 1."
                ) from None
            if isinstance(message, UserError):
                raise message
            if not isinstance(message, Progress):
                return message
            if on_progress:
                on_progress(message)
        if self.stopping.is_set():
            raise StoppedError("The bot is restarting. Please try again in a minute.")
        raise UserError("The solver ran far past its time limit and was stopped. Try again, or give the host more CPU.")


def _work(from_parent: Connection, to_parent: Connection, loading: Job[None] | None) -> None:
    """Runs in the child: does the job, and sends back its progress and then its result or its error."""
    for number in (signal.SIGINT, signal.SIGTERM):  # a host signals every process, and the parent ends this one
        signal.signal(number, signal.SIG_IGN)
    os.dup2(2, 1)  # standard output is kept for JSON
    received: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=[from_parent, received], daemon=True).start()
    usual_thresholds = gc.get_threshold()
    try:
        if loading:
            gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS_WHILE_LOADING)
            loading.call(to_parent.send)
        job, with_progress = pickle.loads(received.get())
        gc.freeze()  # what is loaded lasts as long as the process, so no collection need look at it
        gc.set_threshold(*usual_thresholds)
        to_parent.send(job.call(to_parent.send if with_progress else None))
    except UserError as error:
        to_parent.send(UserError(str(error)))
    except Exception as error:
        to_parent.send(
            UserError(f"The solver failed ({trace(error)}). This is a bug in tutor-scheduler: please report it.")
        )


def _listen(from_parent: Connection, received: SimpleQueue[bytes]) -> None:
    """Takes the job at once, so that the parent is not held up by the loading. Ends the child if the parent is gone."""
    with suppress(EOFError, OSError):
        while True:
            received.put(from_parent.recv_bytes())
    os._exit(1)
