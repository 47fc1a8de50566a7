"""Reads the day or period in what someone typed: `friday`, `24 Dec - 2 Jan`, `next week`, `friday 2-5pm`."""

import re
from dataclasses import dataclass, replace
from datetime import date, datetime, time, tzinfo
from typing import NamedTuple

from ...errors import UserError
from ...sheets.cells import times
from ...sheets.cells.text import UnreadableError, folded, nearest, quoted
from ...solver.calendar import DAY, DAYS
from ...solver.english import long_date
from .typed_days import LENGTH, TO, WEEKDAY, Days, Mention, Viewpoint, find_mentions, length_of, seen_from

LONGEST_TEXT = 500
DAYTIME = frozenset(range(8, 22))  # the hours that `2-5` is taken to mean
PARTS_OF_DAY = {"morning": (0, 12 * 60), "afternoon": (12 * 60, 17 * 60), "evening": (17 * 60, times.DAY)}
PART_OF_DAY = rf"(?<!good )(?:in the |(?P<this>this) )?(?P<part>{'|'.join(PARTS_OF_DAY)}|night)s?"
ANY_TIME = r"(?:noon|midday|midnight|\d\d?(?:[:.]\d\d)?(?: ?[ap]\.?m\b\.?)?)"
CLEAR_TIME = r"(?:noon|midday|midnight|\d\d?(?:[:.]\d\d)? ?[ap]\.?m\b\.?|\d\d?:\d\d)"
HOURS = (
    rf"(?:from )?{ANY_TIME}{TO}{ANY_TIME}|between {ANY_TIME} and {ANY_TIME}"
    rf"|(?:after|from|before|until|till?) {ANY_TIME}|at {ANY_TIME}|{CLEAR_TIME}"
)
LENGTH_BEFORE_START = rf"\b(?:for )?{LENGTH},? (?:(?:from|starting|beginning|on) )+$"
LEADING_WORD = r"(?:\b(?:on|for|from|in|of|between|during|starting|all) )*$"


@dataclass(frozen=True)
class Period:
    """Some days, both ends included. An end with no time is the edge of its day."""

    first: date
    last: date
    start: time | None = None  # on the first day
    end: time | None = None  # on the last day

    def edges(self, zone: tzinfo) -> tuple[datetime, datetime]:
        """Gives the moments at which it starts and ends, on the clocks of a zone."""
        start = datetime.combine(self.first, self.start or time(), zone)
        return start, datetime.combine(self.last if self.end else self.last + DAY, self.end or time(), zone)


class Typed(NamedTuple):
    period: Period | None  # None if no day or time was named
    rest: str  # the other words, in lower case: a name, a topic, a reason


def read_period(text: str, today: date, first_weekday: int = 0, *, looking_back: bool = False) -> Typed:
    """Finds the one period that a text names, and gives back the words around it.

    `friday` and `4 Jan` are the ones to come, or the ones gone by when `looking_back`, as for pay. Hours with no day
    are today's. It raises a UserError rather than guess: at `3/4`, at `31 Feb`, and at two separate periods.
    """
    text = _respelled(text)
    mentions = find_mentions(text)
    viewpoint = seen_from(Viewpoint(today, first_weekday, looking_back), mentions)
    if len(mentions) > 2:
        raise _several(mentions)
    if len(mentions) == 2:
        return _range(text, mentions, viewpoint)
    if not mentions and (length := re.search(rf"\bfor {LENGTH}\b", text)):
        days = Days(today, today + (length_of(length) - 1) * DAY)
        return Typed(_with_hours(days, None), _tidied(text.replace(length[0], " ")))
    if not mentions:
        hours, rest = _take_hours(text)
        return Typed(_with_hours(Days(today, today), hours), _tidied(rest)) if hours else Typed(None, _tidied(text))
    before, after = text[: mentions[0].words.start()], text[mentions[0].words.end() :]
    days = mentions[0].read(viewpoint)
    if lead := re.search(r"\b(?:the )?week (?:of|from|starting|beginning) $", before):
        days, before = viewpoint.week_of(days.first), before[: lead.start()]
    elif lead := re.search(r"\b(?:until|till?|through|thru) $", before):
        days, before = Days(today, days.last), before[: lead.start()]
    elif lead := re.search(r"\bsince $", before):
        days, before = (
            Days(mentions[0].read(replace(viewpoint, looking_back=True)).first, today),
            before[: lead.start()],
        )
    elif length := re.match(rf",? for {LENGTH}\b", after) or re.search(LENGTH_BEFORE_START, before):
        days = Days(days.first, days.first + (length_of(length) - 1) * DAY)
        before, after = before.replace(length[0], " "), after.replace(length[0], " ")
    hours, rest = _take_hours(f"{re.sub(LEADING_WORD, '', before)} | {after}")
    if "tonight" in mentions[0].words[0]:
        hours = hours or PARTS_OF_DAY["evening"]
    return Typed(_with_hours(days, hours), _tidied(rest))


def names_a_day(text: str) -> bool:
    return bool(find_mentions(_respelled(text)))


