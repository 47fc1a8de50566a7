"""The words around the days and hours, which can turn availability into its opposite or limit it.

What they say is followed where it is clear, and reported where it is not.
"""

import re
from collections.abc import Mapping

from ....solver.calendar import Calendar, monday_of
from ....solver.english import long_date
from ...cells.findings import Place, place
from ...cells.headings import DATE, nearest_date
from ...cells.text import folded, quoted
from .marks import BUSY, PREFERRED, TICK, Mark
from .responses import ColumnMeaning
from .tab_reader import ParsedTab, TabReader

SURELY_BUSY = r"unavailab|not (?:available|free|able)|\bbusy\b|\bcan(?:no|')t\b|indispon|unable|blackout"
ASKS_BUSY = re.compile(
    rf"{SURELY_BUSY}|\bnot\b|n't\b|conflict|\bclass(?:es)?\b|commitment|avoid|\bbreak\b|\blunch\b|assigned|\bexcept"
)
CONDITION = re.compile(r"\b(?:if|unless)\b[^.?\[]*")
LATE = re.compile(r"(?<!\d)(?<!\d )\b(?:pm|afternoon|evening)\b")
ZONE = re.compile(
    r"\b(?:utc|gmt|[ecmpa][sd]?t|bst|[ce]es?t|ist|jst|ae[sd]t|eastern|pacific|central|mountain)\b(?<!\bat)"
)


def asks_busy(heading: str) -> bool:
    """Says whether a heading asks when people cannot work."""
    return bool(ASKS_BUSY.search(CONDITION.sub("", folded(heading).replace("_", " "))))


def column_meanings(headings: Mapping[int, str]) -> dict[int, ColumnMeaning]:
    """Gives what each column means.

    Beside plain columns, one such as `Monday classes` takes hours away, and `Monday preferred` marks some.
    """
    words = {at: folded(heading) for at, heading in headings.items()}
    busy, liked = {at for at in words if asks_busy(words[at])}, {at for at in words if "prefer" in words[at]}

    def tick(at: int) -> Mark:
        if at in busy and len(busy) < len(words):
            return BUSY
        return PREFERRED if at in liked and len(busy | liked) < len(words) else TICK

    return {
        at: ColumnMeaning(tick(at), late=bool(LATE.search(text)) and not re.search(r"\bam\b|morning", text))
        for at, text in words.items()
    }


def check_qualifiers(reader: TabReader, parsed: ParsedTab, calendar: Calendar, ticks_mean_busy: bool | None) -> None:
    """Reports the titles and headings that may change what the hours mean."""
    tab = reader.tab
    titles = {
        place(tab, row, at): text for row in range(parsed.header) for at, text in enumerate(tab.rows[row]) if text
    }
    read = {place(tab, parsed.header, at): text for at, text in parsed.read.items()}
    if ticks_mean_busy is None:
        _refuse_busy_question(reader, titles, read)
    _warn_of_other_week(reader, titles, calendar)
    _warn_of_other_zone(reader, titles | read, calendar)
    _warn_of_doubled_columns(reader, parsed)


def _refuse_busy_question(reader: TabReader, titles: Mapping[Place, str], read: Mapping[Place, str]) -> None:
    """Stops a tab that seems to ask for busy times, or everyone would work exactly when they cannot."""
    suspects = {at: text for at, text in titles.items() if re.search(SURELY_BUSY, CONDITION.sub("", folded(text)))}
    suspects |= read if all(map(asks_busy, read.values())) else {}
    if suspects:
        where, text = next(iter(suspects.items()))
        fix = "In Settings, set Marks mean to unavailable if so, or to available if not."
        reader.findings.error(where, f"{quoted(text)} suggests that this tab shows when people are busy. {fix}")


def _warn_of_other_week(reader: TabReader, titles: Mapping[Place, str], calendar: Calendar) -> None:
    for where, text in titles.items():
        named = DATE.search(folded(text)) if "week" in folded(text) else None
        day = nearest_date(named[0], calendar.monday, None) if named else None
        if day and abs((day - calendar.monday).days) > 1 and monday_of(day) != calendar.monday:
            message = f"The title is {quoted(text)}, but the tab was used for the week of {long_date(calendar.monday)}."
            reader.findings.skip(where, f"{message} Bring it up to date.")
            return


def _warn_of_other_zone(reader: TabReader, texts: Mapping[Place, str], calendar: Calendar) -> None:
    own = (calendar.time(0).tzname() or "").lower()
    for where, text in texts.items():
        named = ZONE.search(folded(text))
        if named and named[0][0] != own[:1] and {named[0], own} != {"utc", "gmt"}:
            message = f"{quoted(text)} names a time zone, but its times were read in {calendar.zone.key}."
            reader.findings.skip(where, f"{message} For a tutor elsewhere, fill in Time zone in the Tutors tab.")
            return


def _warn_of_doubled_columns(reader: TabReader, parsed: ParsedTab) -> None:
    """Warns of two columns for one time, which may be two places of work, or not availability at all."""
    plain = {at: parsed.read[at] for at, meaning in column_meanings(parsed.read).items() if meaning == ColumnMeaning()}
    first: dict[object, int] = {}
    for at, period in zip(plain, reader.periods(list(plain.values())), strict=True):
        twin = first.setdefault((period.days, period.week, period.hours), at)
        if (
            twin != at
            and period.days
            and not re.search(r"\b(?:start|end|from|to|until|in|out)\b(?! \d)", folded(plain[at]).replace("_", " "))
        ):
            message = f"{quoted(plain[twin])} and {quoted(plain[at])} are for the same time. Both count as available."
            reader.findings.warn(place(reader.tab, parsed.header, at), f"{message} Rename any that should not.")
            return
