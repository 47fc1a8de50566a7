"""The sentences that ask for a preview or a what-if, and what the form can be filled with from one."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ....sheets.cells.text import folded
from ....sheets.inputs.tutors import Roster
from ....sheets.read_week import Reading
from ...slack.forms import FormAnswers
from ...slack.wording import other_words
from ...workflow.typed_names import tutors_called
from ...workflow.what_if.hire import MOST_NEEDED, topics_of
from .what_if_form import HIRE, OWN_BOXES, WITHOUT

PUBLISHING = r"(?:publish|post|sav|send|tell|notify|writ)ing\b"
TRYING = r"\b(?:dry|trial|test|practice)[ -]?run\b|\b(?:would|might)\b(?! you).*\blook\b"
HIRING = r"\b(?:hir(?:e|ed|ing)|recruit\w*)\b"
NO_OPTIONS = r"(?!.*(?:=|\s-+(?:set|without|hire)\b))"  # a command that has them is answered with no form
A_CHANGE = rf"(?:\b(?:if|with|without(?! {PUBLISHING}))\b|{HIRING})"

ASKS_FOR_PREVIEW = rf"(?:^(?:generate|preview)\b.*)?(?:{TRYING}|\bwithout {PUBLISHING}){NO_OPTIONS}"
ASKS_WHAT_IF = "|".join(
    [
        r"\bwhat[ -]?if\b",
        r"\bwhat (?:would |will )?(?:happens?|changes?|about) (?:if|without)\b",
        r"^(?:suppose|supposing|imagine)\b",
        r"\b(?:manage|cope|do|get by) without\b",
        r"\bwould (?:it help|(?:another|an extra|one more|more)\b.* help)\b",
        rf"(?<!-)(?!hired|recruited){HIRING}",  # `we hired Kim` supposes nothing
        r"\b(?:if|say)\b.*\b(?:hired|recruited)\b",
        rf"(?:^(?:generate|preview)\b{NO_OPTIONS}|{TRYING}).*{A_CHANGE}",
    ]
)

LEAVING = r"\b(?:without|leav\w+|left|quits?|resign\w*|los[et]|losing|gone|remov\w+|drop\w*|away|off|sick)\b"
ADDING = rf"{HIRING}|\b(?:another|extra|new|more)\b.*\btutors?\b"
# What follows a setting's name, if that is its new value, and not such as `up by 500`, `500 more` or `10%`.
NEW_VALUE = r"(?: (?:was|were|is|of|to|at|went|goes|rose|fell|up|down(?= to)))*(?<!up)[ =:]+([$€£]?\d[\d,.]*(?<=\d))"
NOT_A_VALUE = r"(?![\w%]|[,.]\d| (?:%|k|percent|thousand|more|less|higher|lower|longer|shorter)\b)"


def answers_from(sentence: str, reading: Reading) -> FormAnswers:
    """Fills in what a sentence plainly says: a setting's value, who leaves, and a hire's topics."""
    text, answers = folded(sentence), {}
    for field, title in OWN_BOXES.items():
        if found := re.search(rf"\b(?:{folded(title)}|{field.replace('_', ' ')}){NEW_VALUE}{NOT_A_VALUE}", text):
            answers[title] = found[1]
    if re.search(LEAVING, text) and (keys := dict.fromkeys(_tutors_in(text, reading.roster))):
        answers[WITHOUT] = "\n".join(keys)
    if re.search(ADDING, text):
        named = [each for each in topics_of(reading.week) if re.search(rf"\b{re.escape(folded(each))}(?!\w)", text)]
        answers[HIRE["topics"]] = "\n".join(named or [MOST_NEEDED])
    return answers


def _tutors_in(text: str, roster: Roster) -> Iterator[str]:
    """Gives the key of each tutor whom a word, or two together, can only mean."""
    words = other_words(text)
    for name in (*words, *map(" ".join, pairwise(words))):
        if len(found := tutors_called(name, roster)) == 1:
            yield found[0].key
