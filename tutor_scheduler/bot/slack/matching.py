"""Works out which command a sentence asks for, from the phrases that the commands carry."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from ...sheets.cells.text import nearest
from ..workflow.typed_days import find_mentions
from .feature import Command
from .wording import (
    ALREADY_ASKED,
    CANCELLING,
    CHANGE_OF_PLAN,
    NEGATION,
    Word,
    corrected,
    days_in,
    other_words,
    respelled,
    without_courtesy,
    without_filler,
    words_of,
)

MOST_OTHER_WORDS = 1  # beside a weak phrase, for a name or a topic
ONLY_A_WEEK = "[week]"  # the arguments of a command that would refuse any other word
THE_SCHEDULE = r"^(?:(?:the|a|our) )?(?:schedule|rota|roster|timetable|workbook|spreadsheet)\b ?"
CANCEL = "cancel"  # the text that asks a command for the list in which something can be withdrawn


class Guess(NamedTuple):
    """A command, and the text that it would be given."""

    command: Command
    text: str

    @property
    def is_to_withdraw(self) -> bool:
        return _has_a_list(self.command) and self.text.split()[:1] == [CANCEL]


class Understood(NamedTuple):
    guesses: Sequence[Guess] = ()  # the likeliest first
    is_clear: bool = False  # the first is what was asked for, and nothing takes it back
    is_by_name: bool = False  # and the text begins with that command's own name
    is_negated: bool = False

    def may_start(self, *, by_slash: bool) -> bool:
        """Says whether the first guess may be run with no press.

        Whatever changes something must be a slash command by name. A manager's other commands must be by name.
        """
        if not self.is_clear:
            return False
        command = self.guesses[0].command
        if command.title:  # it only opens a form, which a message cannot do
            return by_slash
        if command.writes or command.solves:
            return by_slash and self.is_by_name
        return self.is_by_name or not command.for_managers


class _Found(NamedTuple):
    """A phrase in a sentence, from the word at `start` to the one before `end`."""

    command: Command
    start: int
    end: int
    is_weak: bool
    is_misspelt: bool

    @property
    def length(self) -> int:
        return self.end - self.start


def understand(
    typed: str, commands: Sequence[Command], *, by_slash: bool, is_known: Callable[[str], bool] = lambda _: True
) -> Understood:
    """Guesses what a sentence asks for. `is_known` says whether a word is in the name of a tutor or a topic."""
    if whole := _by_sentence(without_courtesy(typed), commands):
        return whole
    found = _by_phrases(typed, commands, is_known, by_slash=by_slash)
    if (found.is_by_name and by_slash) or any(guess.is_to_withdraw for guess in found.guesses):
        return found
    if lists := _lists_to_withdraw_in(respelled(without_courtesy(typed)), found.guesses, commands):
        others = [guess for guess in found.guesses if guess.command not in lists]
        return Understood([*(Guess(command, CANCEL) for command in lists), *others])
    return found


def _by_sentence(text: str, commands: Sequence[Command]) -> Understood | None:
    """Finds the command whose pattern a sentence fits. After a command's name, it must fit from the first word."""
    first = next((word.text for word in words_of(text)), "")
    fits = re.match if any(each.name == first for each in commands) else re.search
    command = next((each for each in commands[::-1] if each.sentences and fits(each.sentences, text)), None)
    if command is None:
        return None
    name = command.name.replace("-", "[ -]?")
    rest = days_in(respelled(text)) if command.arguments == ONLY_A_WEEK else re.sub(rf"^{name}\b[ ,:]*", "", text)
    is_by_name = first == command.name or bool(re.fullmatch(name, text))
    return Understood([Guess(command, rest)], is_clear=True, is_by_name=is_by_name)


def _lists_to_withdraw_in(text: str, guesses: Sequence[Guess], commands: Sequence[Command]) -> list[Command]:
    """Finds where someone could take back a request, if they seem to want that: `my holiday is cancelled`."""
    if any(guess.command.for_managers for guess in guesses[:1]):
        return []
    asked = [guess.command for guess in guesses if _has_a_list(guess.command) or guess.command.writes]
    if not (CHANGE_OF_PLAN.search(text) or (asked and ALREADY_ASKED.search(text))):
        return []
    return [*filter(_has_a_list, asked)] or [*filter(_has_a_list, commands)]


