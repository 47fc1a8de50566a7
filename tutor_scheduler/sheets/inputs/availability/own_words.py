"""Deals with what people typed in their own words: a grid's only mark, unknown words, and notes beside ranges."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from ....solver.english import count, listed
from ...cells.findings import Place
from ...cells.glossary import Glossary, Meaning
from ...cells.text import UnknownWord, how_to_define, quoted, squeezed
from ...cells.translation import translated
from .marks import may_be_a_tick
from .responses import Response, WeekAnswer
from .tab_reader import TabReader
from .too_much_unreadable import MOST_UNREADABLE

WHAT_IS_MISSING = {"mark": "no meaning", "hours": "no hours", "days": "no day"}


def only_mark(responses: Sequence[Response]) -> tuple[str, Place] | None:
    """Finds the unknown mark that is a grid's tick because it has no other, and the first cell that holds it."""
    answers = [answer for response in responses for answer in response.answers.values()]
    cells = {where: words[0] for answer in answers for where, words in answer.unknown.items()}
    if len(cells) < 2 or any(answer.marked or answer.unread_cells > len(answer.unknown) for answer in answers):
        return None
    where, first = next(iter(cells.items()))
    is_alone = all(word.kind == "mark" and squeezed(word.word) == squeezed(first.word) for word in cells.values())
    return (first.word, where) if is_alone and may_be_a_tick(first.word) else None


def with_tick(reader: TabReader, word: str, where: Place) -> TabReader:
    """Gives a reader of the same tab in which this word is a tick, and says so."""
    message = f"{quoted(word)} is the only mark in this tab, so it was read as a tick."
    reader.findings.warn(where, f"{message} If it means something else, define it in a Words tab.")
    return replace(reader, tab=translated(reader.tab, Glossary({squeezed(word): Meaning("mark", "yes")})))


def report_unknown_words(reader: TabReader, answers: Collection[WeekAnswer]) -> None:
    """Names the unknown words once, with the rows to add. If they fill much of the tab, that stops the run."""
    cells = {where: words for answer in answers for where, words in answer.unknown.items()}
    words = _most_used_first([word for words in cells.values() for word in words])
    reader.findings.unknown_words += words
    if len(cells) < 2:  # one cell's own message says enough
        return
    names, filled = listed([quoted(word.word) for word in words]), sum(answer.filled for answer in answers)
    message = (
        f"{names} {'has' if len(words) == 1 else 'have'} {WHAT_IS_MISSING[words[0].kind]}, "
        f"so {len(cells):,} of {count(filled, 'filled cell')} could not be read. {how_to_define(words)}"
    )
    people = sum(1 for answer in answers if answer.unknown)
    if people > 1 and len(cells) > MOST_UNREADABLE * filled:
        # The fault is not the tutors', so each cell's own message goes.
        reader.findings.found[:] = [found for found in reader.findings.found if found.place not in cells]
        reader.refuse(next(iter(cells)), message)
    else:
        reader.findings.warn(Place(reader.tab.name, url=reader.tab.url), message)


def _most_used_first(uses: Sequence[UnknownWord]) -> list[UnknownWord]:
    """Gives each word once. `EL` is left out beside `E` and `L`, as it needs no row of its own."""
    spelling = {squeezed(word.word): word for word in reversed(uses)}
    forms = [form for form, _ in Counter(squeezed(word.word) for word in uses).most_common()]
    codes = {form for form in forms if len(form) == 1 and form.isalpha() and spelling[form].kind != "mark"}
    return [spelling[form] for form in forms if len(form) == 1 or not set(form) <= codes]


def report_notes(reader: TabReader, answers: Iterable[WeekAnswer]) -> None:
    """Says once that the notes beside ranges are not followed, and what they are."""
    if not (notes := [note for answer in answers for note in answer.notes]):
        return
    first_cells = {squeezed(note): f"{quoted(note)} ({where.cell})" for where, note in reversed(notes)}
    shown = [first_cells[form] for form in dict.fromkeys(squeezed(note) for _, note in notes)]
    reader.findings.skip(
        notes[0][0],
        f"The schedule does not follow notes beside hours, and this tab has {len(notes):,}: {listed(shown, 12)}. "
        "The hours count as they stand. Delete any that should not.",
    )
