"""Follows a key that is typed on the tab, such as `A = 9am-12pm, X = cannot`, as if it were in the Words tab.

A grid for each person may also have a key in two columns, which grid_key reads.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ....solver.english import listed
from ...cells.days import EVERY_DAY
from ...cells.findings import Findings, place
from ...cells.glossary import Meaning
from ...cells.headings import DAY_NAMES
from ...cells.text import UnreadableError, can_read, folded, quoted, squeezed
from ...cells.times import HALF_DAY, ranges, spelled
from .choose_layout import choose_layout
from .marks import mark, may_be_a_tick
from .meanings import glossary_of, meaning
from .tab_reader import ParsedTab, TabReader

ENTRY = re.compile(r"([^\s=,;:|(]{1,12}) ?= ?((?:\([^()=]*\)|[^=,;|()\n])+?)(?=\s*(?:[,;|)\n]|$)|\s+\S+ ?=)")
LABEL = re.compile(r"(?i)\b(?:key|legend|codes?)\b")
NO_MARK = re.compile(r"blank|empty|nothing|unmarked|cell|space")
NAMED_HOURS = re.compile(r"([a-z ]*?) ?\(?(\d[^()]*)\)?")
LATE = re.compile(r"\bpm\b|afternoon|evening|late")


def with_key_followed(reader: TabReader) -> TabReader:
    """Gives a reader of the tab in plain English, in which any key has defined its marks."""
    tab, without_key = reader.tab, replace(reader, tab=reader.translated(reader.tab))
    keys = {
        (row, at): cell
        for row, cells in enumerate(tab.rows)
        for at, cell in enumerate(cells)
        if "=" in cell and ENTRY.search(cell) and not reader.names_anyone(row) and not _is_heading(cells)
    }
    entries = dict(entry for cell in keys.values() for entry in ENTRY.findall(cell))
    if not (meanings := _meanings(reader, entries)):
        return without_key
    rows = [
        [_title_in(cell) if (row, at) in keys else cell for at, cell in enumerate(cells)]
        for row, cells in enumerate(tab.rows)
    ]
    rows = [[""] * len(cells) if LABEL.fullmatch("".join(cells).strip(" :")) else cells for cells in rows]
    own = {squeezed(symbol): meant for symbol, meant in meanings.items()}
    keyed = replace(reader, glossary=glossary_of(own | dict(reader.glossary.meanings)))
    keyed = replace(keyed, tab=keyed.translated(replace(tab, rows=rows)))
    chosen = choose_layout(replace(keyed, findings=Findings()))
    if not chosen or chosen[1].has_names_above or _marks_only_busy_times(chosen[1]):
        return without_key
    said = listed([f"{quoted(symbol)} as {meant.text}" for symbol, meant in meanings.items()], 12)
    message = f"This key was followed, which reads {said}. To change a meaning, define it in a Words tab."
    reader.findings.warn(place(tab, *next(iter(keys))), message)
    return keyed


def _is_heading(cells: Sequence[str]) -> bool:
    """Says whether a row is a header, in which a question may explain its marks but must keep its other words."""
    return sum(1 for cell in cells if ENTRY.sub("", cell).strip(" ,;")) > 2


def _title_in(cell: str) -> str:
    """Gives what a cell says besides its key."""
    rest = LABEL.sub("", ENTRY.sub("", cell)).strip(" ,;:|().\n")
    return rest if any(map(str.isalnum, rest)) else ""


def _meanings(reader: TabReader, entries: Mapping[str, str]) -> dict[str, Meaning]:
    """Gives the meanings of the marks that are in use and not in Words. Those not understood stay unknown words."""
    of_empty_cells = [text.strip(" .") for symbol, text in entries.items() if NO_MARK.search(folded(symbol))]
    if not entries or not all(can_read(mark, text) and mark(text).kind in ("blank", "busy") for text in of_empty_cells):
        return {}
    found = {symbol: meant for symbol, text in entries.items() if (meant := _meaning(reader, text.strip(" .")))}
    hours = [meant.text for meant in found.values() if meant.kind == "hours"]
    for symbol, text in entries.items():
        if folded(text).strip(" .") == "both" and len(hours) == 2:
            found[symbol] = Meaning("hours", ", ".join(hours))
        elif found and symbol not in found and can_read(mark, symbol) and not may_be_a_tick(text):
            found[symbol] = Meaning("mark", text)  # reported, where its usual meaning would be the opposite
    used = {squeezed(cell) for cells in reader.tab.rows for cell in cells} - reader.glossary.meanings.keys()
    return {symbol: meant for symbol, meant in found.items() if squeezed(symbol) in used}


def _meaning(reader: TabReader, text: str) -> Meaning | None:
    """Reads what Words would, or hours such as `pm (1-5)`. They may lack am or pm, since the reading is reported."""
    if can_read(meaning, text):
        return meaning(text)
    named = NAMED_HOURS.fullmatch(folded(text))
    if not named or not may_be_a_tick(named[1]) or DAY_NAMES.search(named[1]):
        return None
    try:
        found = ranges(named[2], reader.demand_hours(EVERY_DAY))
    except UnreadableError:
        return None
    is_late = found.doubts and LATE.search(named[1]) and all(end <= HALF_DAY for _, end in found.ranges)
    shift = HALF_DAY if is_late else 0
    hours = spelled([(start + shift, end + shift) for start, end in found.ranges])
    return Meaning("hours", hours) if hours else None


def _marks_only_busy_times(parsed: ParsedTab) -> bool:
    """Says whether most people marked nothing but busy times, so that an empty cell may mean that they are free."""
    answers = [answer for response in parsed.responses for answer in response.answers.values() if answer.filled]
    offering = [answer for answer in answers if answer.of_kind("tick", "rating", "free") or answer.unknown]
    return 2 * len(offering) <= len(answers)
