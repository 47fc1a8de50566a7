"""The parsers of the Settings tab's values."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import time, timedelta
from fractions import Fraction
from typing import Any, NamedTuple, get_args

from ...solver.calendar import DAYS, STEPS, TURN_KINDS, TurnKind
from ...solver.week import Priority
from ..cells import numbers, text, times
from ..cells.days import days
from ..cells.text import UnreadableError, folded
from ..cells.time_step import STEP_NAMES
from ..cells.translation import in_english

ANY_TIER, NO_TIER = 10**6, -1  # as the last tier that is published without approval
PRIORITIES: tuple[Priority, ...] = get_args(Priority)


class DayAndTime(NamedTuple):
    weekday: int
    at: time

    def __str__(self) -> str:
        return f"{DAYS[self.weekday]} {self.at:%H:%M}"


def or_none(parse: Callable[[str], Any]) -> Callable[[str], Any]:
    """Makes a parser that also takes words such as `never` and `off`, as None."""
    return lambda cell: None if folded(cell) in ("none", "no", "never", "off", "no limit", "unlimited") else parse(cell)


def one_of(**choices: Any) -> Callable[[str], Any]:
    """Makes a parser of these words, with `_` for a space. Its error offers the first two."""

    def parse(cell: str) -> Any:
        if (word := folded(cell).replace(" ", "_")) not in choices:
            raise UnreadableError(f"Type {' or '.join(list(choices)[:2]).replace('_', ' ')}.")
        return choices[word]

    return parse


def priority(cell: str) -> Priority:
    """Reads how much coverage an aim may cost. A plain `yes` is `if it costs little`."""
    known: dict[str, Priority] = {word: word for word in PRIORITIES}
    known |= dict.fromkeys(("never", "off", "false"), "no")
    known |= dict.fromkeys(("yes", "on", "true"), "if it costs little")
    if folded(cell) not in known:
        raise UnreadableError("Type no, if it costs nothing, if it costs little or always.")
    return known[folded(cell)]


def turn_kinds(cell: str) -> tuple[TurnKind, ...]:
    """Reads `nights`, `weekends`, both in any order, or `none`."""
    words = {word.removesuffix("s") for word in re.split(r"[\s,;&+/]+", folded(cell))} - {"and", ""}
    if words <= {"none", "no", "never", "off", "neither"}:
        return ()
    if not words <= {"night", "weekend", "both"}:
        raise UnreadableError("Type nights, weekends, both or none.")
    return tuple(kind for kind in TURN_KINDS if words & {kind.removesuffix("s"), "both"})


def whole_in(values: range, unit: str) -> Callable[[str], int]:
    """Makes a parser of a rule's value, which may have its unit after it."""
    parse = numbers.whole(min(values), max(values))
    return lambda cell: parse(re.sub(rf" ?{unit}s?$", "", folded(cell)))


def length_in(values: range) -> Callable[[str], float]:
    """Makes a parser of a rule's length, in hours. Whether that is on the Time step is checked with the week."""
    finest = min(STEPS)
    least, most = min(*values, finest / 60), max(values)

    def parse(cell: str) -> float:
        hours = numbers.hours_or_minutes(cell)
        if 60 * hours % finest or not least <= hours <= most:
            raise UnreadableError(f"Type a number of hours from {least} to {most}, in whole steps of the Time step.")
        return hours

    return parse


def time_step(cell: str) -> int:
    """Reads `30 minutes`, `30`, `0:30` or `half an hour`."""
    typed = folded(cell)
    words = re.sub(r"^(?:an?|one) |(?: of)? an(?= hour)|ly$|s$", "", typed.replace("-", " "))
    named = {name: step for step, name in STEP_NAMES.items()}
    with suppress(UnreadableError):
        length = named.get(words) or 60 * numbers.hours_or_minutes(f"{typed} min" if typed.isdecimal() else typed)
        if length in STEPS:
            return int(length)
    raise UnreadableError("Type 60 minutes, 30 minutes or 15 minutes.")


def seconds(cell: str) -> float:
    found = re.fullmatch(r"(.*?) ?(s|secs?|seconds?|(m|mins?|minutes?))?", folded(cell)[:40])
    value = float(numbers.number(found[1], "30")) * (60 if found[3] else 1) if found else 0
    if not 0 < value <= 3600:
        raise UnreadableError("Type a time of up to an hour, such as 30 seconds or 2 minutes.")
    return value


