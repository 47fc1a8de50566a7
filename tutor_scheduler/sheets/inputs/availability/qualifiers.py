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
from .marks import BUSY, PREFERRED, TICK
from .responses import ColumnMeaning
from .tab import AvailabilityTab, ParsedTab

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
    return bool(ASKS_BUSY.search(CONDITION.sub("", folded(heading).replace("_", " "))))


def column_meanings(headings: Mapping[int, str]) -> dict[int, ColumnMeaning]:
    """Beside plain columns, one such as `Monday classes` takes hours away, and `Monday preferred` marks some."""
    words = {at: folded(heading) for at, heading in headings.items()}
    busy, liked = {at for at in words if asks_busy(words[at])}, {at for at in words if "prefer" in words[at]}
    mixed = len(busy | liked) < len(words)
    return {
        at: ColumnMeaning(
            BUSY if at in busy and len(busy) < len(words) else PREFERRED if at in liked and mixed else TICK,
            late=bool(LATE.search(text)) and not re.search(r"\bam\b|morning", text),
        )
        for at, text in words.items()
    }


def check_qualifiers(
    source: AvailabilityTab, found: ParsedTab, calendar: Calendar, ticks_mean_busy: bool | None
) -> None:
    tab = source.tab
    titles = {place(tab, row, at): text for row in range(found.header) for at, text in enumerate(tab.rows[row]) if text}
    read = {place(tab, found.header, at): text for at, text in found.read.items()}
    if ticks_mean_busy is None:
        _busy_question(source, titles, read)
    _other_week(source, titles, calendar)
    _other_zone(source, titles | read, calendar)
    _doubled(source, found)


def _busy_question(source: AvailabilityTab, titles: Mapping[Place, str], read: Mapping[Place, str]) -> None:
    """Reading busy times as free times would schedule everyone exactly when they cannot work."""
    suspects = {at: text for at, text in titles.items() if re.search(SURELY_BUSY, CONDITION.sub("", folded(text)))}
    suspects |= read if all(map(asks_busy, read.values())) else {}
    if suspects:
        where, text = next(iter(suspects.items()))
        fix = "In Settings, set Marks mean to unavailable if so, or to available if not."
        source.findings.error(where, f"{quoted(text)} suggests that this tab shows when people are busy. {fix}")


def _other_week(source: AvailabilityTab, titles: Mapping[Place, str], calendar: Calendar) -> None:
    for where, text in titles.items():
        named = DATE.search(folded(text)) if "week" in folded(text) else None
        day = nearest_date(named[0], calendar.monday, None) if named else None
        if day and abs((day - calendar.monday).days) > 1 and monday_of(day) != calendar.monday:
            message = f"The title is {quoted(text)}, but the tab was used for the week of {long_date(calendar.monday)}."
            source.findings.skip(where, f"{message} Bring it up to date.")
            return


def _other_zone(source: AvailabilityTab, texts: Mapping[Place, str], calendar: Calendar) -> None:
    own = (calendar.time(0).tzname() or "").lower()
    for where, text in texts.items():
        named = ZONE.search(folded(text))
        if named and named[0][0] != own[:1] and {named[0], own} != {"utc", "gmt"}:
            message = f"{quoted(text)} names a time zone, but its times were read in {calendar.zone.key}."
            source.findings.skip(where, f"{message} For a tutor elsewhere, fill in Time zone in the Tutors tab.")
            return


def _doubled(source: AvailabilityTab, found: ParsedTab) -> None:
    """Two columns for one time may be two places of work, or something that is not availability at all."""
    plain = {at: found.read[at] for at, meaning in column_meanings(found.read).items() if meaning == ColumnMeaning()}
    first: dict[object, int] = {}
    for at, slot in zip(plain, source.slots(list(plain.values())), strict=True):
        twin = first.setdefault((slot.days, slot.week, slot.hours), at)
        if (
            twin != at
            and slot.days
            and not re.search(r"\b(?:start|end|from|to|until|in|out)\b(?! \d)", folded(plain[at]).replace("_", " "))
        ):
            message = f"{quoted(plain[twin])} and {quoted(plain[at])} are for the same time. Both count as available."
            source.findings.warn(place(source.tab, found.header, at), f"{message} Rename any that should not.")
            return
