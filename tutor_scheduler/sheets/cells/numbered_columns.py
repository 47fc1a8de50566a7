"""Tells which numbers in a table stand for days or shifts, so that Words leaves its ids and its 1s and 0s alone."""

import re
from collections.abc import Callable
from functools import cache

from ..stores.workbook import Tab
from .glossary import Glossary
from .table import top_rows
from .text import WordKind
from .unread_cells import cells_of, words

_SUFFIX = r"(?: ?(?:id|no|nr|num|number|index|idx|code|name|type|label))?"
# The headings of columns that may number their days or hours.
NUMBERED: dict[WordKind, re.Pattern[str]] = {
    "days": re.compile(
        rf"(?:\w+ )?(?:week ?)?(?P<noun>day|dow|wday|d[ií]a|jour|(?:wochen)?tag)"
        rf"(?: (?:of |the |de |la )*(?:week|sem\w+))?{_SUFFIX}"
    ),
    "hours": re.compile(
        rf"(?:time ?|work )?(?P<noun>shift|slot|session|period|block|turno|schicht|hour){_SUFFIX}"
        r"|(?:time|part|hour) of (?:the )?day"
    ),
}
PERSON_ID = (
    r"(?:employee|emp|staff|tutor|ta|worker|member|volunteer|person|user|assistant|teacher|instructor|mentor|nurse"
    r"|doctor|physician|provider|agent|driver|coach|student) ?(?:id|number|no|code)"
)
FLAGS = re.compile(r"avail|prefer|^(?:is|can) |busy")


def number_reader(tab: Tab, glossary: Glossary) -> Callable[[int, str], str | None]:
    """Makes a function that gives what a number means in a column, or None if its column does not settle that.

    Under Day, a 1 may be defined as `1` or as `Day 1`. If a table has such a column, a 1 elsewhere is no day.
    """

    @cache
    def headed() -> list[tuple[int, str, list[str]]]:
        """Gives each column of numbers: its place, its heading and its cells."""
        header = next((row for row in top_rows(tab) if len({*tab.rows[row]} - {""}) > 2), len(tab.rows))
        rows = range(header + 1, len(tab.rows))
        columns = (
            (at, words(text), cells_of(tab, rows, at)) for at, text in enumerate(tab.rows[header] if rows else ())
        )
        return [(at, text, cells) for at, text, cells in columns if 2 * sum(map(str.isdecimal, cells)) > len(cells)]

    @cache
    def nouns(kind: WordKind) -> dict[int, str]:
        named = {at: NUMBERED[kind].fullmatch(text) for at, text, _ in headed()} if kind in NUMBERED else {}
        return {at: found["noun"] or "" for at, found in named.items() if found}

    @cache
    def meant(column: int, number: str) -> str | None:
        for kind in NUMBERED:
            if column in nouns(kind) and (own := glossary.meanings.get(nouns(kind)[column] + number)):
                return own.text
        meaning = glossary.meanings.get(number)
        if meaning is None or meaning.kind == "mark":
            return None
        is_flag = any(at == column and FLAGS.search(text) and {*cells} <= {"0", "1"} for at, text, cells in headed())
        is_elsewhere = nouns(meaning.kind) and column not in nouns(meaning.kind)
        return number if is_flag or is_elsewhere else None

    return meant
