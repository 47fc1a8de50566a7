"""Parts a cell's ranges from the notes beside them, as in `15:00-19:00 (remote)`."""

import re
from typing import NamedTuple

from .headings import DAY_NAMES
from .text import UnreadableError, can_read, folded, quoted, unaccented
from .times import ranges

IN_BRACKETS = re.compile(r"[(\[（]([^()\[\]（）]{1,100})[)\]）]")
# Without brackets, only a place or a way of working is surely a note: `9-12 evenings` and `9-12 EST` are not.
PLACE = re.compile(
    r"(?:[-–:@] ?)?\b(?:only )?(?:(?:via|on|by|at|in|from) )?(?:remote(?:ly)?|online|virtual(?:ly)?|zoom|teams|video"
    r"|phone|wfh|home|hybrid|in[- ]person|on[- ]?site|campus|office|library|face[- ]to[- ]face)\b(?: only)?",
    re.IGNORECASE,
)
# A note that says no, gives a reason for being away, or turns a question about busy times around.
REVERSES = re.compile(
    r"\b(?:no|not|non|never|none|n/a|x|off|out|away|gone|but|except\w*|excl\w*|minus|without|unless|can'?t|cannot|\w+n't"
    r"|dont|wont|un(?:able|avail\w*)|avail\w*|free|impossible|busy|booked|taken|blocked|reserved|occup\w*|engaged|full"
    r"|cancel\w*|closed|absent|sick|ill|leave|holidays?|vacation|pto|ooo|conflict\w*|clash\w*|commit\w*|avoid|declined"
    r"|class(?:es)?|lectures?|labs?|seminars?|lessons?|school|exams?|tests?|teaching|study\w*|work(?:ing)?|job|meetings?"
    r"|appointments?|appt|doctors?|dentist|practice|training|rehearsal|gym|church|travel\w*|commut\w*|lunch|dinner|break"
    r"|pas|sauf|indispon\w*|cours|nicht|kein\w*|nein|ausser|besetzt|belegt|vorlesung|ocupad\w*|excepto|salvo|menos|clases?"
    r"|nao|aula|niet|bezet)\b|[✗✘✖❌🚫⛔]"
)
# A note that says when, and so may narrow or move the hours.
SAYS_WHEN = re.compile(
    r"\d[:.h/]\d|\d ?[ap]m?\b|\d ?(?:-|to) ?\d|\d(?:st|nd|rd|th)\b|^\d+$"
    r"|\b(?:[ap]\.?m|noon|morning|afternoon|evening|night|until|till?|after|before|starting|time|\w*week\w*|alternat\w*"
    r"|fortnight\w*|month\w*|odd|even|utc|gmt|[ecmp][sd]?t|bst|[ce]es?t|ist|eastern|pacific|central|mountain"
    r"|jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sept?(?:ember)?|oct(?:ober)?"
    r"|nov(?:ember)?|dec(?:ember)?)s?\b"
)

# A shift's name before its hours, as in `PM (1300-1900)`. Any other word may be a reason for being away.
NAMED_SHIFT = re.compile(
    r"(?:^|(?<=[,;\n])) *(?:(?:[ap]m|day|early|late|mid|swing|opening|closing|evening|night|[a-e])(?: shift)?"
    r"|(?:shift|block|slot|period) \w\d?|(?:first|second|third|1st|2nd|3rd) shift)"
    r" ?\((?=[^()]*(?:\d{3}|\d:|\d ?[aph]))([^()]{3,30})\)",
    re.IGNORECASE,
)


class NotedRanges(NamedTuple):
    text: str  # the cell without its notes
    notes: tuple[str, ...] = ()


def split_notes(cell: str) -> NotedRanges:
    """Takes the notes out of a cell of ranges, or refuses one that may change which hours are meant."""
    if not re.search(r"\d|all.?day|any.?time", cell, re.IGNORECASE) or can_read(ranges, cell):
        return NotedRanges(cell)
    cell = NAMED_SHIFT.sub(lambda shift: shift[1] if can_read(ranges, shift[1]) else shift[0], cell)
    notes: list[str] = []

    def take(found: re.Match[str]) -> str:
        note = found[0].strip("()[]（）-–:@ ")
        if found.re is IN_BRACKETS and _names_hours(found):
            return found[0]
        words = unaccented(folded(note))
        if REVERSES.search(words) or SAYS_WHEN.search(words) or DAY_NAMES.search(words):
            raise UnreadableError(f"The note {quoted(note)} may change which hours are meant. Type only the hours.")
        notes.append(note)
        return " "

    rest = PLACE.sub(take, IN_BRACKETS.sub(take, cell))
    return NotedRanges(rest, tuple(notes)) if re.search(r"\w", rest) else NotedRanges(cell)


def _names_hours(brackets: re.Match[str]) -> bool:
    """Says whether brackets hold the hours of a part of the day, as in `Morning (8-12)`."""
    follows_part = re.search(r"(?i)(?:morning|afternoon|evening|night)s? ?$", brackets.string[: brackets.start()])
    return bool(follows_part and re.search(r"\d", brackets[1]))