def reminder(usual: timedelta | None, most: timedelta, example: str) -> Callable[[str], timedelta | None]:
    """Makes a parser of how long before something its reminder is sent. `on` means the `usual` time."""

    def parse(cell: str) -> timedelta | None:
        if (typed := folded(cell)) in ("on", "yes", "true", "false"):
            return None if typed == "false" else usual
        found = re.fullmatch(r"(.+?) ?(m|mins?|minutes?|h|hrs?|hours?|d|days?)(?: before)?", typed[:40])
        length = numbers.number(found[1]) * {"m": 1, "h": 60, "d": 1440}[found[2][0]] if found else 0
        if not 5 <= length <= most / timedelta(minutes=1):
            raise UnreadableError(f"Type off, or a time from 5 minutes to {most.days} days, such as {example}.")
        return timedelta(minutes=float(length))

    return or_none(parse)


def minutes(least: int, example: str) -> Callable[[str], float]:
    """Makes a parser of a length of time, up to four hours, that gives it in minutes."""

    def parse(cell: str) -> float:
        if clock := re.fullmatch(r"(\d\d?):(\d\d)", cell):  # as a spreadsheet's duration is read
            cell = str(60 * int(clock[1]) + int(clock[2]))
        found = re.fullmatch(r"(.*?) ?(?:(s)(?:ecs?|econds?)?|m|mins?|minutes?|(h)(?:rs?|ours?)?)?", folded(cell)[:40])
        assert found
        length = float(numbers.number(found[1], example)) * (1 / 60 if found[2] else 60 if found[3] else 1)
        if not least <= length <= 240:
            raise UnreadableError(f"Type a time from {least} minutes to 4 hours, such as {example}.")
        return length

    return parse


def share_in_time(cell: str) -> float:
    if not 0 < (share := numbers.percentage(cell)) < 100:
        raise UnreadableError("Type a percentage between 0% and 100%, such as 80%. No team is in time for everyone.")
    return float(share / 100)


def fraction_of_one(cell: str) -> float:
    return float(numbers.percentage(cell) / 100)


def link(cell: str) -> str:
    if not re.fullmatch(r"https?://[^\s<>|]{1,1000}", cell):
        raise UnreadableError("Paste the whole link, starting with https://.")
    return cell


def weight(cell: str) -> Fraction:
    value = numbers.number(cell, "0.5")
    if value > 10_000 or (value * 1000).denominator != 1:
        raise UnreadableError("Type a number from 0 to 10,000, with at most three decimals.")
    return value


def one_day(cell: str) -> int:
    """Reads a day of the week as a number, with Monday as 0."""
    try:
        (weekday,) = days(in_english(cell))
    except ValueError:
        raise UnreadableError("Type one day, such as Monday or Sunday.") from None
    return weekday


def day_and_time(cell: str) -> DayAndTime:
    found = re.fullmatch(r"(?:every )?([^\W\d]+)[.,]? (?:at )?(.+)", folded(in_english(cell)))
    try:
        (weekday,), minute = days(found[1] if found else ""), times.time_of_day(found[2] if found else "")
        return DayAndTime(weekday, time(*divmod(minute, 60)))
    except ValueError:
        raise UnreadableError("Type one day and a time, such as Thursday 09:00, or never.") from None


def last_tier_to_publish(cell: str) -> int:
    if tier := re.fullmatch(r"(?:automatically )?up to tier (\d{1,4})", folded(cell)):
        return int(tier[1])
    if folded(cell) not in ("automatically", "automatic", "auto", "after approval", "approval", "manually"):
        raise UnreadableError("Type automatically, after approval, or such as up to tier 2.")
    return ANY_TIER if folded(cell).startswith("auto") else NO_TIER


def managers(cell: str) -> tuple[str, ...]:
    """Gives the good emails, so that one bad entry does not lock out the other managers."""
    emails, _ = split_emails(cell)
    if not emails:
        raise UnreadableError("Type the emails that the managers use in Slack, with commas between them.")
    return tuple(emails)


def split_emails(cell: str) -> tuple[list[str], list[str]]:
    """Splits a list into its emails and its other entries. The name in `Mia <mia@example.org>` is neither."""
    emails, others = [], []
    for entry in text.items(cell[:5000]):
        leftover = []
        for word in re.split(r"[\s<>()]+", entry):
            address = folded(word).strip("\"'“”.").removeprefix("mailto:")
            if text.EMAIL.fullmatch(address):
                emails.append(address)
            elif address not in ("", "and", "&", "/"):
                leftover.append(word)
        names_an_email = re.search(r"[<(]", entry) and text.EMAIL.search(entry) and "@" not in "".join(leftover)
        if leftover and not names_an_email:
            others.append(" ".join(leftover))
    return emails, others
