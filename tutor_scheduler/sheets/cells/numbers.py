"""Numbers, money and percentages, in any common spelling."""

import re
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache

from .text import UnreadableError, folded

CURRENCY = r"(?:[a-z]{0,2}[$€£¥₹₩₪₱₦]|usd|cad|aud|nzd|eur|gbp|chf|inr|sek|nok|dkk|pln|kr\.?|zł|rs\.?)"
MONEY = re.compile(rf"(?:{CURRENCY} ?)?(.*?)(?: ?{CURRENCY}){{0,2}}(?: ?(?:/|per|an?) ?(?:h|hr|hour|wk|week))?")
UNIT = re.compile(r" ?(?:h|hrs?|hours?|tutors?|shifts?)$")
GROUPED = re.compile(r"([1-9]\d{0,2}([, .'])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", re.ASCII)
PLAIN = re.compile(r"(\d*)(?:[.,](\d*))?", re.ASCII)


@lru_cache(maxsize=2000)
def number(text: str, example: str = "3") -> Fraction:
    """Reads a number that is 0 or more. A comma before exactly three digits groups thousands."""
    text = folded(text).removeprefix("+").removeprefix("'")
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text):
        whole, decimal = text.replace(".", ""), text[:-1] if text.endswith("0") else f"{text}0"
        raise UnreadableError(f"The point could mean thousands or decimals. Type {whole} or {decimal}.")
    if re.fullmatch(r"\d(?:\.\d{1,15})?e[+-]0\d", text, re.ASCII):  # as a spreadsheet writes it
        return Fraction(text)
    if len(text) < 30 and (grouped := GROUPED.fullmatch(text)):
        return Fraction(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    if len(text) < 30 and (plain := PLAIN.fullmatch(text)) and any(plain.groups()):
        return Fraction(f"{plain[1] or 0}.{plain[2] or 0}")
    raise UnreadableError(f"Type a number that is 0 or more, such as {example}.")


@lru_cache(maxsize=2000)
def cents(text: str, example: str = "18.50") -> int:
    found = MONEY.fullmatch(folded(text)[:60])
    amount = number(found[1] if found else text, example)
    if amount > 10**10:
        raise UnreadableError("That is too large. Check the amount.")
    return int(amount * 100 + Fraction(1, 2))


def quantity(text: str) -> Fraction:
    """Reads a number that may have its unit after it, such as `7.5 hours`."""
    return number(UNIT.sub("", folded(text)))


@lru_cache(maxsize=2000)
def hours(text: str) -> float:
    """Reads `7.5`, `7.5 hours`, `7:30` or `7h30`."""
    if clock := re.fullmatch(r"(\d{1,3})[:h]([0-5]\d)(?::00)?", folded(text), re.ASCII):
        return _plain(int(clock[1]) + Fraction(int(clock[2]), 60))
    return _plain(quantity(text))


def hours_or_minutes(text: str) -> float:
    """Reads hours, or else such as `90 minutes`, and gives hours. It is not for totals, where `min` is minimum."""
    in_minutes = re.fullmatch(r"(.+?) ?(?:mins?|minutes?)", folded(text))
    return _plain(number(in_minutes[1]) / 60) if in_minutes else hours(text)


def _plain(value: Fraction) -> float:
    """Gives a whole number as an int, so that it is written without a point."""
    return int(value) if value.denominator == 1 else float(value)


def whole(least: int = 0, most: int = 100_000) -> Callable[[str], int]:
    """Makes a parser of whole numbers within limits."""

    @lru_cache(maxsize=200)
    def parse(text: str) -> int:
        value = quantity(text)
        if value.denominator != 1 or not least <= value <= most:
            raise UnreadableError(f"Type a whole number from {least:,} to {most:,}.")
        return int(value)

    return parse


def percentage(text: str) -> Fraction:
    """Reads a percentage from 0 to 100. Without a percent sign, a number up to 1 is a share of the whole."""
    value = number(folded(text).removesuffix("%").strip(), "80%")
    value *= 100 if value <= 1 and "%" not in folded(text) else 1
    if value > 100:
        raise UnreadableError("Type a percentage from 0% to 100%.")
    return value
