"""Splits what someone typed into words, and knows which of them say nothing about what is wanted."""

import html
import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from ...sheets.cells.text import folded, nearest
from ..workflow.typed_dates import with_days_mended
from ..workflow.typed_days import WEEKDAY, find_mentions

LONGEST_TEXT = 500
WORD = re.compile(r"[^\s,;!?()]+")
# Words that put a shift in the past, so that the `monday` beside them is the one gone by.
PAST = (
    r"did ?n'?o?t (?:show|turn|come|make|work|arrive)|never (?:showed|turned|came|arrived)|missed|skipped|worked|stayed"
    r"|(?:showed|turned) up|came|arrived|left (?:early|at)|went home|no[ -]showed"
    r"|(?:was|were)(?:n'?t| not)? (?:late|absent|in|there|here|a no[ -]?show)"
)
# A few words that do not go on to another clause, or say which week is meant.
SAME_CLAUSE = (
    r"(?: (?!(?:last|next|this|coming|so|and|but|can|can't|to|for|give|move|add|put|off|deadline)\b)[\w':-]+){0,4}?"
)
WEEKDAY_GONE = (
    rf"(?!\w+days\b){WEEKDAY}(?!,? (?:the )?\d+(?:st|nd|rd|th|/|-\d\d-| [a-z]{{3}})|,? (?:of )?(?:last|this|next) week)"
)
SPELLINGS = {
    r"cannot|can not|cant|won'?t be able to|(?:am |'m )?(?:unable|not able) to|can no longer": "can't",
    r"won'?t(?= (?:make|come)\b)": "can't",
    r"who'?s": "who is",
    r"what'?s": "what is",
    r"when'?s": "when is",
    rf"((?:was|were) (?:off |out )?(?:sick|ill|unwell|poorly|off)) (?:on )?({WEEKDAY})": r"\1 last \2",
    rf"((?:{PAST}){SAME_CLAUSE}(?: for (?:his|her|their|my|the))?) ({WEEKDAY_GONE})": r"\1 last \2",
    r"im": "i'm",
    r"dont": "don't",
    r"any (?:more|longer)(?! (?:hours|shifts|open))": "anymore",
    r"hrs": "hours",
    r"roster|timetable": "schedule",
    r"w/c|week commencing": "week of",
    r"ill(?= (?:be|take|do|cover|work|come|check|swap)\b)": "i'll",
}
COURTESY = r"please|pls|plz|thanks?(?: you)?(?: so much| a lot)?|thx|ty|cheers|sorry"
GREETING = r"hi|hiya|hello|hey|good (?:morning|afternoon|evening)|dear bot"
EMOJI = r"(?<!\S)(?::[a-z+][\w+-]*:)+(?!\S)"
NEGATION = re.compile(
    r"not|no|never|nevermind|nope|\w+n't|(?:do|does|did|is|are|wo|should)nt|cancel\w*|stop|anymore|without|wait"
)
CANCELLING = re.compile(r"cancel|withdraw|delete|remove|scrap")
# Signs that someone no longer needs what they asked for, whether or not they say what that was.
CHANGE_OF_PLAN = re.compile(
    r"\b(?:fell through|fallen through|changed my mind|never ?mind|(?<!not )(?:feel\w*|i'm|is|all) better|recovered"
    r"|(?:can|free|available)(?!')\b.* after all|^(?:cancel|withdraw)(?: my| the)?(?: request| it| that)?$)\b"
)
# And signs, beside a request's name, that it has been made already.
ALREADY_ASKED = re.compile(
    r"\b(?:cancell?(?:ed|ing)|called off|take back|no longer|don't (?:need|want)|not needed|approved|pending"
    r"|(?:not|isn't|isnt)\b.* anymore)\b"
)
YES_OR_NO = re.compile(r"(?:yes|yeah|yea|yep|yup|sure|ok|okay|no|nope|nah|accept|approve|decline|of course)\b")
AGREEING = re.compile(
    r"\b(?:(?:i can|i could|i'?ll|i will|happy to|glad to) (?:take|do|cover|work|swap)(?! \w+days| weekends)"
    r"|i can$|count me in|i'm in$"
    r"|(?:that|it) works|works for me|sounds good|fine (?:by|with) me|i accept)\b"
)
FILLER = re.compile(
    r"i|i'm|i'd|i'll|i've|me|my|we|our|you|it|it's|am|is|are|be|was|will|would|could|can|do|does|have|has|got|get|"
    r"need|needs|want|like|take|taking|book|request|show|see|tell|list|give|find|make|call|calling|feel|feeling|"
    r"what|when|who|how|someone|anyone|somebody|anybody|there|some|any|the|to|of|on|with|about|and|but|so|just|"
    r"go|going|having|planning|hoping|add|put|enter|record|"
    r"send|run|export|download|called|phoned|rang|says|said|think|requesting|please|were|been|did|done|much|us|"
    r"ok|okay|yes|yeah|oh|btw|also|that|"
    r"check|view|time|right|now|very|really|again|shift|shifts|schedule|rota|work|working|for|in|at|a|an"
)
PART_OF_A_DATE = re.compile(r"(?:for|in|at) (?:\d|(?:a|one|two|three|four|five|six) (?:day|week))")


