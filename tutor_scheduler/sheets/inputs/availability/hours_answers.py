"""Reads an answer to a form's question about weekly hours, such as `10`, `5-10 hours` or `no more than six`."""

import re
from math import ceil
from typing import NamedTuple

from ....solver.week import NO_LIMIT
from ...cells.text import folded
from ..tutors import weekly_hours

NUMBER_WORDS = {
    "zero": 0, "one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "six": 6, "seven": 7, "eight": 8, "nine": 9,
    "ten": 10, "eleven": 11, "twelve": 12, "fifteen": 15, "twenty": 20, "thirty": 30, "forty": 40,
}  # fmt: skip
NUMBER_WORD = re.compile(rf"(?<!ty[ -])\b(?:{'|'.join(NUMBER_WORDS)})\b")
NUMBER = r"(\d+(?:[.,]\d+|:\d\d(?::00)?)?)"
FILLER = re.compile(
    r"(?<![a-z])(?:hours?|hrs?|h|horas?|heures?|stunden?|std|ore|uur|uren|weekly|about|around|approx(?:imately)?|roughly"
    r"|ideally|please|or so|(?:a|per|each|por|par|pro|a la) (?:week|wk|semana|semaine|woche))\b\.?|/ ?w(?:ee)?k|~"
)
BETWEEN = re.compile(rf"(?:between |from |entre |de )?{NUMBER} ?(?:-|to|or|and|a|à|y|et|bis) ?{NUMBER}(?: max)?")
AT_MOST = re.compile(
    r"(?:up ?to|at most|(?:a )?max(?:imum|imal)?\.?(?: of)?:?|not? more than|not over|<=|≤|hasta|até|jusqu'à"
    rf"|bis(?: zu)?|höchstens|m[aá]ximo) ?{NUMBER}|{NUMBER} ?(?:max(?:imum)?|at most|tops|or (?:less|fewer|under))"
)
UNDER = re.compile(rf"(?:(?:less|fewer) than|under|below|<|menos de|moins de|weniger als|meno di) ?{NUMBER}")
AT_LEAST = re.compile(
    r"(?:at least|(?:a )?min(?:imum)?\.?(?: of)?:?|no (?:less|fewer) than|more than|over|>=?|≥|m[aá]s de|mais de"
    rf"|plus de|mehr als|mindestens) ?{NUMBER}|{NUMBER} ?(?:\+|or more|min(?:imum)?|at least)"
)
NO_ANSWER = re.compile(r"n/?a|-|any|no (?:limit|max|maximum|minimum|preference)|unlimited|")


class WeeklyHours(NamedTuple):
    """What an answer gives if the question was for the fewest hours, and if it was for the most."""

    least: float = 0
    most: float = NO_LIMIT


def hours_answer(cell: str) -> WeeklyHours:
    """Reads an answer, or raises an UnreadableError."""
    if NO_ANSWER.fullmatch(folded(cell)):
        return WeeklyHours()
    text = NUMBER_WORD.sub(lambda word: str(NUMBER_WORDS[word[0]]), folded(cell))
    text = " ".join(FILLER.sub(" ", text).split()).strip(" .!")
    if found := BETWEEN.fullmatch(text):
        return _limits(min(_numbers(found)), max(_numbers(found)))
    if found := AT_MOST.fullmatch(text):
        return _limits(0, _numbers(found)[0])
    if found := UNDER.fullmatch(text):
        return _limits(0, max(0, ceil(_numbers(found)[0]) - 1))
    if found := AT_LEAST.fullmatch(text):
        return _limits(_numbers(found)[0], NO_LIMIT)
    return _limits(weekly_hours(text), weekly_hours(text))


def _numbers(found: re.Match[str]) -> list[float]:
    return [weekly_hours(number) for number in found.groups() if number]


def _limits(least: float, most: float) -> WeeklyHours:
    return WeeklyHours(least, min(NO_LIMIT, most))
