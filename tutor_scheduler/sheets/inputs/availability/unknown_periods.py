"""Finds headings that name a period and not its hours, such as `Period 7` or `Monday morning` over ticks."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from ....solver.english import listed
from ...cells.days import days
from ...cells.findings import Place, place
from ...cells.headings import DATE, DAY_NAMES, SINGLE_TIME, TIME_RANGE
from ...cells.table import top_rows
from ...cells.text import UnknownWord, can_read, folded, how_to_define, items, quoted, squeezed, tidy
from ...cells.times import plain
from .marks import mark
from .tab_reader import TabReader, is_aside, says_something

PERIOD = re.compile(
    r"(?:period|block|shift|slot|session|lesson|mod|p) ?(?:\d\d?|(?<= )[a-z])"
    r"|(?:\d\d?(?:st|nd|rd|th)|[a-z]|first|second|third|day|early|late) (?:period|block|shift|hour)"
    r"|(?:early |late |mid-?)?(?:morning|afternoon|evening|night|lunch)s?(?: shift)?|am|pm|(?:before|after) school"
    r"|matin|apres-midi|après-midi|soir|mañana|manhã|tarde|noche|noite|(?:vor|nach)mittag|abend|früh|spät"
)
SIDE_COLUMNS = 3


def refuse_unknown_periods(reader: TabReader) -> bool:
    """Reports such headings with the rows to add to Words, and says whether there were any."""
    found = list(_period_headings(reader)) or _numbered_shifts(reader)
    words = list({squeezed(name): UnknownWord(name, "hours") for _, name, _ in found}.values())
    # In a tab that does give hours, `Evenings` over yes and no is some other question.
    if len(found) < 2 or (not any(has_day for _, _, has_day in found) and any(map(_has_hours, reader.tab.rows))):
        return False
    reader.findings.unknown_words += words
    names = listed([quoted(word.word) for word in words])
    reader.refuse(found[0][0], f"The headings name {names}, but give no hours. {how_to_define(words)}")
    return True


def _period_headings(reader: TabReader) -> Iterator[tuple[Place, str, bool]]:
    """Gives each such heading's place and period, and whether it names a day too."""
    tab, top = reader.tab, set(top_rows(reader.tab))
    for row, cells in enumerate(tab.rows):
        for at, cell in enumerate(cells if row in top else cells[:SIDE_COLUMNS]):
            if reader.roster.matching(cell):
                break  # what follows is that person's answers
            if not (name := period_named(cell)) or is_aside(cell):
                continue
            below = [tab.cell(each, at) for each in range(row + 1, len(tab.rows))]
            above = [tab.cell(each, at) for each in range(row)]
            heads_column = _are_answers(reader, below) and not _has_hours(above)
            if heads_column or (_are_answers(reader, cells[at + 1 :]) and not _has_hours(cells)):
                yield place(tab, row, at), name, bool(DAY_NAMES.search(folded(cell)))


def _numbered_shifts(reader: TabReader) -> list[tuple[Place, str, bool]]:
    """Finds headings such as `Mon 1`, `Mon 2`, `Tue 1`, `Tue 2`, whose numbers count shifts and are not hours."""
    tab = reader.tab
    for row in top_rows(tab):
        named = {at: folded(cell) for at, cell in enumerate(tab.rows[row]) if DAY_NAMES.search(folded(cell))}
        rests = {at: DAY_NAMES.sub("", text).strip(" _-#") for at, text in named.items()}
        weekdays, numbers = {day for text in named.values() for day in DAY_NAMES.findall(text)}, set(rests.values())
        counts_from_one = 1 < len(numbers) < 10 and numbers == {str(n + 1) for n in range(len(numbers))}
        if counts_from_one and len(named) > max(len(weekdays), len(numbers)):  # dates would not come twice
            return [(place(tab, row, at), tab.cell(row, at), True) for at in named]
    return []


def period_named(cell: str) -> str:
    """Gives the period in a heading, as typed, less the day and a form's question."""
    text = tidy(cell.rpartition("[")[2][:100].replace("_", " "))
    rest = DATE.sub(" ", DAY_NAMES.sub(" ", text.lower())).strip(" ,:-–()[]")
    start = text.lower().rfind(rest)
    return text[start : start + len(rest)] if PERIOD.fullmatch(rest) else ""


def _are_answers(reader: TabReader, cells: Sequence[str]) -> bool:
    """Says whether cells hold marks, days or names, which say nothing of the hours."""

    def is_answer(cell: str) -> bool:
        return can_read(mark, cell) or can_read(days, cell) or any(map(reader.roster.matching, items(cell)))

    filled = Counter(filter(says_something, cells))
    return 2 * sum(uses for cell, uses in filled.items() if is_answer(cell)) > filled.total() and not _has_hours(cells)


def _has_hours(cells: Sequence[str]) -> bool:
    texts = (DATE.sub("|", plain(cell)) for cell in cells if re.search(r"\d", cell))
    return any(TIME_RANGE.search(text) or (SINGLE_TIME.search(text) and "|" not in text) for text in texts)
