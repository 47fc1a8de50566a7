"""What a mark in a grid says: a tick, a rating or a word."""

import re
from collections.abc import Collection
from functools import lru_cache
from typing import Literal, NamedTuple

from ....solver.english import listed
from ...cells.range_notes import REVERSES
from ...cells.text import NO, YES, UnreadableError, folded, squeezed, unaccented, unknown_words


class Mark(NamedTuple):
    # A tick and a blank mean what the setting Marks mean says. The others speak for themselves.
    kind: Literal["tick", "blank", "free", "busy", "rating"]
    grade: int = 0
    text: str = ""


RELUCTANT, WILLING, KEEN = -1, 0, 1
TICK, BLANK, BUSY, PREFERRED = Mark("tick"), Mark("blank"), Mark("busy"), Mark("free", KEEN, "preferred")
CROSS, CLEAR_TICK = Mark("tick", text="x"), Mark("tick", text="yes")
WORDS = {
    r"(?:(?:strongly|most|highly) )?prefer(?:red|able)?|pref|ideal|perfect|best|first choice": Mark("free", KEEN),
    r"available|avail|free|ok|okay|can work|can do|can make it|open|works|fine": Mark("free", WILLING),
    r"dispo(?:nible|nibile|nivel)?|verfugbar|beschikbaar": Mark("free", WILLING),
    r"(?:available )?(?:only )?if-?(?:needed|need be|necessary|required)|maybe|possible|backup|last resort|\(ok\)"
    r"|(?:available,?)?(?:but )?(?:not|less|least) preferred|prefer not|rather not|\(yes\)": Mark("free", RELUCTANT),
    r"unavailable|not available|busy|can(?:'?t|not)(?: work| do| make it)?|off|(?:in )?class|conflict": BUSY,
    r"(?:in|no|non|nao|pas)dispo(?:nible|nibile|nivel)?|nicht verfugbar|niet beschikbaar|occupee?|ocupad[oa]": BUSY,
}
MEANS_NO = re.compile(
    r"^(?:-\d*|0+|[.,_/\\–—]+|u|b|f|nd|nr|nv|un\w+|dis(?:like|agree)\w*|nope|nah|nil|null|nan|nee|nej|nei|nie|ne|nem|nu"
    r"|ei|hayir|tidak|khong|falso|onwaar|нет|ні|не|οχι|لا|לא|bad|red|tb[acd]|unknown|maybe.*|#.*!?)$"
    r"|[?×✕☒❎👎🔴🟥🛑⊘∅不否没沒無无忙休]|いいえ|아니|불가|ไม่|занят|недоступ"
)
HOW = "Use x or yes, a rating from 1 to 5, preferred, available, if needed or unavailable, or leave it empty."


@lru_cache(maxsize=1000)
def mark(text: str) -> Mark:
    """Reads a mark, whatever its case, accents and spaces."""
    typed, text = text, squeezed(text)
    if rating := re.fullmatch(r"([1-5])(?:[.,]0+)?", text):
        return Mark("rating", int(rating[1]), rating[1])
    if text in YES:
        return CROSS if text == "x" else CLEAR_TICK
    if text in NO or text in ("", "na", "n/a", "none", "0.0"):
        return BLANK
    words = re.sub(r"^(?:\d|yes) ?[-:=.] ?|^\d \((.*)\)$", r"\1", folded(typed))  # `4 - preferred`
    words = re.sub(r"^i(?: am|'m)? ", "", words)
    for pattern, meant in WORDS.items():
        if re.fullmatch(pattern.replace(" ", ""), squeezed(words)):
            return meant._replace(text=words)
    raise UnreadableError(HOW, unknown_words([typed], "mark"))


def may_be_a_tick(word: str) -> bool:
    """Says whether an unknown mark could mean yes, as one that says no, or shows doubt, could not."""
    text = unaccented(folded(word))
    return not (REVERSES.search(text) or MEANS_NO.search(text))


def crosses_are_unclear(marks: Collection[Mark]) -> bool:
    """Says whether an x may mean no. Alone it is a tick, but beside `yes`, `✓` or `available` it may be a cross."""
    return CROSS in marks and any(m == CLEAR_TICK or (m.kind, m.grade) == ("free", WILLING) for m in marks)


def preferred_marks(marks: Collection[Mark]) -> set[Mark]:
    """Picks the marks that are preferences: the upper half of the ratings, and the best words if some are worse."""
    top = max((found.grade for found in marks if found.kind == "rating"), default=1)
    worded = [found for found in marks if found.kind in ("free", "tick")]
    grades = {found.grade for found in worded}
    best = KEEN if KEEN in grades or RELUCTANT not in grades else WILLING
    return {
        *(found for found in marks if found.kind == "rating" and 2 * found.grade > 1 + top),
        *(found for found in worded if found.grade == best),
    }


def explanation(marks: Collection[Mark], *, ticks_mean_busy: bool) -> str:
    """Tells the manager how the marks were read, unless they are all plain ticks."""
    if ticks_mean_busy:
        return "Marks were read as times when people are busy. Times that the tab never mentions are not available."

    def names(which: Collection[Mark]) -> str:
        return listed(sorted({f"“{found.text}”" if found.kind != "tick" else "a tick" for found in which}), 12)

    free, preferred = [found for found in marks if found.kind not in ("blank", "busy")], preferred_marks(marks)
    if all(found.kind == "tick" for found in free):
        return ""
    if free == [mark("1")]:
        return "“1” was read as available, and “0” as not. If 1 means busy, set Marks mean to unavailable."
    text = f"Read as available: {names(free)}."
    if preferred:
        text += f" Also counted as preferred: {names(preferred)}."
    return text
