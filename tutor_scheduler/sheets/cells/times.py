"""Times of day and ranges of them. Every layout shares this one parser.

Times are minutes after midnight, and a range that runs into the next day ends after minute 1440.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

from .text import UnreadableError, can_read, folded, items, unknown_words

HALF_DAY, DAY = 12 * 60, 24 * 60
Range = tuple[int, int]

NOTHING = re.compile(
    r"n/?a|n\.a|none|no|nope|nil|-+|/|off|day off|unavailable|not available|busy|closed|0|false|nein|non|"
)
ALL_DAY = re.compile(
    r"(?:(?:available|free|open) )?(?:all[ -]?day|any ?time|any|all|whole day|full day|24 ?h(?:ours|rs)?)"
    r"|ganzt(?:ags|ägig)|todo el d[ií]a|toute la journée"
    r"|\* ?- ?\*|open ?(?:-|to) ?close"
)
AM_OR_PM = r"(?: ?[ap]m\b|[ap](?![a-z])| [ap](?![a-z]| \d)|[ap]m(?=to))"  # but not the Spanish `9 a 12`
TIME = rf"(?:noon|midday|midnight|\d{{1,4}}(?:[:.]\d\d(?::\d\d)?|h(?:\d\d)?)?{AM_OR_PM}?)"
# The ways to leave one end of a range open. A bare dash is not one: the other end may have been forgotten.
UP_TO = r" ?(?:-+>?|~|→|to|until|till?) ?"
AFTER = r"(?:(?:any ?time |only )?(?:after|from|starting(?: at| from)?|ab|dès|après|[aà] partir de|desde) |>=? ?)"
BEFORE = (
    r"(?:(?:any ?time |only )?(?:before|(?:up )?until|till?|up to|bis|avant|jusqu'à|hasta) |<=? ?"
    rf"|(?:\*|(?:from )?open(?:ing)?){UP_TO})"
)
ONWARDS = (
    r" ?-? ?on(?:wards?)?\b| ?\+| (?:and|or|&) (?:later|after|on(?:wards?)?)(?! ?\d)| en adelante"
    rf"|{UP_TO}(?:\*|clos(?:e|ing)|late|end(?: of (?:the )?day)?|eod|whenever)"
)
PIECE = re.compile(
    rf"(?:from |de |von )?(?P<start>{TIME}) ?(?:-+>?|~|→|to|until|till?|through|à|a(?= )|bis) ?(?P<end>{TIME})"
    rf"|{AFTER}(?P<after>{TIME})(?:{ONWARDS})?|(?P<onwards>{TIME})(?:{ONWARDS})"
    rf"|{BEFORE}(?P<before>{TIME})(?: (?:or|and) earlier)?|(?P<earlier>{TIME}) (?:or|and) (?:earlier|before)(?! ?\d)",
    re.ASCII,
)
BETWEEN_PIECES = re.compile(r"(?:[,;/&+| ]|(?:and|or|but|und|y|et|e|en|oder|o|ou)\b)*")
PARTS = re.compile(r"(\d{1,2}?)(?:([:.h])?(\d\d)(:\d\d)?|(h))? ?(?:([ap])m?)?", re.ASCII)
MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
A_DATE = re.compile(rf"\d{{4}}-\d\d-\d\d.*|\d+[/.]\d+[/.]\d{{2,4}}|\d+[- ]{MONTH}(?:[- ]\d+)?|{MONTH}[- ]\d+|4\d{{4}}")
HOW = "Type ranges such as 09:00-13:00, 18:00-22:00 or 9am-1pm."


class Ranges(NamedTuple):
    ranges: tuple[Range, ...]
    doubts: tuple[str, ...] = ()  # readings that are likely but not certain, for a warning


class _Time(NamedTuple):
    minutes: int  # as written, or with am or pm applied
    certain: bool  # it has am or pm, or cannot be a time on the 12-hour clock
    named_half: bool = False  # it has am or pm
    padded: bool = False  # HH:MM
    military: bool = False  # 915


class _ReadRange(NamedTuple):
    hours: Range
    doubtful: bool


@lru_cache(maxsize=20_000)
def ranges(text: str, demand_hours: frozenset[int] = frozenset()) -> Ranges:
    """Reads a cell of ranges. The hours of the day that have demand settle whether `1-4` is night or afternoon."""
    try:
        return _ranges(text, demand_hours)
    except UnreadableError as error:
        unread = (item for item in items(text) if not can_read(partial(_ranges, demand_hours=demand_hours), item))
        raise UnreadableError(str(error), unknown_words(unread, "hours") if str(error) == HOW else ()) from None


def _ranges(text: str, demand_hours: frozenset[int]) -> Ranges:
    text = plain(re.sub(r"[\r\n]+", ",", text))
    if NOTHING.fullmatch(text):
        return Ranges(())
    if ALL_DAY.fullmatch(text):
        return Ranges(((0, DAY),))
    if A_DATE.fullmatch(text):
        raise UnreadableError(
            "The spreadsheet seems to have turned a range into a date. Format the column as plain text, "
            "and type it again as a range such as 09:00-17:00."
        )
    found: list[Range] = []
    doubts = []
    for piece in _pieces(re.sub(r"^(?:yes|available|free)[,:]? (?=.)", "", text)):
        (start, end), doubtful = _read_piece(piece, demand_hours)
        last = found[-1] if found else (0, 0)
        if not piece["start"] and found and (bounded := _hours_between(last, (start, end))):
            found.pop()
            start, end = bounded
        elif end <= last[0] and last[1] <= start + HALF_DAY and not re.search("[ap]|noon|night", piece[0]):
            # It comes before the range ahead of it, unless it is in the afternoon.
            start, end = (start + HALF_DAY, end + HALF_DAY) if doubtful else (start, end)
            doubtful = True
        found.append((start, end))
        if doubtful:
            doubts.append(_doubt(piece[0], found[-1]))
        elif may_mean_noon(piece[0], found[-1]):
            read_as = f"“{piece[0]}” was read as {spelled(found[-1:])}, since 12am is midnight."
            doubts.append(f"{read_as} Type noon or midnight to be sure.")
    return Ranges(tuple(found), tuple(doubts))


def _pieces(text: str) -> Iterator[re.Match[str]]:
    """Splits a cell into its ranges, and refuses it if anything is left over."""
    position = 0
    while position < len(text):
        piece = PIECE.match(text, position)
        between = piece and BETWEEN_PIECES.match(text, piece.end())
        if not piece or not between or (between.end() == piece.end() and piece.end() < len(text)):
            raise UnreadableError(HOW)
        yield piece
        position = between.end()


def _hours_between(first: Range, second: Range) -> Range | None:
    """Joins `after 10am` and `before 2pm` into one range. `before 10am and after 2pm` stay two, and give None."""
    (opens, before), (after, closes) = sorted((first, second))
    return (after, before) if (opens, closes) == (0, DAY) and after < before else None


def may_mean_noon(text: str, hours: Range) -> bool:
    """Says whether 12am makes a range over twelve hours long that would be a daytime one with noon, as in 10am-12am."""
    start, end = hours
    is_daytime = (end == DAY and 7 * 60 <= start < HALF_DAY) or (start == 0 and HALF_DAY < end <= 18 * 60)
    return is_daytime and bool(re.search(r"(?<![\d:.])12(?:[:.]00)? ?a", text))


def _doubt(text: str, hours: Range) -> str:
    start, end = hours
    if end - start > HALF_DAY and end > DAY:
        return f"“{text}” was read as {spelled([hours])}, which is {(end - start) // 60} hours overnight. Check it."
    return f"“{text}” was read as {spelled([hours])}. Add am or pm to be sure."


def time_of_day(text: str) -> int:
    """Reads a single time. Without am or pm, it is on the 24-hour clock."""
    return _time(plain(text)).minutes


def joined(start: str, end: str) -> str:
    """Gives the text of a range whose ends are in two cells. For a split day, each lists several times."""
    if NOTHING.fullmatch(folded(start)) and NOTHING.fullmatch(folded(end)):
        return ""
    if start == end and (start == "-1" or start.isalpha()):  # one word for both, such as `Any`
        return "" if start == "-1" else start
    starts, ends = (re.split(r"\s*(?:[,;/&\n]|\band\b)\s*", cell[:200].strip()) for cell in (start, end))
    if len(starts) == len(ends) > 1 and all(can_read(time_of_day, time) for time in starts + ends):
        pairs = list(zip(starts, ends, strict=True))
        times = [time_of_day(time) for pair in pairs for time in pair]
        if all(earlier < later for earlier, later in pairwise(times)):  # as `8,5` and `12,5`, with decimals, are not
            return ", ".join(map("-".join, pairs))
    return f"{start}-{end}"


def spelled(found: Sequence[Range]) -> str:
    """Writes ranges as `09:00-13:00, 18:00-22:00`."""

    def clock(minutes: int) -> str:
        return "{:02}:{:02}".format(*divmod(minutes if minutes == DAY else minutes % DAY, 60))

    return ", ".join(f"{clock(start)}-{clock(end)}" for start, end in found)


def a_day_after(start: str) -> str:
    """Counts on from `07:00` to `31:00`, which ends a shift of 24 hours beyond doubt."""
    return f"{int(start[:2]) + 24}{start[2:]}"


@lru_cache(maxsize=20_000)
def plain(text: str) -> str:
    """Respells a text in the one way that the patterns here expect."""
    text = re.sub(r"(?<![a-z])([ap])\. ?m\b\.?", r"\1m", folded(text)).strip(" .,;'")
    text = re.sub(r"between (\S+(?: [ap]m)?) and ", r"\1-", text.replace(" uhr", ""))
    text = re.sub(r"(?:early |late )?(?:morning|afternoon|evening|(?:over)?night)s? ?\(([^()]*)\)", r"\1", text)
    return re.sub(r"\b12(?::00)? ?(noon|midnight)", r"\1", text)


def _time(text: str) -> _Time:
    if text in ("noon", "midday", "midnight"):
        return _Time(0 if text == "midnight" else HALF_DAY, certain=True, named_half=True)
    parts = PARTS.fullmatch(text)
    if parts:
        digits, mark, minutes, seconds, h, half = parts.groups()
        hour, minute = int(digits), int(minutes or 0)
    if not parts or minute > 59 or hour * 60 + minute > DAY or (half and hour > 12 and half == "a"):
        raise UnreadableError(f"“{text[:20]}” is not a time of day. {HOW}")
    if half:
        return _Time((hour % 12 + (12 if half == "p" else 0)) * 60 + minute, certain=True, named_half=True)
    certain = hour == 0 or hour > 12 or bool(seconds) or "h" in (mark, h)
    return _Time(
        hour * 60 + minute, certain, padded=len(digits) == 2 and bool(minutes), military=bool(minutes and not mark)
    )


def _read_piece(piece: re.Match[str], demand_hours: frozenset[int]) -> _ReadRange:
    """Reads one range, which may be open at one end, as `after 5pm` is."""
    if piece["start"]:
        return _read_both_ends(piece["start"], piece["end"], demand_hours)
    text = piece["after"] or piece["onwards"] or piece["before"] or piece["earlier"]
    time = _time(text)
    minutes, doubtful = time.minutes, not (time.certain or time.padded)
    if doubtful:
        minutes = _settle_half_day(minutes, 60, demand_hours)
    if piece["before"] or piece["earlier"]:
        return _ReadRange((0, minutes or DAY), doubtful)
    if minutes % DAY == 0:
        raise UnreadableError(HOW)
    return _ReadRange((minutes, DAY), doubtful)


def _read_both_ends(first: str, second: str, demand_hours: frozenset[int]) -> _ReadRange:
    if re.fullmatch(r"\d\d:\d\d", first) and second == a_day_after(first):
        return _ReadRange((_time(first).minutes, _time(first).minutes + DAY), doubtful=False)
    if late := re.fullmatch(r"(2[5-9]|30)(:\d\d)?", second):  # some rosters count on past midnight, as in 22-26
        second = f"0{int(late[1]) - 24}{late[2] or ':00'}:00" if _time(first).minutes > HALF_DAY else second
    start, end = _time(first), _time(second)
    begins, ends = start.minutes % DAY, DAY if end.minutes == DAY - 1 else end.minutes
    zero_led = first.startswith("0")
    if start.named_half != end.named_half and not (end.certain and (start.certain or zero_led)):
        # One end says am or pm. The other is taken to make the shorter range, which lies inside the longer one.
        length = (ends - begins) % HALF_DAY or HALF_DAY
        begins = begins if start.named_half else (ends - length) % DAY
        return _ReadRange((begins, begins + length), doubtful=False)

    rising = begins < ends and (zero_led or (start.military and end.military))
    if not (start.certain or end.certain or (start.padded and end.padded) or rising):
        length = (ends - begins) % HALF_DAY or HALF_DAY
        begins = _settle_half_day(begins, length, demand_hours)
        return _ReadRange((begins, begins + length), doubtful=True)

    length = (ends - begins) % DAY or DAY
    overlong = begins + length > DAY and length > HALF_DAY
    if (length == DAY and begins) or (overlong and not (end.certain or end.padded)):
        raise UnreadableError(f"It is not clear when “{first}-{second}” ends. {HOW}")
    return _ReadRange((begins, begins + length), doubtful=overlong)


def _settle_half_day(start: int, length: int, demand_hours: frozenset[int]) -> int:
    """Puts a start that has no am or pm in the half of the day that has demand."""
    if start >= 7 * 60:
        return start
    wanted = [
        begins
        for begins in (start, start + HALF_DAY)
        if any(hour % 24 in demand_hours for hour in range(begins // 60, -(-(begins + length) // 60)))
    ]
    if len(wanted) > 1:  # such as 3-9 at a service that opens at 8: only one reading also starts in opening hours
        wanted = [begins for begins in wanted if begins // 60 in demand_hours]
    if len(wanted) != 1:
        raise UnreadableError("It could be morning or afternoon. Add am or pm, or type it like 13:00-16:00.")
    return wanted[0]
