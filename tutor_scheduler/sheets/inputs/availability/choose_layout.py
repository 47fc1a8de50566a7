"""Chooses the header row and the layout that explain the most cells, or says why none does."""

from collections.abc import Iterator
from typing import NamedTuple

from ...cells.findings import Finding, place
from ...cells.table import filled_rows, top_rows
from .layouts import LAYOUTS
from .layouts.person_grids import grid_per_person
from .misplaced_header import ABOVE_HEADER, answers_above_header, has_header_above, header_is_like_its_rows
from .tab_reader import ParsedTab, TabReader
from .too_much_unreadable import MOST_UNREADABLE
from .what_is_missing import NO_LAYOUT, survey

NEARLY_ALL = 0.98
MOST_TITLE_ROWS = 6  # how far below a clean reading of a few cells the true header may lie


class Attempt(NamedTuple):
    """One layout's reading of the tab, from one header row."""

    top: int
    parsed: ParsedTab
    findings: list[Finding]  # held back until it is chosen
    filled: int  # cells that it took for answers
    understood: int
    from_tutors: int  # of those understood
    lacking_words: int  # tutors' cells that a Words tab would explain

    @property
    def merit(self) -> tuple[int, ...]:
        """Ranks by the tutors' cells. Others' count only if there are none, since a header row may pass for one."""
        if self.from_tutors:
            return 2 * self.from_tutors + self.lacking_words, 0
        return self.lacking_words, self.understood

    def has_read(self, row: int) -> bool:
        """Says whether this reading is a fair one, and found hours in a row well below its header."""
        if row <= self.parsed.header + 2 or self.filled - self.understood > MOST_UNREADABLE * self.filled:
            return False
        responses = (each for each in self.parsed.responses if each.row and each.row.index == row)
        return any(answer.marked for each in responses for answer in each.answers.values())


def choose_layout(reader: TabReader) -> tuple[int, ParsedTab] | None:
    """Gives the first row of the header and what was read, or reports why nothing could be."""
    best = _best_attempt(reader)
    misplaced = answers_above_header(reader, best.parsed if best else None)
    if misplaced is None and best and 2 * best.understood >= best.filled:
        reader.findings.found += best.findings
        return best.top, best.parsed

    found = survey(reader)
    marks_say_nothing = found.marked_headings and not found.hours
    where = place(reader.tab, next(iter(top_rows(reader.tab)), 0), 0)
    if misplaced is not None and has_header_above(reader, misplaced):
        reader.refuse(where, f"{NO_LAYOUT} {found.why_answers_are_unclear}")
    elif misplaced is not None:
        reader.refuse(place(reader.tab, misplaced, 0), ABOVE_HEADER if best else f"{ABOVE_HEADER} {found.summary}")
    elif best is None:
        reader.findings.error(where, f"{NO_LAYOUT} {found.summary} {found.advice}")
    elif header_is_like_its_rows(reader, best.parsed):
        reader.refuse(place(reader.tab, best.parsed.header, 0), ABOVE_HEADER)
    elif (not found.days and (marks_say_nothing or not best.lacking_words)) or found.hours_are_marked_without_days:
        reader.refuse(where, f"{NO_LAYOUT} {found.summary} {found.advice}")
    else:  # its own findings say which cells it could not read
        reader.findings.found += best.findings
        return best.top, best.parsed
    return None


def _best_attempt(reader: TabReader) -> Attempt | None:
    """Tries every layout on each top row in turn, until a reading leaves little for a later row to explain."""
    best, rows = None, len(list(filled_rows(reader.tab)))
    for row in top_rows(reader.tab):
        if best and best.has_read(row):
            continue
        for attempt in _attempts(reader, row):
            if best is None or attempt.merit > best.merit:
                best = attempt
        if best and best.from_tutors and best.understood >= NEARLY_ALL * best.filled:
            is_sparse = 2 * best.from_tutors < rows
            if not is_sparse or row >= best.top + MOST_TITLE_ROWS:
                break
    return best


def _attempts(reader: TabReader, row: int) -> Iterator[Attempt]:
    found = reader.findings.found
    for layout in (grid_per_person,) if reader.tab.parts else LAYOUTS:
        before = len(found)
        parsed = layout(reader, row)
        said, found[before:] = found[before:], []
        if parsed is None:
            continue
        filled = understood = from_tutors = lacking_words = 0
        for response in parsed.responses:
            is_tutor = any(map(reader.roster.matching, response.who))
            for answer in response.answers.values():
                filled += answer.filled
                understood += answer.filled - answer.unread_cells
                if is_tutor:
                    from_tutors += answer.filled - answer.unread_cells
                    lacking_words += len(answer.unknown)
        yield Attempt(row, parsed, said, filled, understood, from_tutors, lacking_words)
