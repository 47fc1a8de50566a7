"""The words around the days and hours, which can turn availability into its opposite or limit it.

What they say is followed where it is clear, and reported where it is not.
"""

import re
from collections.abc import Mapping

from ....solver.calendar import Calendar
from ....solver.english import long_date
from ...cells.findings import Cause, Place, place
from ...cells.headings import DATE, TIME_RANGE, nearest_date
from ...cells.text import folded, quoted
from ...cells.times import plain
from ...cells.unread_cells import WORD_BREAK
from .marks import BUSY, PREFERRED, TICK, Mark, mark
from .responses import ColumnMeaning
from .tab_reader import ParsedTab, TabReader

SURELY_BUSY = r"unavailab|not (?:available|free|able)|\bbusy\b|\bcan(?:no|')t\b|indispon|unable|blackout"
ASKS_BUSY = re.compile(
    rf"{SURELY_BUSY}|\bnot\b|n't\b|conflict|\bclass(?:es)?\b|commitment|avoid|\bbreak\b|\blunch\b|assigned|\bexcept"
    r"|^days? off\b"
)
CONDITION = re.compile(r"\b(?:if|unless)\b[^.?\[]*")
BEST = re.compile(r"prefer|\b(?:best|ideal(?:ly)?|favou?rite|(?:first|1st|top) choice)\b")
IF_NEEDED = re.compile(
    r"\bif (?:we |really |absolutely )?(?:need|necessary|required)|back-?up|last resort|(?:second|2nd) choice"
    r"|(?:not|less|non)[ -](?:prefer|ideal)|(?:prefer|rather) not"
)
SLOT_NAME = re.compile(r"\b(?:class|lunch|break)\b")
LATE = re.compile(r"(?<!\d)(?<!\d )\b(?:pm|afternoon|evening)\b")
ZONE = re.compile(
    r"\b(?:utc|gmt|[ecmpa][sd]?t|bst|[ce]es?t|ist|jst|ae[sd]t|eastern|pacific|central|mountain)\b(?<!\bat)"
)
ALSO_WORDS = ("et", "est", "cet", "ist")


def asks_busy(heading: str) -> bool:
    """Says whether a heading asks when people cannot work."""
    return bool(ASKS_BUSY.search(CONDITION.sub("", folded(WORD_BREAK.sub(" ", heading)))))


def column_meanings(headings: Mapping[int, str]) -> dict[int, ColumnMeaning]:
    """Gives what each column means.

    Beside plain columns, one such as `Monday classes` takes hours away, and `Monday preferred` marks some.
    So does a grid of best times beside an okay one, or a plain grid beside one for `if needed`.
    """
    words = {at: folded(heading) for at, heading in headings.items()}
    reluctant = {at for at in words if IF_NEEDED.search(words[at])}
    if len(reluctant) == len(words):
        reluctant = set()
    busy = {at for at in words.keys() - reluctant if asks_busy(words[at])}
    if len(busy) < len(words):
        busy = {at for at in busy if not _only_names_a_slot(words[at])}
    liked = {at for at in words.keys() - reluctant if BEST.search(words[at])}

    def tick(at: int) -> Mark:
        if at in reluctant:
            return mark("if needed")
        if at in busy and len(busy) < len(words):
            return BUSY
        return PREFERRED if at in liked and len(busy | liked) < len(words) else TICK

    return {
        at: ColumnMeaning(tick(at), late=bool(LATE.search(text)) and not re.search(r"\bam\b|morning", text))
        for at, text in words.items()
    }


def _only_names_a_slot(heading: str) -> bool:
    """Tells a slot that is called `Monday lunch 12-1pm` from a question about classes or breaks."""
    is_question = re.search(r"\?|\b(?:have|has|my|your?|in)\b|\[", heading)
    return bool(TIME_RANGE.search(plain(heading))) and not is_question and not asks_busy(SLOT_NAME.sub("", heading))


def check_qualifiers(reader: TabReader, parsed: ParsedTab, calendar: Calendar, ticks_mean_busy: bool | None) -> None:
    """Reports the titles and headings that may change what the hours mean."""
    tab = reader.tab
    titles = {
        place(tab, row, at): text for row in range(parsed.header) for at, text in enumerate(tab.rows[row]) if text
    }
    titles = {where: text for where, text in titles.items() if where not in parsed.key}
    read = {place(tab, parsed.header, at): text for at, text in parsed.read.items()}
    if ticks_mean_busy is None:
        _refuse_busy_question(reader, titles, read)
    _warn_of_slot_names(reader, parsed)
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


def _warn_of_slot_names(reader: TabReader, parsed: ParsedTab) -> None:
    for at, meaning in column_meanings(parsed.read).items():
        if meaning.tick != BUSY and asks_busy(heading := parsed.read[at]) and _only_names_a_slot(folded(heading)):
            message = f"{quoted(heading)} was read like any other slot. If a mark there means busy, add the word busy."
            reader.findings.warn(place(reader.tab, parsed.header, at), message, cause=Cause("slot name"))


def _warn_of_other_week(reader: TabReader, titles: Mapping[Place, str], calendar: Calendar) -> None:
    for where, text in titles.items():
        named = DATE.search(folded(text)) if "week" in folded(text) else None
        day = nearest_date(named[0], calendar.first_day, None) if named else None
        if day and abs((day - calendar.first_day).days) > 1 and calendar.first_day_of(day) != calendar.first_day:
            message = (
                f"The title is {quoted(text)}, but the tab was used for the week of {long_date(calendar.first_day)}."
            )
            reader.findings.skip(where, f"{message} Bring it up to date.")
            return


def _warn_of_other_zone(reader: TabReader, texts: Mapping[Place, str], calendar: Calendar) -> None:
    own = (calendar.time(0).tzname() or "").lower()
    for where, text in texts.items():
        named = _zone_named(text)
        if named and named[0] != own[:1] and {named, own} != {"utc", "gmt"}:
            message = f"{quoted(text)} names a time zone, but its times were read in {calendar.zone.key}."
            reader.findings.skip(where, f"{message} For a tutor elsewhere, fill in Time zone in the Tutors tab.")
            return


def _zone_named(text: str) -> str:
    """Gives the zone in a text. One that is also a word, as in French `et`, must be in capitals or follow am or pm."""
    for found in ZONE.finditer(folded(text)):
        ends_a_time = re.search(rf"\d ?[ap]m {found[0]}\b|\({found[0]}\)|\d {found[0]}\W*$", found.string)
        if found[0] not in ALSO_WORDS or ends_a_time or re.search(rf"\b{found[0].upper()}\b", text):
            return found[0]
    return ""


def _warn_of_doubled_columns(reader: TabReader, parsed: ParsedTab) -> None:
    """Warns of two columns that mean the same and are for one time, unless one gives its start and one its end."""
    meanings = column_meanings(parsed.read)
    first: dict[object, int] = {}
    for at, period in zip(parsed.read, reader.periods(list(parsed.read.values())), strict=True):
        if period.fault or not (period.days or period.hours) or meanings[at].tick == BUSY or at in parsed.ends:
            continue
        if (twin := first.setdefault((period.days, period.week, period.hours, meanings[at]), at)) != at:
            reader.warn_of_same_time(place(reader.tab, parsed.header, at), parsed.read[twin], parsed.read[at])
            return
