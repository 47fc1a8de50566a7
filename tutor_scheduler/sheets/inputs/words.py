"""The Words tab: what a team's own marks, periods, shift codes and names for days mean."""

import re

from ...solver.calendar import DAYS
from ..cells.days import days
from ..cells.findings import Findings
from ..cells.glossary import Glossary, Meaning
from ..cells.headings import DAY_NAMES
from ..cells.table import Name, Row, TabSpec
from ..cells.text import UnreadableError, can_read, folded, quoted, squeezed
from ..cells.times import HOW, ranges, spelled
from ..cells.translation import in_english
from ..stores.workbook import Snapshot
from .availability.marks import PREFERRED, mark
from .input_table import WHAT, WHEN, WHERE, WHOM, read_input, rows_in_force

WORD = Name("Word", "words, code, term, mark, period, shift, symbol")
MEANS = Name("Means", "meaning, meanings, stands for, definition")
WHAT_IT_MAY_MEAN = (
    "Type available, preferred, if needed or unavailable; hours such as 14:00-15:00; a day such as Monday; "
    "or a day and hours."
)
RATINGS = ("1", "2", "3", "4", "5")


def _is_definition(row: Row) -> bool:
    return can_read(meaning, row.text(MEANS))


WORDS = TabSpec(Name("Words", "word, own words"), (WORD, MEANS), is_data=_is_definition)


def read_words(snapshot: Snapshot, findings: Findings) -> Glossary:
    """Reads the definitions. A word whose Means is still empty stays unknown, and is reported where it is used."""
    meanings: dict[str, Meaning] = {}
    for row in rows_in_force(read_input(snapshot, WORDS, findings), cannot_be_for=(WHOM, WHERE, WHAT, WHEN)):
        if not row.text(MEANS):
            continue
        word, meant = row.need(WORD, squeezed), row.need(MEANS, meaning)
        meant = meant and _on_its_day(row.text(WORD), meant)
        if word and meant and meanings.setdefault(word, meant) != meant:
            message = f"{quoted(row.text(WORD))} already means {meanings[word].text}, in a row above."
            findings.error(row.place(WORD), f"{message} Case, accents and spaces do not count. Delete one row.")
    if any(word in RATINGS and meant.text == PREFERRED.text for word, meant in meanings.items()):
        # The team has a scale of its own, so a higher rating is no longer a better one.
        meanings = dict.fromkeys(RATINGS, Meaning("mark", "available")) | meanings
    return Glossary(meanings)


def meaning(text: str) -> Meaning:
    """Reads a Means cell."""
    if can_read(mark, text):
        return Meaning("mark", PREFERRED.text if mark(text)[:2] == PREFERRED[:2] else folded(text))
    text = text if can_read(ranges, text) else in_english(text)
    if can_read(days, text) and folded(text) not in ("all", "any"):
        return Meaning("days", _named(text))
    if day := DAY_NAMES.match(folded(text)):
        return Meaning("hours", f"{_named(day[0])} {_hours(folded(text)[day.end() :].strip(' ,:'))}")
    return Meaning("hours", _hours(text))


def _on_its_day(word: str, meant: Meaning) -> Meaning:
    """Keeps the day of a word such as `Mon 1`, if it is given only hours."""
    day = DAY_NAMES.search(folded(word))
    has_only_hours = meant.kind == "hours" and meant.text[0].isdecimal()
    return Meaning("hours", f"{_named(day[0])} {meant.text}") if day and has_only_hours else meant


def _named(text: str) -> str:
    return ", ".join(DAYS[day] for day in sorted(days(text)))


def _hours(text: str) -> str:
    """Spells out a word's hours. They hold for everybody, so a doubt about them is an error."""
    try:
        found = ranges(text)
    except UnreadableError as error:
        raise UnreadableError(
            str(error) if re.search(r"\d", text) and str(error) != HOW else WHAT_IT_MAY_MEAN
        ) from None
    if found.doubts:
        raise UnreadableError("Add am or pm, or type it like 13:00-16:00.")
    return spelled(found.ranges) or "unavailable"