def _by_phrases(
    typed: str, commands: Sequence[Command], is_known: Callable[[str], bool], *, by_slash: bool
) -> Understood:
    text = without_courtesy(typed)
    loose = respelled(text)
    words = words_of(loose)
    found = _best_phrases(loose, commands)
    in_phrases = {index for each in found for index in range(each.start, each.end)}
    others = [word.text for index, word in enumerate(words) if index not in in_phrases]
    is_negated = any(map(NEGATION.fullmatch, others))

    command = next((each for each in commands if words and each.name == words[0].text), None)
    if command and _only_leads_in(command, found, by_slash=by_slash):
        found = [each for each in found if each.command is not command or each.length > 1]
    elif command:
        is_negated = is_negated and not (command.solves and "=" in text)  # `preview --set Weekly budget = no limit`
        is_doubtful = (is_negated or "?" in typed) and (command.writes or command.solves)
        rest = text[words_of(text)[0].end :].lstrip(" ,")
        if command.arguments.startswith(ONLY_A_WEEK):  # `generate the schedule for next week`
            rest = re.sub(THE_SCHEDULE, "", rest)
        return Understood(
            [Guess(command, rest)], not is_doubtful, is_by_name=True, is_negated=is_doubtful and is_negated
        )
    if not found:
        names = [each.name for each in commands if "-" not in each.name]  # `what` is no slip for `what-if`
        meant = nearest(words[0].text, names, 0.7) if words else None
        rest = without_filler(loose, words[1:])
        return Understood([Guess(each, rest) for each in commands if each.name == meant])

    strong = [each for each in found if not each.is_weak]
    ranked = strong or found
    guesses = {each.command.name: Guess(each.command, _around(each, loose, words, strong)) for each in ranked[::-1]}
    best = ranked[0]
    has_rival = any(each.command is not best.command and not each.is_misspelt for each in strong)
    is_faint = best.is_misspelt and best.length == 1 and (best.start > 0 or best.is_weak)
    in_order = [guesses[name] for name in dict.fromkeys(each.command.name for each in ranked)]
    is_by_the_way = best.is_weak and not _could_be_a_name(other_words(in_order[0].text), is_known)  # `count me in`
    if _asks_to_cancel(best.command, others) and not (has_rival or is_faint or best.is_weak):
        return Understood([Guess(best.command, CANCEL)], is_clear=True)
    if is_negated or has_rival or is_faint or is_by_the_way:
        return Understood([Guess(command, days_in(loose)) for command, _ in in_order], is_negated=is_negated)
    return Understood(in_order, is_clear=True)


def about_a_tutor(typed: str, commands: Sequence[Command], is_name: Callable[[str], bool]) -> Guess | None:
    """Finds what a manager wants done with a tutor's shifts, as in `give Ben's Tuesday shift to Ada`.

    Such verbs are too common to count with no name, or beside a phrase of another command: `add time off for Ada`.
    """
    loose = respelled(without_courtesy(typed))
    words = words_of(loose)
    said = [word.text for word in words]
    verbs = {word for word, after in zip(said, [*said[1:], ""], strict=False) if after not in ("me", "us")}
    command = next((each for each in commands if verbs.intersection(each.verbs_on_a_tutor)), None)
    if command is None or _says_no(said) or not any(map(is_name, other_words(loose))):
        return None
    if _by_sentence(loose, commands) and not (days_in(loose) or "shift" in loose):  # `what if we remove Ben`
        return None
    asked = {each.command.name for each in _best_phrases(loose, commands) if not (each.is_weak or each.is_misspelt)}
    if asked <= {command.name, *command.stands_in_for}:
        return Guess(command, without_filler(loose, words, keeping=command.verbs_on_a_tutor))
    return None


def for_a_tutor(found: Understood, name: str, days: str, commands: Sequence[Command]) -> Understood:
    """Makes the buttons for a manager's sentence carry the tutor whom it names, and adds the usual ones for a tutor."""
    by_name = [each for each in commands if _takes_a_name(each)]

    def named(guess: Guess) -> Guess:
        if guess.command not in by_name or (found.is_clear and not guess.is_to_withdraw):
            return guess
        return guess._replace(text=f"{CANCEL} {name}" if guess.is_to_withdraw else f"{name} {days}".strip())

    if found.is_clear:
        return found._replace(guesses=[*map(named, found.guesses)])
    guessed = [guess.command for guess in found.guesses]
    usual = [each for each in by_name if each not in guessed and not each.writes]
    usual.sort(key=lambda each: (not each.weak_phrases, not each.verbs_on_a_tutor))  # a look, then an edit
    return found._replace(guesses=[*map(named, [*found.guesses, *(Guess(each, "") for each in usual)])])


