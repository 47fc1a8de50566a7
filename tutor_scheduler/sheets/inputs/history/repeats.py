"""Leaves out the rows of History that are there twice."""

import re
from collections import Counter
from datetime import datetime

from ....solver.english import count
from .capped_warnings import CappedWarnings
from .columns import MINUTES, START
from .rows import HistoryEntry

BLOCK = 8  # rows: so many in the same order twice were pasted twice
ID = re.compile(r"(?:\b|_)[iI][dD]\b|[a-z]I[dD]\b")  # in a header


def without_pasted_twice(entries: list[HistoryEntry], warnings: CappedWarnings) -> list[HistoryEntry]:
    """Drops a run of students that comes a second time. Just two students may well share a minute."""
    seen: dict[tuple[tuple[datetime, str], ...], int] = {}
    keys, again = [(entry.clock, entry.topic) for entry in entries], set[int]()
    for at in range(len(keys) - BLOCK + 1):
        block = tuple(keys[at : at + BLOCK])
        if seen.setdefault(block, at) + BLOCK <= at and len({clock for clock, _ in block}) > 2:
            again.update(range(at, at + BLOCK))
    if again:
        message = f"{count(len(again), 'row')} from here on repeat earlier ones in the same order, and were left out."
        warnings.findings.skip(entries[min(again)].row.place(START), message)
    return [entry for at, entry in enumerate(entries) if at not in again]


def without_repeats(
    entries: list[HistoryEntry], names: dict[str, str], warnings: CappedWarnings, *, are_counts: bool
) -> list[HistoryEntry]:
    """Keeps one row for each time and topic.

    Of two counts the later wins, unless another column tells them apart. Students need a second or an ID.
    """
    if not entries:
        return entries
    table, kept, repeats = entries[0].row.table, dict[object, HistoryEntry](), []
    tables = {id(entry.row.table): entry.row.table for entry in entries}.values()  # one for each topic's column
    ours = {at for each in tables for name, at in each.columns.items() if are_counts or name != MINUTES}
    certain = are_counts or any(map(ID.search, table.tab.rows[table.header]))
    for entry in entries:
        index, clock, cells = entry.row.index, entry.clock, table.tab.rows[entry.row.index]
        key: object = index
        # An hour that the clocks repeat is rightly there twice.
        if (certain or clock.second) and clock.utcoffset() == clock.replace(fold=1 - clock.fold).utcoffset():
            key = clock, names[entry.topic], *[cell for at, cell in enumerate(cells) if at not in ours and cell]
        if key in kept:
            repeats.append((kept[key].row, index))
        kept[key] = entry
    if repeats and not certain:  # in a busy service, some students do share a second
        hourly = Counter((entry.clock.toordinal(), entry.clock.hour, entry.topic) for entry in kept.values())
        chance = sum(n * (n - 1) for n in hourly.values()) / 7200
        if len(repeats) < chance + 4 * chance**0.5:
            return entries
    for row, later in repeats:
        message = f"Row {later + 1} has the same time and topic, and was used in place of this one."
        warnings.skip("repeated rows", row.place(START), message)
    return list(kept.values())
