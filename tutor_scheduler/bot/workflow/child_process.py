"""Runs each solver job in a child process, so that a stuck one can be ended and its memory is given back."""

import multiprocessing
import os
import signal
import threading
from dataclasses import dataclass, field, replace
from multiprocessing.connection import Connection
from typing import Final, TypeVar, cast

from ...errors import UserError
from ...solver.problem import Deadline
from ...solver.result import Progress
from ..logs import trace
from .jobs import Job, OnProgress

T = TypeVar("T")
START_METHOD: Final = "spawn"  # a fork would copy locks that the bot's other threads hold


class StoppedError(UserError):
    """Raised when the bot shuts down during a job."""


@dataclass
class ChildSolver:
    """The Solver of the real bot. It runs one job at a time."""

    workers: int | None = None  # else every core
    grace: float = 300  # seconds beyond the time limit, for start-up, compilation and explanations
    stopping: threading.Event = field(default_factory=threading.Event)
    _turn: threading.Lock = field(default_factory=threading.Lock)

    def run(self, job: Job[T], on_progress: OnProgress | None = None) -> T:
        seconds = self.grace
        if job.options:
            seconds += 2 * job.options.time_limit
            job = replace(job, options=replace(job.options, workers=self.workers or job.options.workers))
        spawner = multiprocessing.get_context(START_METHOD)
        with self._turn:
            from_child, to_parent = spawner.Pipe(duplex=False)
            child = spawner.Process(target=_work, args=(to_parent, job, on_progress is not None))
            child.start()
            to_parent.close()
            try:
                return cast(T, self._wait_for_result(from_child, Deadline.after(seconds), on_progress))
            finally:
                child.kill()
                child.join()
                from_child.close()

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
            if not (on_progress and isinstance(message, Progress)):
                return message
            on_progress(message)
        if self.stopping.is_set():
            raise StoppedError("The bot is restarting. Please try again in a minute.")
        raise UserError("The solver ran far past its time limit and was stopped. Try again, or give the host more CPU.")


def _work(to_parent: Connection, job: Job[object], sends_progress: bool) -> None:
    """Runs in the child: does the job, and sends back its progress and then its result or its error."""
    for number in (signal.SIGINT, signal.SIGTERM):  # a host signals every process, and the parent ends this one
        signal.signal(number, signal.SIG_IGN)
    os.dup2(2, 1)  # standard output is kept for JSON
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    try:
        to_parent.send(job.call(to_parent.send if sends_progress else None))
    except UserError as error:
        to_parent.send(UserError(str(error)))
    except Exception as error:
        to_parent.send(
            UserError(f"The solver failed ({trace(error)}). This is a bug in tutor-scheduler: please report it.")
        )


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
