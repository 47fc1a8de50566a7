"""The names of days and months in each common language, from Unicode's CLDR data as Babel ships it."""

import re
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from .text import unaccented

# Loading one takes a moment, so the likeliest come first.
LOCALES = (
    *("en", "fr", "es", "de", "pt", "it", "nl", "pl", "tr", "ru", "uk", "sv", "da", "nb", "fi", "cs", "sk", "hu", "ro"),
    *("el", "bg", "hr", "sr", "sl", "lt", "lv", "et", "ca", "id", "ms", "vi", "fil", "th", "zh", "zh_Hant", "ja", "ko"),
    *("ar", "he", "fa", "ur", "hi", "bn", "ta", "sw"),
)
CONTEXTS = ("format", "stand-alone")
UNSPACED = re.compile("[\u0e00-\u0e7f\u3040-\u9fff\uac00-\ud7af]")  # Thai, Japanese, Chinese and Korean


class Language(NamedTuple):
    """One language's names, in the form that `name_form` gives. Monday is 0, and January is 1."""

    code: str
    days: Mapping[str, int]
    short_days: Mapping[str, int]
    months: Mapping[str, int]
    twins: Mapping[str, int]  # days that only an accent tells apart, as Slovak has `st` and `št`, by their spelling


def name_form(name: str) -> str:
    """Spells `Segunda-feira` as `segunda feira`, and `mié.` as `mie`."""
    return re.sub(r"[\s.\u200c-]+", " ", unaccented(name)).strip()


@cache
def language(code: str) -> Language:
    from babel import Locale  # here, so that an English workbook never waits for it

    locale = Locale.parse(code)

    def names(of: Mapping[str, Mapping[str, Mapping[int, str]]], *widths: str) -> list[tuple[str, int]]:
        lists = [of[context][width] for context in CONTEXTS for width in widths]
        return [(name_form(name), number) for each in lists for number, name in each.items()]

    full = dict(names(locale.days, "wide"))
    short = dict(names(locale.days, "abbreviated", "short"))
    letters = dict(names(locale.days, "narrow"))
    if len(letters) == 7:  # as Spanish has L, M, X, J, V, S and D, where English has two Ts
        short = letters | short
    plurals = {f"{name}s": day for name, day in full.items() if name.isascii()}
    # Catalan puts its `de` into the name, and Chinese has only numbers.
    months = {re.sub("^d(?:e |')", "", name): month for name, month in names(locale.months, "wide", "abbreviated")}
    months = {name: month for name, month in months.items() if not name[0].isdecimal()}
    short = {name: day for name, day in (_beginnings(full) | short).items() if name not in full}
    spelled = {name.lower().strip("."): day for day, name in locale.days["format"]["abbreviated"].items()}
    forms = [name_form(name) for name in spelled]
    twins = {name: day for name, day in spelled.items() if forms.count(name_form(name)) > 1}
    return Language(code, plurals | full, short, _beginnings(months) | months, twins)


def _beginnings(names: Mapping[str, int]) -> dict[str, int]:
    """Gives the beginnings that only one name has, as people shorten a name where they please."""
    meanings: dict[str, set[int]] = {}
    for name, number in names.items():
        for length in range(2 if UNSPACED.match(name) else 3, len(name)):
            meanings.setdefault(name[:length].strip(), set()).add(number)
    return {start: min(numbers) for start, numbers in meanings.items() if len(numbers) == 1}
