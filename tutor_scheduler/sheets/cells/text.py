"""Comparing and quoting what people type."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from functools import lru_cache

FORMULA_ERROR = re.compile(r"#(?:N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|ERROR!|SPILL!|CALC!|UNCALCULATED!)")
EMAIL = re.compile(r"[^\s@<>,;:()]{1,100}@[^\s@<>,;:()]{1,150}\.[^\s@<>,;:().]{2,30}")
YES = frozenset({"yes", "y", "true", "1", "x", "✓", "✔", "✅", "☑", "oui", "ja", "sí", "si", "wahr", "vrai"})
NO = frozenset({"no", "n", "false", "0", "-", "✗", "✘", "❌", "☐", "non", "nein", "falsch", "faux"})


class UnreadableError(ValueError):
    """A cell that has no clear meaning. The message says what would work."""


def can_read(parser: Callable[[str], object], text: str) -> bool:
    """Says whether a cell is filled in with something that the parser understands."""
    if not text:
        return False
    try:
        parser(text)
    except UnreadableError:
        return False
    return True


def tidy(text: str) -> str:
    """Gives a text on one line, in one Unicode form, with single spaces and no invisible characters."""
    text = " ".join(text.split())
    if text.isascii() and text.isprintable():
        return text
    visible = (c for c in text if unicodedata.category(c) not in ("Cc", "Cf", "Cs") or c in "\u200c\u200d")
    return " ".join(unicodedata.normalize("NFC", "".join(visible)).split())


@lru_cache(maxsize=20_000)
def folded(text: str) -> str:
    """Gives a form for comparing, which ignores case, spacing, Unicode form and the kind of dash or apostrophe."""
    text = tidy(unicodedata.normalize("NFKC", text).casefold()).replace("\ufe0f", "")
    return re.sub("[‐-―−]", "-", text).replace("’", "'")


@lru_cache(maxsize=20_000)
def label(text: str) -> str:
    """Gives just the letters and digits of a tab's, column's or setting's name, less any remark in brackets."""
    return "".join(filter(str.isalnum, re.sub(r"\([^()]*\)", "", folded(text))))


def quoted(text: str) -> str:
    text = tidy(text)
    return f"“{text if len(text) <= 60 else text[:59] + '…'}”"


def nearest(text: str, names: Iterable[str], likeness: float = 0.75) -> str | None:
    by_form = {folded(name): name for name in names}
    return next((by_form[form] for form in get_close_matches(folded(text[:100]), by_form, 1, likeness)), None)


def suggestion(text: str, names: Iterable[str], likeness: float = 0.75) -> str:
    """Gives a sentence that offers the nearest name, to add to a message. It is empty if none is near."""
    name = nearest(text, names, likeness)
    return f" Did you mean {quoted(name)}?" if name else ""


def items(text: str) -> list[str]:
    """Splits a cell that holds a list."""
    return [item for part in re.split(r"[,;|\n\r]", text) if (item := tidy(part))]


def email(text: str) -> str:
    found: list[str] = EMAIL.findall(tidy(text)[:300].removeprefix("mailto:"))
    if len(found) != 1 or (" " in tidy(text) and "<" not in text):
        raise UnreadableError("Type one email address.")
    return found[0]


def yes_or_no(text: str) -> bool:
    if folded(text) not in YES | NO:
        raise UnreadableError("Type yes or no.")
    return folded(text) in YES
