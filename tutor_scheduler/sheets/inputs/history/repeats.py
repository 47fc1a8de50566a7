"""Leaves out the rows of History that are there twice."""

import re

import numpy as np

from ....solver.english import count
from ...cells.findings import Place
from ...stores.packed_rows import Codes, pack
from .capped_warnings import BadRows, CappedWarnings
from .columns import MINUTES, START
from .entries import Entries
from .starts import HOUR, SECOND
from .text_column import first_places, group_numbers

BLOCK = 8  # rows: so many in the same order twice were pasted twice. It is a power of two.
ID = re.compile(r"(?:\b|_)[iI][dD]\b|[a-z]I[dD]\b")  # in a header


def without_pasted_twice(entries: Entries, warnings: CappedWarnings) -> Entries:
    """Drops a run of students that comes a second time. Just two students may well share a minute."""
    if len(entries) < 2 * BLOCK:
        return entries
    times = group_numbers(entries.wall)
    blocks, length = group_numbers(times, entries.topic.codes), 1
    while length < BLOCK:  # two runs are the same if both their halves are
        blocks, length = group_numbers(blocks[:-length], blocks[length:]), 2 * length
    seen_before = np.flatnonzero(first_places(blocks)[blocks] + BLOCK <= np.arange(len(blocks)))
    own_times = np.sort(np.lib.stride_tricks.sliding_window_view(times, BLOCK)[seen_before])
    pasted = seen_before[(own_times[:, 1:] != own_times[:, :-1]).sum(axis=1) >= 2]  # of three times or more
    again = np.zeros(len(entries), bool)
    for offset in range(BLOCK):
        again[pasted + offset] = True
    if rows := int(again.sum()):
        message = f"{count(rows, 'row')} from here on repeat earlier ones in the same order, and were left out."
        warnings.findings.skip(entries.row(int(again.argmax())).place(START), message)
    return entries.where(~again)


def without_repeats(entries: Entries, names: dict[str, str], warnings: CappedWarnings, *, are_counts: bool) -> Entries:
    """Keeps one row for each time and topic.

    Of two counts the later wins, unless another column tells them apart. Students need a second or an ID.
    """
    if not entries:
        return entries
    table = entries.tables[0]
    certain = are_counts or any(map(ID.search, table.tab.rows[table.header]))
    groups = _same_rows(entries, names, are_counts=are_counts, certain=certain)
    if groups.max() + 1 == len(entries):
        return entries
    order = np.argsort(groups, kind="stable")
    is_followed = np.append(np.diff(groups[order]) == 0, False)
    replaces = np.full(len(entries), -1)  # for each entry, the one before it in its group
    replaces[order[1:][is_followed[:-1]]] = order[is_followed]
    kept = entries.take(order[~is_followed][np.argsort(first_places(groups))])
    if not certain and _is_chance(len(entries) - len(kept), kept):
        return entries

    def describe(later: int) -> tuple[Place, str]:
        message = f"Row {entries.index[later] + 1} has the same time and topic, and was used in place of this one."
        return entries.row(replaces[later]).place(START), message

    warnings.skip_rows(BadRows("repeated rows", replaces >= 0, describe))
    return kept


def _same_rows(entries: Entries, names: dict[str, str], *, are_counts: bool, certain: bool) -> Codes:
    """Numbers the entries, so that repeats have the same number."""
    starts, topics = entries.starts, entries.topic.respelled([names[text] for text in entries.topic.texts])
    # An hour that the clocks repeat is rightly there twice.
    may_repeat = ((starts.wall // SECOND % 60 > 0) | certain) & ~starts.comes_twice
    times = group_numbers(starts.wall)[entries.start]
    times = np.where(may_repeat[entries.start], times, -1 - np.arange(len(entries), dtype=np.int32))
    return group_numbers(times, topics.codes, *_other_cells(entries, are_counts=are_counts))


def _other_cells(entries: Entries, *, are_counts: bool) -> list[Codes]:
    """Gives the cells that may tell two rows apart. Each row's filled ones are moved to the left."""
    tables = [entries.tables[int(n)] for n in np.flatnonzero(np.bincount(entries.table))]
    ours = {at for table in tables for name, at in table.columns.items() if are_counts or name != MINUTES}
    columns = pack(tables[0].tab.name, tables[0].tab.rows).columns
    others = [at for at in sorted(columns) if at not in ours]
    moved, filled = np.zeros((len(others), len(entries)), np.int32), np.zeros(len(entries), np.int32)
    for at in others:
        cells = columns[at][entries.index]
        moved[filled, np.arange(len(entries))] = cells
        filled += cells != 0
    return list(moved)


def _is_chance(repeats: int, kept: Entries) -> bool:
    """Says whether so many students would share a second anyway, as some do in a busy service."""
    hourly = np.bincount(group_numbers(kept.wall // HOUR, kept.topic.codes))
    chance = int((hourly * (hourly - 1)).sum()) / 7200
    return bool(repeats < chance + 4 * chance**0.5)