def _respelled(text: str) -> str:
    text = re.sub(r"[“”\"`*|]", " ", folded(text[:LONGEST_TEXT])).strip("'_ ")
    return with_days_mended(" ".join(text.split()))


def with_days_mended(text: str) -> str:
    """Mends the usual misspellings of days in a lower-case text. A name such as Frida or Sundar is left alone."""
    text = re.sub(r"\b(?:tom+or+ow?|tomm?row|tmrw?|tmw)\b", "tomorrow", text)
    text = re.sub(r"\bt(?:odya|oady|dy|dday|day)\b", "today", text)
    return re.sub(
        r"\b[a-z]{3,8}(?:day|dya|ady|dy)\b", lambda word: (nearest(word[0], DAYS, 0.8) or word[0]).lower(), text
    )


def _range(text: str, mentions: list[Mention], viewpoint: Viewpoint) -> Typed:
    """Reads two days with a word such as `to` between them. Each may have a time after it."""
    one, other = mentions
    before, after = text[: one.words.start()], text[other.words.end() :]
    link = re.fullmatch(
        rf"(?:,? (?:at |from )?(?P<start>{CLEAR_TIME}))?(?:(?P<to>{TO})| ?(?:and|&|,) ?| )(?:on )?",
        text[one.words.end() : other.words.start()],
    )
    if not link:
        raise _several(mentions)
    first = one.read(viewpoint)
    last = other.read(replace(viewpoint, range_start=first.first))
    if re.fullmatch(WEEKDAY, one.words[0]) and other.words[0].endswith(" week"):  # `wed-fri next week`
        first = one.read(replace(viewpoint, range_start=viewpoint.week_of(last.first).first))
    is_range = link["to"] or before.endswith("between ") or (link[0] == " " and other.words[0][0].isdigit())
    if not is_range and not first.last <= last.first <= first.last + DAY:
        raise _several(mentions)
    days, before = Days(first.first, last.last), re.sub(LEADING_WORD, "", before)
    ending = re.match(rf",? (?:at )?({CLEAR_TIME})(?!{TO}\d)", after)
    if link["start"] or ending:
        start, end = _minutes(link["start"]) if link["start"] else 0, _minutes(ending[1]) if ending else 0
        rest = f"{before} {after[ending.end() if ending else 0 :]}"
        return Typed(_period(days, start, end or times.DAY), _tidied(rest))
    hours, rest = _take_hours(f"{before} | {after}")
    return Typed(_with_hours(days, hours), _tidied(rest))


def _several(mentions: list[Mention]) -> UserError:
    named = " and ".join(quoted(mention.words[0]) for mention in mentions[:3])
    return UserError(f"I can take one day or period at a time, and found {named}. Type one, such as 24 Dec - 2 Jan.")


def _take_hours(text: str) -> tuple[times.Range | None, str]:
    """Takes the hours out of a text. One time alone, as in `at 2pm`, is a start."""
    found = list(re.finditer(rf"(?<![\w/:.-])(?:{HOURS})(?![\w/]| (?:day|week|hour)s?\b)", text))
    if len(found) > 1:
        raise UserError(f"I can take one stretch of hours at a time, and found {len(found)}. Type one, such as 2-5pm.")
    if found:
        typed = found[0][0]
        as_range = f"from {typed.removeprefix('at ')}" if re.fullmatch(rf"(?:at )?{ANY_TIME}", typed) else typed
        try:
            return times.ranges(as_range, DAYTIME).ranges[0], text.replace(typed, " ", 1)
        except UnreadableError as error:
            raise UserError(f"I cannot read the hours {quoted(typed)}. {error}") from None
    # With no day, only `this morning` is a time: `morning!` is a greeting.
    if (part := re.search(rf"\b{PART_OF_DAY}\b", text)) and ("|" in text or part["this"]):
        return PARTS_OF_DAY.get(part["part"], PARTS_OF_DAY["evening"]), text.replace(part[0], " ", 1)
    return None, text


def _minutes(text: str) -> int:
    try:
        return times.time_of_day(text)
    except UnreadableError as error:
        raise UserError(str(error)) from None


def _with_hours(days: Days, hours: times.Range | None) -> Period:
    if hours and days.first < days.last:
        raise UserError(
            "Those hours could be on each day, or only at the two ends. Type one day, such as friday 2-5pm, "
            "or a time at each end, such as friday 2pm - monday 9am."
        )
    return _period(days, *(hours or (0, times.DAY)))


def _period(days: Days, start: int, end: int) -> Period:
    """Makes a period from minutes after midnight. An end after minute 1440 is on the next day."""

    def clock(minutes: int) -> time | None:
        return time(*divmod(minutes % times.DAY, 60)) if minutes % times.DAY else None

    if (days.last, end) <= (days.first, start):
        raise UserError(f"That ends on {long_date(days.last)}, before it starts on {long_date(days.first)}.")
    return Period(days.first, days.last + DAY if end > times.DAY else days.last, clock(start), clock(end))


def _tidied(rest: str) -> str:
    return " ".join(rest.replace("|", " ").split()).strip(" ,.;:!?-")
