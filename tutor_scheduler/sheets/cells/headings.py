"""Reads one heading that names a day, a time or both, such as `Virtual Monday 8AM-9AM` or `Times [9am to 10am]`."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import lru_cache

from ...solver.calendar import first_day_of
from . import dates
from .days import days
from .text import UnreadableError
from .times import MONTH, TIME, Range, plain

_DAY = (
    r"(?:(?:mon|tues|wednes|thurs|fri|satur|sun)days?|mon|tues?|weds?|thu(?:rs?)?|thr|fri|sat|sun|weekdays?|weekends?"
    r"|every ?day)"
)
DAY_NAMES = re.compile(rf"(?<![a-z]){_DAY}(?:\.? ?(?:-|to|through|,|/|&|and) ?{_DAY})*(?![a-z])")
DATE = re.compile(
    rf"\d{{4}}[-/]\d\d?[-/]\d\d?|(?<![\d:])\d\d?/\d\d?(?:/\d{{2,4}})?|\d\d?\.\d\d?\.\d{{4}}"
    rf"|\b{MONTH}\.? \d\d?(?:st|nd|rd|th)?(?![\d:]| ?[ap]m)(?:,? \d{{4}}(?!-\d{{4}}))?"
    rf"|(?<![\d:])\d\d?(?:st|nd|rd|th|\.)?[ -]{MONTH}(?:,? 20\d\d)?"
)
TIME_RANGE = re.compile(
    rf"(?<![\w:.]){TIME} ?(?:-|to|until) ?{TIME}(?![\w:]| ?(?:hours|hrs|scale))|\b(?:after|before) {TIME}", re.ASCII
)
TWO_RANGES = re.compile(r"\d\d:\d\d-\d\d:\d\d, \d\d:\d\d-")
SINGLE_TIME = re.compile(
    r"(?<![\w:.])(?:\d\d?(?:[:.]\d\d(?::\d\d)?)? ?[ap]m?|\d\d?:\d\d(?::\d\d)?|\d\d?h(?:\d\d)?|noon|midnight)\b"
)
# What parts a time from the word before it in an export's heading, such as `Availability.10:00 AM - 11:30 AM`.
GLUE = re.compile(r"(?<=[a-z]{3}|..[)?])(?:[.:](?=\d{1,4}(?:[:.h-]| ?[ap]m\b| - ))|(?=\d\d?(?::\d\d| ?[ap]m\b)))")
OTHER_DASH = re.compile(rf"(?<![\w:.])({TIME}) ?(?:-+>|--+|~|→|till?|through|thru|à|bis|a(?= )) ?(?={TIME}(?![\w:]))")
CLOCK_TIME = re.compile(r"\d\d?(?::\d\d){1,2}(?: ?[ap]m)?|\d\d? ?[ap]m\b|\d\dh(?:\d\d)?\b")  # wherever it stands
REMARK = re.compile(r"\(?\b(?:e\.?g\b|ex\b|example|such as|format|like\b(?= \d))[^\[\]]*")
NOT_ONE_DAY = re.compile(
    r"\b(?:weeks?|wk|w/c|semaine|semana|woche|deadline|due|24/7|1/2 (?:day|hour))\b"
    rf"|\b(?:by|since|starting|beginning|until|through|after|before|as of) (?:{DATE.pattern})"
)
MONTH_NAMES = "january february march april may june july august september october november december"
DAY_OF_MONTH = re.compile(
    rf"(?<![a-z]){_DAY},? (?:the )?(\d\d?)(?:(?:st|nd|rd|th)\b|(?=,? \d\d?(?::|h| ?[ap]m?\b| ?-)))"
)


@dataclass(frozen=True)
class Period:
    """The days and hours that a heading names. `hours` is None if it has no time, or has a `fault`."""

    days: frozenset[int] = frozenset()
    week: date | None = None  # if it has a date
    time: str = ""  # as typed
    hours: Range | None = None
    doubt: str = ""  # why this reading may be wrong
    fault: str = ""  # why it cannot be read


@lru_cache(maxsize=20_000)
def read_heading(heading: str, near: date, order: dates.Order) -> Period:
    """Finds the day and the time. What the time means is left to the series that it stands in.

    `near` is the first day of the week that is being read.
    """
    text = REMARK.sub("", plain(heading[-400:].replace("_", " ")))
    text = OTHER_DASH.sub(r"\1-", GLUE.sub(" ", text))
    # A form's grid puts its question first and the row in brackets, and the question may mention days or times too.
    question, _, row = text.rpartition("[")
    named = DAY_NAMES.search(row) or DAY_NAMES.search(question)
    weekdays = days(named[0]) if named else frozenset()
    if len(weekdays) > 1 and not DAY_NAMES.search(row):
        weekdays = frozenset()
    dated = DATE.search(row) or (None if DAY_NAMES.search(row) else DATE.search(question))
    question, row = DATE.sub(" ", question), DATE.sub(" ", row)
    if numbered := DAY_OF_MONTH.search(row):
        row = row[: numbered.start(1)] + row[numbered.end() :]
    bare = re.fullmatch(r"\W*(\d\d?|\d\d?(?:[0-5]0|[14]5))\W*", DAY_NAMES.sub("", row))
    time = _time_in(row) or _time_in(question)
    period = Period(weekdays, time=time[0] if time else bare[1] if bare else "")
    if time and TWO_RANGES.match(time.string, time.start()):
        return replace(period, fault="It names two ranges. Give each a heading of its own.")
    if time and len({found[0] for found in _clock_ranges(time.string)}) > 1:
        period = replace(period, doubt=f"This heading names several ranges, and only “{time[0]}” was read.")
    if time and time.re is SINGLE_TIME:
        period = _with_other_times_reported(period, time.string)
    if numbered:
        return on_day_of_month(period, int(numbered[1]), near)
    has_other_words = re.search("[a-z]{3}", SINGLE_TIME.sub("", TIME_RANGE.sub("", row)))
    is_event = time and sole_date(text)
    if dated and len(weekdays) <= 1 and (weekdays or is_event or not has_other_words):
        return _on_date(period, nearest_date(dated[0], near, order, weekdays), near)
    return period


def _with_other_times_reported(period: Period, text: str) -> Period:
    """Checks a heading in which one time was found, since one end of a range must not pass for a slot's start."""
    if re.search(rf"(?:{CLOCK_TIME.pattern}) ?(?:-|to) ?(?:{CLOCK_TIME.pattern})", text):
        return replace(period, fault="Its range is joined to other text. Put a space on each side of the range.")
    if len({*CLOCK_TIME.findall(text)}) > 1:
        doubt = f"This heading names several times, and “{period.time}” was read as its start."
        return replace(period, doubt=f"{doubt} Type a range, such as 09:00-11:00.")
    return period