def _takes_a_name(command: Command) -> bool:
    return bool(command.verbs_on_a_tutor or (command.for_managers_too and "NAME" in command.for_managers_too[0]))


def _could_be_a_name(words: Sequence[str], is_known: Callable[[str], bool]) -> bool:
    return len(words) <= MOST_OTHER_WORDS and all(map(is_known, words))


def _has_a_list(command: Command) -> bool:
    """Says whether a command's form makes something that a tutor can withdraw."""
    return bool(command.title) and not command.for_managers and command.arguments != ONLY_A_WEEK


def _says_no(words: Sequence[str]) -> bool:
    """Says whether some words hold a negation, other than a request to cancel."""
    return any(NEGATION.fullmatch(word) and not CANCELLING.fullmatch(word) for word in words)


def _asks_to_cancel(command: Command, others: Sequence[str]) -> bool:
    """Says whether the other words ask to take back what a tutor's form made, as in `cancel my holiday`."""
    return _has_a_list(command) and any(map(CANCELLING.fullmatch, others)) and not _says_no(others)


def _only_leads_in(first: Command, found: Sequence[_Found], *, by_slash: bool) -> bool:
    """Says whether a command's name begins a sentence that asks for another, as in `check my shifts`."""
    others = [each for each in found if each.command is not first and not each.is_misspelt]
    if first.name in first.weak_phrases and not by_slash:
        return any(not each.is_weak for each in others)
    latest_start = 1 if first.for_managers else 0
    return any(each.length > 1 and each.start <= latest_start for each in others)


def _best_phrases(text: str, commands: Sequence[Command]) -> list[_Found]:
    """Finds phrases that do not overlap: strong before weak, well spelt before not, and long before short."""
    kept: list[_Found] = []
    for each in sorted(_phrases(text, commands), key=lambda it: (it.is_weak, -it.length, it.is_misspelt, it.start)):
        if all(each.end <= other.start or other.end <= each.start for other in kept):
            kept.append(each)
    return sorted(kept, key=lambda it: (it.is_weak, it.is_misspelt, -it.length if it.is_weak else it.start))


def _phrases(text: str, commands: Sequence[Command]) -> Iterator[_Found]:
    """Finds every phrase, also with a day in its middle: `make next week's schedule`."""
    words, days = words_of(text), [range(*mention.words.span()) for mention in find_mentions(text)]
    every_place = list(range(len(words)))
    outside_days = [at for at in every_place if not any(words[at].start in day for day in days)]
    known = [
        (command, _words_of_phrase(phrase), phrase in command.weak_phrases)
        for command in commands
        for phrase in dict.fromkeys((command.name, *command.phrases, *command.weak_phrases))
    ]
    vocabulary = {word for _, phrase, _ in known for word in phrase}
    as_typed = [word.text for word in words]
    mended = [corrected(word, vocabulary) if at in outside_days else word for at, word in enumerate(as_typed)]
    for (command, phrase, is_weak), places in product(known, (every_place, outside_days)):
        for first in range(len(places) - len(phrase) + 1):
            run = places[first : first + len(phrase)]
            if [mended[at] for at in run] == phrase:
                yield _Found(command, run[0], run[-1] + 1, is_weak, [as_typed[at] for at in run] != phrase)


@cache
def _words_of_phrase(phrase: str) -> list[str]:
    return respelled(phrase).split()


def _around(found: _Found, text: str, words: Sequence[Word], strong: Sequence[_Found]) -> str:
    """Gives what is said before, between and after the phrases. One that is a day, such as `today`, stays."""
    stretches, start = [], 0
    for each in sorted({(it.start, it.end) for it in (found, *strong) if it is found or not it.is_misspelt}):
        phrase = " ".join(word.text for word in words[slice(*each)])
        stretches += [without_filler(text, words[start : each[0]]), days_in(phrase)]
        start = each[1]
    said = " ".join(filter(None, [*stretches, without_filler(text, words[start:])]))
    return days_in(said) if found.command.arguments == ONLY_A_WEEK else said
