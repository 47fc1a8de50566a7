"""Reads what a word is said to mean, in the Words tab or in a key."""

import re

from ....solver.calendar import DAYS
from ...cells.days import days
from ...cells.glossary import Glossary, Meaning
from ...cells.headings import DAY_NAMES
from ...cells.text import UnreadableError, can_read, folded
from ...cells.times import DAY, HOW, a_day_after, ranges, spelled, time_of_day
from ...cells.translation import in_english
from .marks import PREFERRED, mark

WHAT_IT_MAY_MEAN = (
    "Type available, preferred, if needed or unavailable; hours such as 14:00-15:00; a day such as Monday; "
    "or a day and hours."
)
RATINGS = ("1", "2", "3", "4", "5")


def glossary_of(meanings: dict[str, Meaning]) -> Glossary:
    """Makes a glossary. If a rating means preferred, the team has its own scale, and the others are just available."""
    if any(word in RATINGS and meant.text == PREFERRED.text for word, meant in meanings.items()):
        meanings = dict.fromkeys(RATINGS, Meaning("mark", "available")) | meanings
    return Glossary(meanings)


def meaning(text: str) -> Meaning:
    """Reads a Means cell."""
    if can_read(mark, text) and mark(text).kind == "busy":
        return Meaning("mark", "unavailable")  # which a cell of ranges may hold too
    if can_read(mark, text):
        return Meaning("mark", PREFERRED.text if mark(text)[:2] == PREFERRED[:2] else folded(text))
    text = text if can_read(ranges, text) else in_english(text)
    if can_read(days, text) and folded(text) not in ("all", "any"):
        return Meaning("days", full_day_names(text))
    if day := DAY_NAMES.match(folded(text)):
        return Meaning("hours", f"{full_day_names(day[0])} {_hours(folded(text)[day.end() :].strip(' ,:'))}")
    return Meaning("hours", _hours(text))


def full_day_names(text: str) -> str:
    return ", ".join(DAYS[day] for day in sorted(days(text)))


def _hours(text: str) -> str:
    """Spells out a word's hours. They hold for everybody, so a doubt about them is an error."""
    start, _, end = (part.strip() for part in folded(text).partition("-"))
    if can_read(time_of_day, start) and start == end and not start.isdecimal():  # a shift of 24 hours
        clock = spelled([(time_of_day(start) % DAY, DAY)]).partition("-")[0]
        return f"{clock}-{a_day_after(clock)}"
    try:
        found = ranges(text)
    except UnreadableError as error:
        raise UnreadableError(
            str(error) if re.search(r"\d", text) and str(error) != HOW else WHAT_IT_MAY_MEAN
        ) from None
    if found.doubts:
        raise UnreadableError("Add am or pm, or type it like 13:00-16:00.")
    return spelled(found.ranges) or "unavailable"
