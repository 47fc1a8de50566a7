"""Finds each day, week or month that a sentence names. typed_dates.py joins them into one period."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from dateutil import parser
from dateutil.relativedelta import relativedelta

from ...errors import UserError
from ...sheets.cells.days import NAMES
from ...sheets.cells.text import quoted
from ...solver.calendar import DAY, DAYS, WEEK
from ...solver.english import long_date

WEEKDAY = r"(?:(?:mon|tues|wednes|thurs|fri|satur|sun)days?|mon|tues?|weds?|thu(?:rs?)?|fri|sat|sun)\b(?:'s|\.)?"
MONTH_IN_FULL = "january|february|march|april|may|june|july|august|september|october|november|december"
MONTH = rf"(?:{MONTH_IN_FULL}|jan|feb|mar|apr|jun|jul|aug|sept?|oct|nov|dec)\b\.?"
NOT_A_TIME = r"(?![:.h]?\d| ?[ap]\.?m\b)"
NTH = rf"\d\d?(?:st|nd|rd|th)?{NOT_A_TIME}"
YEAR = r"(?:,? (?:19|20|21)\d\d(?![\d:]|-\d\d-))?"
TO = r" ?(?:-+>?|→|\.\.+|to|until|till?|through|thru) ?"
NAMED_DAY = rf"(?:(?P<weekday>{WEEKDAY}),? )?(?:the )?"
STEP = r"(?P<step>this coming|this|coming|next|last)"
STEPS = {"last": -1, "next": 1}
NEAR_DAYS = {"yesterday": -1, "today": 0, "tonight": 0, "tomorrow": 1, "day after tomorrow": 2}
NUMBERS = {"a": 1, "one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "six": 6}
LENGTH = rf"(?P<number>\d{{1,3}}|{'|'.join(NUMBERS)}) (?P<unit>day|week)s?"
SEASON = 90 * DAY  # how far a date with no year may lie on the unexpected side of today


class Days(NamedTuple):
    first: date
    last: date


@dataclass(frozen=True)
class Viewpoint:
    """What settles which Friday or which January is meant."""

    today: date
    first_weekday: int = 0
    looking_back: bool = False
    range_start: date | None = None  # while the end of a range is read
    day_first: bool | None = None  # if another date in the sentence shows it

    def week_of(self, day: date) -> Days:
        first = day - (day.weekday() - self.first_weekday) % 7 * DAY
        return Days(first, first + 6 * DAY)

    @property
    def earliest(self) -> date:
        """Gives the start of the twelve months in which a date with no year is taken to lie."""
        if self.looking_back:
            return self.range_start or self.today + SEASON - relativedelta(years=1)
        return self.range_start - SEASON if self.range_start else self.today - SEASON


class Mention(NamedTuple):
    """Some words that name days."""

    words: re.Match[str]
    reader: Callable[[re.Match[str], Viewpoint], Days]

    def read(self, viewpoint: Viewpoint) -> Days:
        try:
            days = self.reader(self.words, viewpoint)
        except (ValueError, OverflowError):
            days = None
        if days is None or not 1970 < days.first.year < 2200:
            raise UserError(f"{quoted(self.words[0])} is not a date. Type one such as 11 Jan or 2027-01-11.")
        named = self.words.groupdict().get("weekday")
        if named and _weekday(named) != days.first.weekday():
            raise UserError(
                f"{long_date(days.first)} is a {DAYS[days.first.weekday()]}, and not a {DAYS[_weekday(named)]}. "
                "Type the day that you mean."
            )
        return days


def find_mentions(text: str) -> list[Mention]:
    """Lists the mentions in a lower-case text, in order. A month alone counts only if no day is named."""
    return _find(text, PATTERNS) or _find(text, {BARE_MONTH: _whole_month})


def length_of(words: re.Match[str]) -> int:
    """Gives the days in a match of LENGTH."""
    return (NUMBERS.get(words["number"]) or int(words["number"])) * (7 if words["unit"] == "week" else 1)


def _find(text: str, patterns: dict[str, Callable[[re.Match[str], Viewpoint], Days]]) -> list[Mention]:
    found = []
    for pattern, reader in patterns.items():
        for words in re.finditer(rf"(?<![\w@:/])(?:{pattern})(?![\w@])", text):
            found.append(Mention(words, reader))
            text = text[: words.start()] + "|" * len(words[0]) + text[words.end() :]  # no other pattern may have it
    return sorted(found, key=lambda mention: mention.words.start())


def _weekday(word: str) -> int:
    return NAMES[word[:3]]


def _one(day: date) -> Days:
    return Days(day, day)


def _dated(text: str, viewpoint: Viewpoint) -> date:
    """Reads a day and a month by name, with or without a year."""
    text = re.sub(r"\b(?:the|of)\b|(?<=\d)(?:st|nd|rd|th)|[-.,]", " ", text)
    if re.search(r"\d{4}", text):
        return parser.parse(text).date()
    found = parser.parse(f"{text} 2000").date()  # a leap year
    earliest = viewpoint.earliest
    return found.replace(year=earliest.year + ((found.month, found.day) < (earliest.month, earliest.day)))


def _iso(words: re.Match[str], _: Viewpoint) -> Days:
    return _one(date(*map(int, re.split("[-/.]", words["date"]))))


def _by_name(words: re.Match[str], viewpoint: Viewpoint) -> Days:
    return _one(_dated(words["date"], viewpoint))


def _within_month(words: re.Match[str], viewpoint: Viewpoint) -> Days:
    """Reads `24-28 Dec` or `Dec 24-28`."""
    first, last = (int(words[end].rstrip("stndrh")) for end in ("first", "last"))
    over = relativedelta(months=int(last < first))  # `28-2 Jan` starts in December
    if words.start("month") < words.start("first"):
        start = _dated(f"{first} {words['month']} {words['year']}", viewpoint)
        return Days(start, (start + over).replace(day=last))
    end = _dated(f"{last} {words['month']} {words['year']}", viewpoint)
    return Days((end - over).replace(day=first), end)


def _numeric(words: re.Match[str], viewpoint: Viewpoint) -> Days:
    one, other, year = int(words["one"]), int(words["other"]), words["year"] or ""
    year = f"20{year}" if len(year) == 2 else year

    def read(day: int, month: int) -> date:
        return _dated(f"{day} {date(2000, month, 1):%b} {year}", viewpoint)

    if one > 12 or one == other or words["mark"] == ".":
        return _one(read(one, other))
    if other > 12:
        return _one(read(other, one))
    day_first, month_first = read(one, other), read(other, one)
    if viewpoint.day_first is not None:
        return _one(day_first if viewpoint.day_first else month_first)
    either = " or ".join(f"{day.day} {day:%b}" for day in (day_first, month_first))
    raise UserError(f"{quoted(words[0])} could be {either}. Type the month by its name.")


def _nth(words: re.Match[str], viewpoint: Viewpoint) -> Days:
    """Reads `the 4th` as the next one, or the last when looking back."""
    start, number = viewpoint.range_start or viewpoint.today, int(words["nth"])
    step = -DAY if viewpoint.looking_back and not viewpoint.range_start else DAY
    for day in (start + n * step for n in range(62)):
        if day.day == number:
            return _one(day)
    raise ValueError(number)


def _near(words: re.Match[str], viewpoint: Viewpoint) -> Days:
    return _one(viewpoint.today + NEAR_DAYS[words["near"]] * DAY)


def _day_of_week(words: re.Match[str], viewpoint: Viewpoint) -> Days:
    """Reads `friday` as the one to come, today included, and `next friday` as that of next week."""
    today, wanted, step = viewpoint.today, _weekday(words["weekday"]), words["step"]
    if step == "next" or (step and "week" in words[0]):
        start = viewpoint.week_of(today + STEPS.get(step, 0) * WEEK).first
    elif step == "last":
        start = today - WEEK
    else:
        start = viewpoint.range_start or (today - 6 * DAY if viewpoint.looking_back else today)
    return _one(start + relativedelta(weekday=wanted))


def _week(words: re.Match[str], viewpoint: Viewpoint) -> Days:
    return viewpoint.week_of(viewpoint.today + STEPS.get(words["step"], 0) * WEEK)


def _week_after_next(_: re.Match[str], viewpoint: Viewpoint) -> Days:
    return viewpoint.week_of(viewpoint.today + 2 * WEEK)


def _weekend(words: re.Match[str], viewpoint: Viewpoint) -> Days:
    sunday = viewpoint.today + relativedelta(weekday=6) + STEPS.get(words["step"], 0) * WEEK
    return Days(sunday - DAY, sunday)


def _month_from(first: date) -> Days:
    return Days(first, first + relativedelta(day=31))


def _month(words: re.Match[str], viewpoint: Viewpoint) -> Days:
    return _month_from(viewpoint.today + relativedelta(months=STEPS.get(words["step"], 0), day=1))


def _whole_month(words: re.Match[str], viewpoint: Viewpoint) -> Days:
    return _month_from(_dated(f"1 {words['date']}", viewpoint))


def _ahead(words: re.Match[str], viewpoint: Viewpoint) -> Days:
    return _one(viewpoint.today + length_of(words) * DAY)


def _stretch(words: re.Match[str], viewpoint: Viewpoint) -> Days:
    """Reads `the next 3 days` or `the last 3 days`, with today, or `the last 2 weeks`, which are whole and over."""
    today, more = viewpoint.today, (length_of(words) - 1) * DAY
    if words["step"] == "next":
        return Days(today, today + more)
    last = viewpoint.week_of(today).first - DAY if words["unit"] == "week" else today
    return Days(last - more, last)


def seen_from(viewpoint: Viewpoint, mentions: list[Mention]) -> Viewpoint:
    """Learns from a date such as 24/12 whether its neighbours have the day first."""
    pairs = [(int(each.words["one"]), int(each.words["other"])) for each in mentions if each.reader is _numeric]
    orders = {one > other for one, other in pairs if max(one, other) > 12}
    return replace(viewpoint, day_first=orders.pop()) if len(orders) == 1 else viewpoint


# An earlier pattern takes its words from the later ones. A month followed by `2-5pm` is followed by a time.
NO_RANGE_OF_TIMES = rf"(?!{TO}\d\d?(?::\d\d| ?[ap]\.?m\b))"
NO_DAY_BEFORE = r"(?<!\d )(?<!\d(?:st|nd|rd|th) )(?<! of )"
PATTERNS: dict[str, Callable[[re.Match[str], Viewpoint], Days]] = {
    rf"{NAMED_DAY}(?P<date>\d{{4}}[-/.]\d\d?[-/.]\d\d?)": _iso,
    rf"{NAMED_DAY}(?P<one>\d\d?)(?P<mark>/|[-.](?=\d\d?[-.]\d{{4}})|\.(?=\d\d?\.))(?P<other>\d\d?)"
    r"(?:(?P=mark)(?P<year>\d{4}|\d\d)|\.)?(?!/)": _numeric,
    rf"{NAMED_DAY}{NO_DAY_BEFORE}(?P<date>{MONTH} {NTH})(?={TO}(?:{NTH} ?)?{MONTH})": _by_name,  # `dec 24 - 2 jan`
    rf"{NO_DAY_BEFORE}(?P<month>{MONTH}) (?P<first>{NTH}){TO}(?P<last>{NTH})(?P<year>{YEAR})": _within_month,
    rf"(?:the )?(?P<first>{NTH}){TO}(?:the )?(?P<last>{NTH}) ?(?:of )?(?P<month>{MONTH})(?P<year>{YEAR})": (
        _within_month
    ),
    rf"{NAMED_DAY}(?P<date>{NTH}[- ]?(?:of )?{MONTH}(?:-20\d\d|{YEAR}))": _by_name,
    rf"{NAMED_DAY}(?P<date>{MONTH} ?(?:the )?{NTH}{NO_RANGE_OF_TIMES}{YEAR})": _by_name,
    rf"{NAMED_DAY}(?P<nth>\d\d?)(?:st|nd|rd|th)": _nth,
    rf"(?:the )?(?P<near>{'|'.join(NEAR_DAYS)})(?:'?s)?": _near,
    rf"(?P<weekday>{WEEKDAY}),? (?:of )?{STEP} week": _day_of_week,
    rf"(?:{STEP} (?:week(?:'s|,| on)? )?)?(?P<weekday>{WEEKDAY})": _day_of_week,
    r"(?:the )?week after next": _week_after_next,
    rf"(?:the )?(?P<step>next|last|past|previous) {LENGTH}": _stretch,
    rf"in {LENGTH}": _ahead,
    rf"(?:the )?(?:{STEP} )?weekend": _weekend,
    rf"(?:the )?{STEP} week(?:'?s)?": _week,
    rf"{STEP} month(?:'?s)?": _month,
}
BARE_MONTH = rf"(?P<date>(?!may [a-z]|jan\b(?! \d)){MONTH}{YEAR})"  # `may I`, and Jan is more often a person
