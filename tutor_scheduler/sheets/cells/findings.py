"""The problems found while reading, each with the place to fix it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from ...solver.english import listed
from ..stores.workbook import Tab
from .text import UnknownWord

Level = Literal["error", "warning"]
MOST_REPEATS = 3  # more findings than this with one cause become one


class Place(NamedTuple):
    tab: str
    cell: str = ""
    url: str | None = None

    def __str__(self) -> str:
        return f"{self.tab} {self.cell}".strip()


def place(tab: Tab, row: int, column: int) -> Place:
    """Gives the place of a cell, from its row and column counted from 0."""
    for start, part in reversed(tab.parts):
        if row >= start - 1:  # the row above a part holds its name
            return place(part, max(0, row - start), column)
    letters, rest = "", column + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(ord("A") + letter) + letters
    cell = f"{letters}{row + 1}"
    return Place(tab.name, cell, tab.url and f"{tab.url}&range={cell}")


class Cause(NamedTuple):
    """What a finding has in common with others, and the few words that tell it from them."""

    kind: str
    detail: str = ""


@dataclass(frozen=True)
class Finding:
    level: Level
    place: Place
    message: str
    ignored: bool = False  # something that a person typed was left out of the week
    tutor: str = ""  # the email of a tutor who typed it, and so may be shown it
    cause: Cause | None = None
    parts: tuple["Finding", ...] = ()  # if it stands for many with one cause

    @property
    def each(self) -> tuple["Finding", ...]:
        """Gives the findings that this one stands for, each at its own cell."""
        return self.parts or (self,)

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

    def error(self, place: Place, message: str, *, cause: Cause | None = None) -> None:
        self.found.append(Finding("error", place, message, cause=cause))

    def warn(self, place: Place, message: str, *, cause: Cause | None = None) -> None:
        self.found.append(Finding("warning", place, message, cause=cause))

    def skip(self, place: Place, message: str, tutor: str = "", *, cause: Cause | None = None) -> None:
        """Warns that something was left out. Such warnings are listed before the others."""
        self.found.append(Finding("warning", place, message, ignored=True, tutor=tutor, cause=cause))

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
        """Gives the errors, then what was left out, then the other warnings. Many with one cause come as one."""
        alike: dict[object, list[Finding]] = {}
        for found in dict.fromkeys(self.found):
            key = (found.level, found.place.tab, found.cause.kind) if found.cause else found
            alike.setdefault(key, []).append(found)
        shown = [found for group in alike.values() for found in _as_one_if_many(group)]
        return tuple(sorted(shown, key=lambda found: (found.level != "error", not found.ignored)))


def _as_one_if_many(group: Sequence[Finding]) -> Sequence[Finding]:
    """Gives the first finding in full, with a count of the others and a few of their cells."""
    if len(group) <= MOST_REPEATS:
        return group
    first, *others = group
    cells = [f"{f.place.cell} ({f.cause.detail})" if f.cause and f.cause.detail else f.place.cell for f in others]
    message = f"{first.message} The same goes for {len(others):,} more: {listed(cells)}."
    return [replace(first, message=message, tutor="", parts=tuple(group))]
