"""The problems found while reading, each with the place to fix it."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ..stores.workbook import Tab
from .text import UnknownWord

Level = Literal["error", "warning"]


class Place(NamedTuple):
    tab: str
    cell: str = ""
    url: str | None = None

    def __str__(self) -> str:
        return f"{self.tab} {self.cell}".strip()


def place(tab: Tab, row: int, column: int) -> Place:
    """Gives the place of a cell, from its row and column counted from 0."""
    letters, rest = "", column + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(ord("A") + letter) + letters
    cell = f"{letters}{row + 1}"
    return Place(tab.name, cell, tab.url and f"{tab.url}&range={cell}")


@dataclass(frozen=True)
class Finding:
    level: Level
    place: Place
    message: str
    ignored: bool = False  # something that a person typed was left out of the week
    tutor: str = ""  # the email of a tutor who typed it, and so may be shown it

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"


class Unread(NamedTuple):
    """A filled tab or column, or a row above a header, that has no effect on the week."""

    kind: Literal["tab", "column", "row"]
    place: Place
    text: str  # its name, its heading or its cells


@dataclass
class Findings:
    """Collects the errors and warnings of one reading, and whatever it left unread."""

    found: list[Finding] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    unknown_words: list[UnknownWord] = field(default_factory=list)

    def error(self, place: Place, message: str) -> None:
        self.found.append(Finding("error", place, message))

    def warn(self, place: Place, message: str) -> None:
        self.found.append(Finding("warning", place, message))

    def skip(self, place: Place, message: str, tutor: str = "") -> None:
        """Warns that something was left out. Such warnings are listed before the others."""
        self.found.append(Finding("warning", place, message, ignored=True, tutor=tutor))

    def has_any_at(self, place: Place) -> bool:
        return any(finding.place == place for finding in self.found)

    def has_errors_in(self, tab: str) -> bool:
        return any(finding.level == "error" and finding.place.tab == tab for finding in self.found)

    def withdraw(self, place: Place) -> None:
        """Takes back the warnings at a place, to make way for something more exact."""
        self.found[:] = [finding for finding in self.found if finding.place != place or finding.level == "error"]

    def count_as_read(self, columns: Collection[Place]) -> None:
        """Takes back whatever was said of these columns, which another reader has used."""
        self.found[:] = [finding for finding in self.found if finding.place not in columns]
        self.unread[:] = [each for each in self.unread if each.place not in columns]

    @property
    def has_errors(self) -> bool:
        return any(finding.level == "error" for finding in self.found)

    def worst_first(self) -> tuple[Finding, ...]:
        return tuple(sorted(dict.fromkeys(self.found), key=lambda found: (found.level != "error", not found.ignored)))