class Word(NamedTuple):
    text: str
    start: int
    end: int


def from_slack(text: str) -> str:
    """Gives what was typed in a message, without Slack's markup for links. A mention becomes `@` and an ID."""
    text = re.sub(r"<(@\w+)(?:\|[^<>]*)?>", r"\1", text)
    return html.unescape(re.sub(r"<(?:[^<>|]*\|)?([^<>]*)>", r"\1", text))


def without_courtesy(text: str) -> str:
    """Folds a text, and takes greetings, thanks and emoji off its two ends."""
    text = re.sub(EMOJI, " ", folded(text[:LONGEST_TEXT])).strip("`*_ ")
    text = re.sub(rf"^(?:(?:{GREETING}|{COURTESY})\b[ ,.!-]*)+", "", text)
    return re.sub(rf"(?:(?:^|[ ,.!?]+)(?:{COURTESY}))+[ .!?]*$|[ !?]+$", "", text)


def respelled(text: str) -> str:
    """Spells each day and contraction in one way, so that `cannot` finds the phrase `can't make`."""
    for spellings, usual in SPELLINGS.items():
        text = re.sub(rf"(?<![\w'@.])(?:{spellings})(?![\w'@])", usual, text)
    return with_days_mended(text)


def words_of(text: str) -> list[Word]:
    found = [Word(word[0].strip(".:\"“”'`*_"), *word.span()) for word in WORD.finditer(text)]
    return [word for word in found if word.text]


def corrected(word: str, vocabulary: Collection[str]) -> str:
    """Gives the known word of which this is a slip of the finger, or else the word itself."""
    if word in vocabulary or len(word) < 3 or FILLER.fullmatch(word) or NEGATION.fullmatch(word):
        return word
    alike = sorted(known for known in vocabulary if known[0] == word[0] and len(known) > 3)
    swapped = next((known for known in alike if sorted(known) == sorted(word)), None)
    return swapped or nearest(word, alike, 0.82) or word


def days_in(text: str) -> str:
    """Gives the stretch of a text that names days. `mondays` and `every monday` name no day in particular."""
    days = find_mentions(text)
    if not days or re.search(r"\b(?:every|each|(?:mon|tues|wednes|thurs|fri|satur|sun)days)\b", text):
        return ""
    return text[days[0].words.start() : days[-1].words.end()]


def other_words(text: str) -> list[str]:
    """Lists the words that are not filler, days or hours."""
    words = words_of(text.replace(days_in(text), " ") if days_in(text) else text)
    return [word.text for word in words if not (FILLER.fullmatch(word.text) or re.search(r"\d", word.text))]


def without_filler(text: str, words: Sequence[Word], keeping: Collection[str] = ()) -> str:
    """Gives the stretch of a text from the first to the last of some words that says something."""
    telling = [
        word
        for word in words
        if word.text in keeping or not FILLER.fullmatch(word.text) or PART_OF_A_DATE.match(text, word.start)
    ]
    return text[telling[0].start : telling[-1].end].rstrip(".") if telling else ""
