"""Tells the managers when work that runs by itself keeps failing."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ..errors import UserError
from ..sheets.stores.workbook import ConflictError
from .logs import explained, log
from .slack import messages
from .slack.office import Office

FAILURES_BEFORE_ALARM = 3  # so that a blip at Google wakes nobody


@dataclass
class Alarm:
    title: str
    failures: int = 0
    raised: str = ""  # when the workbook cannot be used, it cannot remember this

    @contextmanager
    def watching(self, office: Office) -> Iterator[None]:
        try:
            yield
        except ConflictError:  # another process was first
            pass
        except Exception as error:
            self._fail(office, explained(error))
            return
        self.failures, self.raised = 0, ""

    def _fail(self, office: Office, error: UserError) -> None:
        self.failures += 1
        if self.failures >= FAILURES_BEFORE_ALARM and str(error) != self.raised:
            try:
                office.tell_managers(messages.failure(self.title, error, "I will keep trying."))
                self.raised = str(error)
            except UserError:
                log.error("The managers could not be told: %s", self.title)
