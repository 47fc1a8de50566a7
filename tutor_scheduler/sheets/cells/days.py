"""Days of the week: `Monday`, `Mon-Fri`, `Sat, Sun`, `Every day`."""

import re
from functools import lru_cache

from ...solver.calendar import DAYS
from .text import UnreadableError, folded, items, squeezed, unknown_words

EVERY_DAY = frozenset(range(7))
SHORT = {"m": 0, "w": 2, "weds": 2, "thr": 3, "r": 3, "f": 4}
NAMES = (
    {name.lower()[:length]: index for index, name in enumerate(DAYS) for length in range(2, 10)}
    | {f"{name.lower()}s": index for index, name in enumerate(DAYS)}
    | SHORT
)
GROUPS = {
    **dict.fromkeys(("everyday", "daily", "all", "any"), EVERY_DAY),
    **dict.fromkeys(("weekday", "weekdays"), frozenset(range(5))),
    **dict.fromkeys(("weekend", "weekends"), frozenset({5, 6})),
    "mwf": frozenset({0, 2, 4}),
    "tth": frozenset({1, 3}),
}


@lru_cache(maxsize=2000)
def days(text: str) -> frozenset[int]:
    """Reads days of the week as numbers, with Monday as 0. A range may wrap, as `Fri-Mon` does."""
    if found := _days(text) or _days(squeezed(text)):
        return found
    unknown = unknown_words((item for item in items(text) if not _days(item)), "days")
    raise UnreadableError("Type days such as Monday, Mon-Fri, “Sat, Sun” or Every day.", unknown)


def _days(text: str) -> frozenset[int]:
    text = re.sub(r"\b(?:every|each|all|any) (?:days?|week)\b", "daily", folded(text).replace(".", ""))
    text = re.sub(r" ?- ?| (?:to|through|thru) ", "-", text)
    found: set[int] = set()
    for part in re.split(r"[,;/&+| ]+", text):
        first, _, last = part.partition("-")
        if part in GROUPS:
            found |= GROUPS[part]
        elif part in NAMES:
            found.add(NAMES[part])
        elif first in NAMES and last in NAMES:
            found.update((NAMES[first] + step) % 7 for step in range((NAMES[last] - NAMES[first]) % 7 + 1))
        elif part not in ("", "and", "every"):
            return frozenset()
    return frozenset(found)
