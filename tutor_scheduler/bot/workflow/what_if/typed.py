"""The changes as someone typed them, and how they are found in a Slack command."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ....errors import UserError
from ....sheets.cells.text import folded, quoted

EXAMPLE = '--set "Weekly budget=3000"'
ONE_WEEK_ONLY = "Changes are tried on one week at a time. Name just one."
ONLY_READS = "Changes that are for one run alone are never published."

# Slack and phones curl quotes, and turn two hyphens into a dash, which `folded` makes one hyphen.
QUOTES = "\"“”„«»‘'`"
IN_QUOTES = re.compile(rf"(?<![^\s=])[{QUOTES}](.*?)[{QUOTES}](?![^\s,])")
OPTION_OR_QUOTED = re.compile(rf"{IN_QUOTES.pattern}|(?<!\S)(?:-+(?P<option>[a-z][a-z-]+)=?|(?P<bare>set)(?= [^=]+=))")
ASKS_FOR_CHANGES = re.compile(r"(?<!\S)-+(?:set|without|hire)\b|(?<!-week)(?<!-weeks)=")


class TypedChanges(NamedTuple):
    settings: Sequence[str] = ()  # each as `Weekly budget=3000`
    without: Sequence[str] = ()  # tutors, by name or email
    hires: Sequence[str] = ()  # each as `Algebra, Biology; hours=12; rate=20; days=Mon-Fri; times=16:00-20:00`


def asks_for_changes(text: str) -> bool:
    return bool(ASKS_FOR_CHANGES.search(folded(text)))


def split_command(text: str) -> tuple[str, TypedChanges]:
    """Splits what follows a command's name into the words for its week, and the changes."""
    text = folded(text)
    options = [found for found in OPTION_OR_QUOTED.finditer(text) if found["option"] or found["bare"]]
    starts = [*(found.start() for found in options), len(text)]
    given = [
        (found["option"] or "set", text[found.end() : end]) for found, end in zip(options, starts[1:], strict=True)
    ]
    opening = text[: starts[0]]
    week: list[str] = []
    values: dict[str, list[str]] = {"set": [], "without": [], "hire": [], "week": week}
    for option, argument in [("set" if "=" in opening else "week", opening), *given]:
        if option == "weeks":
            raise UserError(ONE_WEEK_ONLY)
        if option not in values:
            raise UserError(f"There is no option {quoted('--' + option)} here. Try {EXAMPLE}, --without or --hire.")
        own, rest = _values_in(argument.strip(" ,"))
        values[option] += own
        week.append(rest)
    return " ".join(" ".join(week).split()), TypedChanges(values["set"], values["without"], values["hire"])


def _values_in(argument: str) -> tuple[list[str], str]:
    """Gives the values that follow an option, and any words outside their quotes. With no quotes, all is one value."""
    inside, outside = IN_QUOTES.findall(argument), IN_QUOTES.sub(" ", argument)
    if inside and "=" not in outside:
        return inside, outside.strip(" ,")
    return [re.sub(rf"(?<!\w)[{QUOTES}]|[{QUOTES}](?!\w)", "", argument)], ""


def name_and_value(typed: str) -> tuple[str, str] | None:
    """Splits `Weekly budget=3000`, or `Weekly budget: 3000`."""
    name, sign, value = typed.partition("=" if "=" in typed else ":")
    return (name.strip(), value.strip()) if sign and name.strip() else None