def sole_date(text: str) -> str:
    """Gives the one date among the words of a plain heading, unless it is a week's, a deadline, or only like a date."""
    found = DATE.findall(text)
    if len(found) != 1 or NOT_ONE_DAY.search(text):
        return ""
    months = re.findall("[a-z]{3,}", found[0])  # `Junior 1` is not in June
    return found[0] if all(re.search(rf"\b{month}", MONTH_NAMES) for month in months) else ""


def _time_in(text: str) -> re.Match[str] | None:
    """Finds the time. One that is spelled as on a clock comes before a range such as `Grades 3-5`."""
    return next(iter(_clock_ranges(text)), None) or TIME_RANGE.search(text) or SINGLE_TIME.search(text)


def _clock_ranges(text: str) -> list[re.Match[str]]:
    return [found for found in TIME_RANGE.finditer(text) if re.search(r":|\d ?[aph]|noon|night", found[0])]


def on_day_of_month(period: Period, number: int, near: date) -> Period:
    """Dates the period of a heading such as `Mon 11th`."""
    around = (near + timedelta(step) for step in sorted(range(-90, 90), key=abs))
    found = next((day for day in around if day.day == number and period.days == {day.weekday()}), None)
    return _on_date(period, found, near)


def _on_date(period: Period, day: date | None, near: date) -> Period:
    if day is None:
        fault = "Its date is not clear. Type it like 2027-01-11."
        if period.days:
            fault += " If it is from another year, add the year, or delete the date and keep the day."
        return replace(period, days=period.days or frozenset({0}), fault=fault)
    return replace(period, days=frozenset({day.weekday()}), week=first_day_of(day, near.weekday()))


def nearest_date(text: str, near: date, order: dates.Order, weekdays: frozenset[int] = frozenset()) -> date | None:
    """Reads a date that may lack its year, or the order of its day and month. Gives None if in real doubt."""
    has_year = re.search(r"\d{4}|/\d+/", text)
    years = [f"{'/' if '/' in text else ' '}{near.year + step}" for step in (-1, 0, 1)]
    found = set()
    orders: list[dates.Order] = [order] if order or "." in text else ["day first", "month first"]
    for reading in orders:
        for year in [""] if has_year else years:
            with suppress(UnreadableError):
                found.add(dates.day(text + year, reading))
    found = {day for day in found if weekdays <= {day.weekday()} and (has_year or abs((day - near).days) < 183)}
    close = {day for day in found if abs((day - near).days) < 28} or found
    return close.pop() if len(close) == 1 else None
