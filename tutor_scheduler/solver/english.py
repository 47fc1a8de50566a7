"""Small pieces of English that every message shares."""

from collections.abc import Sequence
from datetime import date


def figure(number: float) -> str:
    """Writes a number as `1,200`, `7.5` or `7.25`."""
    return f"{number:,.2f}".rstrip("0").removesuffix(".")


def count(number: float, noun: str) -> str:
    return f"{figure(number)} {noun}" if number == 1 else f"{figure(number)} {noun}s"


def listed(items: Sequence[str], most: int = 6) -> str:
    """Joins items as `a, b and c`, ending in `and 4 more` when there are over `most`."""
    shown = list(items) if len(items) <= most else [*items[: most - 1], f"{len(items) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def listed_in_full(items: Sequence[str]) -> str:
    return listed(items, most=len(items))


def money(cents: int) -> str:
    """Writes an amount without a symbol, because the workbook does not say which currency it is in."""
    return f"{cents / 100:,.2f}".removesuffix(".00")


def percent(part: int, whole: int) -> str:
    """Writes a share as a percentage, and never rounds it up to 100%."""
    return f"{min(99.9, 100 * part / whole):.1f}%" if part < whole else "100%"


def long_date(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


def minutes(length: float) -> str:
    decimals = 1 if length < 10 else 0
    number = f"{length:,.{decimals}f}".removesuffix(".0")
    return "1 minute" if number == "1" else f"{number} minutes"
