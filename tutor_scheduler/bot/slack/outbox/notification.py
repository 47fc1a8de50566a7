"""A notification: one thing that someone should have been told."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from enum import IntEnum, auto
from hashlib import sha256
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo

from ....sheets.inputs.tutors import Person
from ....sheets.read_week import Reading
from ....sheets.record.messages import Key, key_of
from ...workflow.published_weeks import PublishedWeeks
from ..blocks import Message
from ..client import Thread

if TYPE_CHECKING:
    from ..feature import Feature

MANAGERS = "managers"
REMINDED = "reminded"  # what a notification says if it is only ever sent once


class Urgency(IntEnum):
    """The order in which kinds of notification are sent."""

    ALARM = auto()
    QUESTION = auto()
    STARTS_SOON = auto()
    NEWS = auto()
    REMINDER = auto()


@dataclass(frozen=True)
class Notification:
    about: str  # its key in the Messages tab, so the wording must never change
    to: Person | None  # None for the managers
    says: str  # it is sent unless this is what they were last told about it
    until: datetime  # when that may be forgotten
    write: Callable[[ZoneInfo], Message]  # in the reader's zone
    thread: Thread | None = None  # all that is left to send, once the message itself has arrived
    also: Sequence["Notification"] = ()  # others, whose news is in this one's message

    @property
    def parts(self) -> list["Notification"]:
        """Gives all that its message tells. Each has a row in the Messages tab."""
        return [self, *self.also]

    @property
    def key(self) -> Key:
        return key_of(self.about, self.address)

    @property
    def address(self) -> str:
        return self.to.key if self.to else MANAGERS


@dataclass(frozen=True)
class Facts:
    """What notifications are written from."""

    weeks: PublishedWeeks
    now: datetime
    reading: Callable[[date], Reading]  # of the whole workbook, which costs more
    reachable: Callable[[Person], bool]
    command: str
    features: Sequence["Feature"]  # for what they add to each other's messages

    @property
    def shift_hints(self) -> list[str]:
        return [feature.shift_hint.format(command=self.command) for feature in self.features if feature.shift_hint]

    def said(self, about: str, to: Person | None) -> str:
        return self.weeks.messages.said(about, to.key if to else MANAGERS)


def digest(value: object) -> str:
    """Gives a short hash. It starts with a letter, so that a spreadsheet does not read it as a number."""
    return "d" + sha256(repr(value).encode()).hexdigest()[:10]
