"""A team's own words for marks, hours and days, and the plain words that they stand for."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from .headings import DATE, DAY_NAMES, TIME_RANGE
from .text import WordKind, can_read, folded, squeezed, tidy, unaccented
from .times import time_of_day

BETWEEN_WORDS = re.compile(r"(?:[\W_]|\b(?:and|or)\b)*")
RANGE = re.compile(r"(\d\d:\d\d)-(\d\d:\d\d)")
BETWEEN_RANGES = re.compile(r"-(\d\d:\d\d)(?:[,;/&+ ]|and)+(\d\d:\d\d)(?=-\d\d:\d\d)")
NUMBER = re.compile(r"(\d{1,2})(?:st|nd|rd|th)?")
BREAK = re.compile(r"lunch|break|recess|dinner|pause|recreo|almuerzo|dejeuner")
PASSING_TIME = 10  # the most minutes between two periods that are taken to follow each other
LONGEST_CODE = 2  # letters: so short a word may be part of any sentence


class Meaning(NamedTuple):
    kind: WordKind
    text: str  # in words that every parser knows, such as `preferred` or `14:00-15:00`


@dataclass(frozen=True)
class Glossary:
    """What the Words tab says, by each word's squeezed form."""

    meanings: Mapping[str, Meaning] = field(default_factory=dict)

    def without_marks(self) -> "Glossary":
        return Glossary({word: meaning for word, meaning in self.meanings.items() if meaning.kind != "mark"})

    def is_mark(self, cell: str) -> bool:
        return squeezed(cell) in self.meanings and self.meanings[squeezed(cell)].kind == "mark"

    def plain(self, cell: str) -> str:
        """Rewrites a cell in plain words. A mark must fill its cell, but days and hours may stand among others."""
        if meaning := self.meanings.get(squeezed(cell)):
            return meaning.text
        if not self._times or DATE.fullmatch(folded(cell)):
            return cell
        if codes := self._letter_codes(cell):
            return codes
        text = re.sub("[‐-―−]", "-", tidy(re.sub(r"[\r\n]+", ", ", cell.strip())))
        form = unaccented(text)
        for found in reversed(self._words_in(form)):
            text = text[: found.start()] + self._meant(found) + text[found.end() :]
        return cell if unaccented(text) == form else _without_passing_time(text)

    @cached_property
    def _times(self) -> dict[str, Meaning]:
        return dict(self.without_marks().meanings)

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        """Matches a word, with the end of a run such as `P1-P3`, or with its hours typed after it in brackets."""
        word = "|".join(" ?".join(map(re.escape, word)) for word in sorted(self._times, key=len, reverse=True))
        return re.compile(
            rf"(?<![^\W_])(?<!\d[:.])(?P<word>{word})(?: ?(?:-|to) ?(?P<last>{word}|\d+))?(?![^\W_]|[:.]\d| ?[ap]m\b)"
            rf"(?: ?\((?P<typed>{TIME_RANGE.pattern})\))?"
        )

    def _words_in(self, form: str) -> list[re.Match[str]]:
        """Finds the words that stand for a time here, and not those in a sentence or a question."""
        row_starts = form.rfind("[") + 1  # a form's grid puts its question first, and the row in brackets
        found = list(self._pattern.finditer(form))
        rest = re.sub(r"\([^()]*\)", "", self._pattern.sub(" ", DATE.sub(" ", form[row_starts:])))
        is_list = BETWEEN_WORDS.fullmatch(TIME_RANGE.sub(" ", DAY_NAMES.sub(" ", rest)))
        says_when = row_starts or DAY_NAMES.search(form) or DATE.search(form) or TIME_RANGE.search(form)
        dates = [range(*date.span()) for date in DATE.finditer(form)]
        return [
            word
            for word in found
            if (is_list and word.start() >= row_starts) or (says_when and len(word["word"]) > LONGEST_CODE)
            if not any(word.start() in date for date in dates)
        ]

    def _meant(self, found: re.Match[str]) -> str:
        word = squeezed(found["word"])
        first = self._times[word]
        if found["typed"]:
            return found["typed"] if first.kind == "hours" else f"{first.text} {found['typed']}"
        if not found["last"]:
            return first.text
        # `Period 1-3` ends with Period 3.
        spellings = (word.rstrip("0123456789") + found["last"], squeezed(found["last"]))
        last_word = next((each for each in spellings if each in self._times), "")
        last = self._times.get(last_word)
        if last and first.kind == last.kind == "days":
            return f"{first.text}-{last.text}"
        opens, closes = RANGE.fullmatch(first.text), last and RANGE.fullmatch(last.text)
        if not (opens and closes and opens[1] < closes[1]):
            return found[0]
        between = self._numbered_between(found["word"], last_word)
        if between is None:
            between = self._periods_between(opens[2], closes[1])
        return ", ".join([opens[0], *between, closes[0]])

    def _numbered_between(self, first: str, last: str) -> list[str] | None:
        """Gives the hours of the periods numbered between two. One with no meaning stays a word, to be reported."""
        low, high = NUMBER.search(first), NUMBER.search(last)
        if not (low and high):
            return None
        by_number = {NUMBER.sub(r"\1", word): meaning for word, meaning in self.meanings.items()}
        words = [NUMBER.sub(str(number), first, count=1) for number in range(int(low[1]) + 1, int(high[1]))]
        meanings = [by_number.get(squeezed(word), Meaning("hours", word)) for word in words]
        return [meaning.text for meaning in meanings if meaning.kind == "hours"]

    def _periods_between(self, start: str, end: str) -> list[str]:
        """Gives the hours of the periods that lie between two times, other than breaks."""
        periods = (RANGE.fullmatch(meaning.text) for word, meaning in self._times.items() if not BREAK.search(word))
        return sorted(period[0] for period in periods if period and start <= period[1] < period[2] <= end)

    def _letter_codes(self, cell: str) -> str:
        """Reads shift codes that are typed together, as `EL` is for `E` and `L`."""
        letters = squeezed(cell)
        is_run = letters.isalpha() and cell.isupper() and len(set(letters)) == len(letters)
        if not is_run or letters in ("na", "no", "ok") or not self._times.keys() >= set(letters):
            return ""
        return ", ".join(self._times[letter].text for letter in letters)


def _without_passing_time(text: str) -> str:
    """Joins ranges such as `08:00-08:55, 09:00-09:55`: someone who is free for both is free in between."""

    def joined(gap: re.Match[str]) -> str:
        if not all(can_read(time_of_day, time) for time in gap.groups()):
            return gap[0]
        return "" if 0 <= time_of_day(gap[2]) - time_of_day(gap[1]) <= PASSING_TIME else gap[0]

    return BETWEEN_RANGES.sub(joined, text)
