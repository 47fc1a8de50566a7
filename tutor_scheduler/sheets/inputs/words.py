"""The Words tab: what a team's own marks, periods, shift codes and names for days mean."""

from ..cells.findings import Findings
from ..cells.glossary import Glossary, Meaning
from ..cells.headings import DAY_NAMES
from ..cells.table import Name, Row, TabSpec
from ..cells.text import can_read, folded, quoted, squeezed
from ..stores.workbook import Snapshot
from .availability.meanings import full_day_names, glossary_of, meaning
from .input_table import WHAT, WHEN, WHERE, WHOM, read_input, rows_in_force

WORD = Name("Word", "words, code, term, mark, period, shift, symbol")
MEANS = Name("Means", "meaning, meanings, stands for, definition")


def _is_definition(row: Row) -> bool:
    return can_read(meaning, row.text(MEANS))


WORDS = TabSpec(Name("Words", "word, own words"), (WORD, MEANS), is_data=_is_definition)


def read_words(snapshot: Snapshot, findings: Findings) -> Glossary:
    """Reads the definitions. A word whose Means is still empty stays unknown, and is reported where it is used."""
    meanings: dict[str, Meaning] = {}
    for row in rows_in_force(read_input(snapshot, WORDS, findings), cannot_be_for=(WHOM, WHERE, WHAT, WHEN)):
        if not row.text(MEANS):
            continue
        word, meant = row.need(WORD, squeezed), row.need(MEANS, meaning)
        meant = meant and _on_its_day(row.text(WORD), meant)
        if word and meant and meanings.setdefault(word, meant) != meant:
            message = f"{quoted(row.text(WORD))} already means {meanings[word].text}, in a row above."
            findings.error(row.place(WORD), f"{message} Case, accents and spaces do not count. Delete one row.")
    return glossary_of(meanings)


def _on_its_day(word: str, meant: Meaning) -> Meaning:
    """Keeps the day of a word such as `Mon 1`, if it is given only hours."""
    day = DAY_NAMES.search(folded(word))
    has_only_hours = meant.kind == "hours" and meant.text[0].isdecimal()
    return Meaning("hours", f"{full_day_names(day[0])} {meant.text}") if day and has_only_hours else meant
