"""Comparing and quoting what people type."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from difflib import get_close_matches
from functools import lru_cache
from typing import Literal, NamedTuple

FORMULA_ERROR = re.compile(r"#(?:N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|ERROR!|SPILL!|CALC!|UNCALCULATED!)")
EMAIL = re.compile(r"[^\s@<>,;:()]{1,100}@[^\s@<>,;:()]{1,150}\.[^\s@<>,;:().]{2,30}")
BETWEEN_NAMES = re.compile(r"(?: [&/+] | and |(?<=[^\W\d]{2})[&/](?=[^\W\d]{2}))(?![^()]*\))")
YES = frozenset({"yes", "y", "true", "1", "x", "✓", "✔", "✅", "☑", "oui", "ja", "sí", "si", "wahr", "vrai"})
NO = frozenset({"no", "n", "false", "0", "-", "✗", "✘", "❌", "☐", "non", "nein", "falsch", "faux"})


WordKind = Literal["mark", "hours", "days"]
EXAMPLES = {"mark": "available", "hours": "14:00-15:00", "days": "Monday"}
CHOICES = {
    "mark": "available, preferred, if needed or unavailable",
    "hours": "hours such as 14:00-15:00",
    "days": "a day such as Monday",
}
MOST_ROWS = 12  # of Words, in a message
LOOKS_LIKE_TIME = re.compile(r"\d[:.h]\d|\d ?[ap]\.?m\b|\d ?(?:-|to) ?\d|^\d{3,}$")
LONGEST_WORD = 40  # letters: anything longer is a sentence
STROKED = {"ø": "o", "ł": "l", "ı": "i", "đ": "d", "ς": "σ", "ʼ": "'", "’": "'"}


class UnknownWord(NamedTuple):
    """A word that a row of the Words tab could define, and what it seems to stand for."""

    word: str
    kind: WordKind

    @property
    def example(self) -> str:
        return EXAMPLES[self.kind]


class UnreadableError(ValueError):
    """A cell that has no clear meaning. The message says what would work, and `words` are any that were not known."""

    def __init__(self, message: str, words: Iterable[UnknownWord] = ()) -> None:
        super().__init__(message)
        self.words = tuple(words)


def unknown_words(texts: Iterable[str], kind: WordKind) -> list[UnknownWord]:
    """Picks the texts that could be words of a team's own, as a sentence or a mistyped time could not."""
    short = (tidy(text) for text in texts if len(text) <= LONGEST_WORD and text not in ("TRUE", "\ufffd"))
    return [UnknownWord(text, kind) for text in short if text and not LOOKS_LIKE_TIME.search(folded(text))]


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


def unaccented(text: str) -> str:
    """Gives a text in lower case and without accents. Each letter keeps its position."""
    return text.lower() if text.isascii() else "".join(map(_base_letter, text))


@lru_cache(maxsize=2000)
def _base_letter(letter: str) -> str:
    letter = letter.lower()[0]
    # In other scripts, what Unicode takes apart is a different letter, and not an accent.
    has_accents = unicodedata.name(letter, "").startswith(("LATIN", "GREEK"))
    return STROKED.get(letter) or (unicodedata.normalize("NFD", letter)[0] if has_accents else letter)


@lru_cache(maxsize=20_000)
def squeezed(text: str) -> str:
    """Gives a form for comparing words, which ignores accents and spaces too."""
    return unaccented(folded(text)).replace(" ", "")


@lru_cache(maxsize=20_000)
def label(text: str) -> str:
    """Gives just the letters and digits of a tab's, column's or setting's name, less any remark in brackets."""
    return "".join(filter(str.isalnum, re.sub(r"\([^()]*\)", "", folded(text))))


def quoted(text: str) -> str:
    text = tidy(text)
    return f"“{text if len(text) <= 60 else text[:59] + '…'}”"


def how_to_define(words: Sequence[UnknownWord]) -> str:
    """Gives a sentence with the rows to add to the Words tab."""
    rows = ", ".join(quoted(word.word) for word in words[:MOST_ROWS])
    more = f" and {len(words) - MOST_ROWS:,} more" if len(words) > MOST_ROWS else ""
    choices = " or ".join(dict.fromkeys(CHOICES[word.kind] for word in words))
    return (
        f"Words of your own go in a tab called Words, with the columns Word and Means. Add a row for "
        f"{'each of ' if len(words) > 1 else ''}{rows}{more}, and under Means type {choices}."
    )


def nearest(text: str, names: Iterable[str], likeness: float = 0.75) -> str | None:
    by_form = {folded(name): name for name in names}
    return next((by_form[form] for form in get_close_matches(folded(text[:100]), by_form, 1, likeness)), None)


def suggestion(text: str, names: Iterable[str], likeness: float = 0.75) -> str:
    """Gives a sentence that offers the nearest name, to add to a message. It is empty if none is near."""
    name = nearest(text, names, likeness)
    if name and "@" in text and not nearest(text.partition("@")[0], [name.partition("@")[0]], 0.6):
        return ""  # two colleagues' emails are alike for their domain alone
    return f" Did you mean {quoted(name)}?" if name else ""


def items(text: str) -> list[str]:
    """Splits a cell that holds a list."""
    return [item for part in re.split(r"[,;|\n\r]", text) if (item := tidy(part))]


def names_listed(text: str) -> list[str]:
    """Splits a cell that lists people, who may also be paired, as in `Ada & Ben` or `Ada / Ben`."""
    return [name for item in items(text) for name in BETWEEN_NAMES.split(item)]


def email(text: str) -> str:
    found: list[str] = EMAIL.findall(tidy(text)[:300].removeprefix("mailto:"))
    if len(found) != 1 or (" " in tidy(text) and "<" not in text):
        raise UnreadableError("Type one email address.")
    return found[0]


def yes_or_no(text: str) -> bool:
    if folded(text) not in YES | NO:
        raise UnreadableError("Type yes or no.")
    return folded(text) in YES
