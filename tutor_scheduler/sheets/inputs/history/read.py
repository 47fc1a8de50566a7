"""The History tab: counts by hour, or a row for each student, as some other system exported them."""

from collections import Counter
from dataclasses import replace
from datetime import UTC, time
from math import gcd, nan
from zoneinfo import ZoneInfo

import numpy as np

from ....solver.english import count
from ....solver.forecast import hourly_counts
from ....solver.forecast.history import History
from ...cells.findings import Findings, Place, place
from ...cells.table import TOTALS, Table, match_header, read_table
from ...cells.text import label, quoted, suggestion
from ...cells.unread_cells import report_rows_above
from ...stores.workbook import Snapshot, Tab
from ..topics import MOST_TOPICS, Topics, topic_key
from .capped_warnings import CappedWarnings
from .columns import HISTORY, MINUTES, START, STUDENTS, TOPIC, topic_columns, with_usual_headings
from .repeats import without_pasted_twice, without_repeats
from .rows import Cutoffs, HistoryEntry, has_students, read_entries

CHECKED = 1000  # rows whose structure is checked
EVERY_TOPIC = (*TOTALS, "all", "alltopics", "allsubjects", "overall")
MOST_UNKNOWN = 100  # topics that no other tab names


def read_history(
    snapshot: Snapshot, zone: ZoneInfo, topics: Topics, findings: Findings, cutoffs: Cutoffs | None = None
) -> History | None:
    """Reads History, after the tabs that name the topics. With `cutoffs`, rows in the future are left out."""
    structure, warnings = Findings(), CappedWarnings(findings)
    tabs = {name: with_usual_headings(tab, topics, findings) for name, tab in snapshot.tabs.items()}
    # Checking the structure visits every row, and an export's first rows are like the rest.
    tops = {name: _top(tab) for name, tab in tabs.items()}
    top = read_table(replace(snapshot, tabs=tops), HISTORY, structure)
    table = top and replace(top, tab=next(tabs[name] for name, tab in tops.items() if tab is top.tab))
    if table:
        report_rows_above(table)
        findings.unread += structure.unread
    for found in structure.found:
        if not found.ignored:
            findings.found.append(found)
        else:
            warnings.skip("cells that were ignored", found.place, found.message)
    history = _history(table, zone, topics, cutoffs, warnings) if table and not structure.has_errors else None
    warnings.close()
    return history


def _top(tab: Tab) -> Tab:
    header = match_header(tab, HISTORY, Findings()).header
    return replace(tab, rows=tab.rows[: header + CHECKED])


def _history(
    table: Table, zone: ZoneInfo, topics: Topics, cutoffs: Cutoffs | None, warnings: CappedWarnings
) -> History | None:
    by_topic, entries = topic_columns(table, topics), list(read_entries(table, zone, topics, cutoffs, warnings))
    has_counts = bool(by_topic) or has_students(table)
    if entries and not by_topic and TOPIC not in table.columns and topics.names.keys() - {topic_key(topics.sole)}:
        message = "No column names the topics, so any tutor was taken to suit any student. Add a Topic column if not."
        warnings.findings.warn(place(table.tab, table.header, 0), message)
    # Subtotals would count each student twice.
    entries = [e for e in entries if label(e.topic) not in EVERY_TOPIC or topic_key(e.topic) in topics.names] or entries
    daily = len(entries) > 1 and any(all(e.clock.astimezone(z).time() == time() for e in entries) for z in (zone, UTC))
    if entries and (daily or not any(entry.timed for entry in entries)):
        message = (
            f"These rows have no time of day: {quoted(table.tab.cell(table.header, table.columns[START]))} has only "
            "dates. A forecast needs counts by hour, or each student's time. Export it again with the times."
        )
        warnings.findings.error(entries[0].row.place(START), message)
        return None
    names = _topic_names(entries, topics, warnings)
    entries = _without_day_totals([entry for entry in entries if entry.topic in names], warnings)
    # Rows at any old minute are students as they came, even if a column says how many came together.
    are_counts = has_counts and all(entry.clock.minute % 5 == entry.clock.second == 0 for entry in entries)
    if not are_counts:
        entries = without_pasted_twice(entries, warnings)
    entries = without_repeats(entries, names, warnings, are_counts=are_counts)
    if not entries or not _is_hourly(entries, has_counts, are_counts, warnings.findings):
        return None

    topics_seen = sorted({names[entry.topic] for entry in entries})
    number = {name: n for n, name in enumerate(topics_seen)}
    values = ((hourly_counts.minute_of(e.clock), number[names[e.topic]], e.students, e.minutes) for e in entries)
    rows = hourly_counts.ExportRows(*map(np.array, zip(*values, strict=True)))
    rows = _without_outliers(rows, entries, warnings)
    if not len(rows.minute):
        return None
    minutes = _session_length(rows, entries[0].row.place(MINUTES), warnings.findings)
    return replace(hourly_counts.to_history(rows, topics_seen, zone, are_counts), minutes=minutes)


def _without_outliers(
    rows: hourly_counts.ExportRows, entries: list[HistoryEntry], warnings: CappedWarnings
) -> hourly_counts.ExportRows:
    """Drops stray dates, absurd counts and the blanks that mean zero. `entries` are the same rows, as typed."""
    strays, absurd = hourly_counts.strays(rows), hourly_counts.absurd(rows)
    for row in (entries[n].row for n in np.flatnonzero(strays)):
        message = f"{quoted(row.text(START))} is months away from the other rows, and was left out. Check its year."
        warnings.skip("stray dates", row.place(START), message)
    for row in (entries[n].row for n in np.flatnonzero(absurd)):
        message = f"{quoted(row.text(STUDENTS))} is far beyond any other hour, and was taken as missing. Check it."
        warnings.skip("absurd counts", row.place(STUDENTS), message)
    if (blank := hourly_counts.blank_zeros(rows)).any():
        message = f"This and {count(int(blank.sum()) - 1, 'other row')} with no count were read as nobody coming"
        where = entries[blank.argmax()].row.place(STUDENTS)
        warnings.findings.warn(where, f"{message}, except in long stretches. To be sure of a zero, type 0.")
    return rows._replace(students=np.where(absurd, nan, rows.students)).where(~strays & ~blank)


def _is_hourly(entries: list[HistoryEntry], has_counts: bool, are_counts: bool, findings: Findings) -> bool:
    """Says whether the rows can give hourly counts, and warns where their reading could be wrong by far."""
    first, hours = entries[0].row, {entry.clock.hour for entry in entries}
    if are_counts and len(hours) > 3 and (step := gcd(*(hour - min(hours) for hour in hours))) > 1:
        findings.error(first.place(START), f"These counts are {step} hours apart. A forecast needs them by the hour.")
        return False
    if not has_counts and len({(e.clock, e.topic) for e in entries if not e.clock.minute}) == len(entries) > 50:
        message = "Each row was read as one student. If the rows are hourly counts, name that column Students."
        findings.warn(first.place(START), message)
    if not are_counts and sum(entry.students > 3 for entry in entries) > len(entries) / 2:
        message = "This column was read as how many came together. If each row is one student, rename or delete it."
        findings.warn(first.place(STUDENTS), message)
    return True


def _topic_names(entries: list[HistoryEntry], topics: Topics, warnings: CappedWarnings) -> dict[str, str]:
    """Gives each spelling's topic. The busiest unknown ones are kept, since their students went unanswered."""
    first, names, known = {e.topic: e.row for e in reversed(entries)}, {}, set(topics.names.values())
    room = min(MOST_TOPICS, len(known) + MOST_UNKNOWN)
    for text, rows in Counter(entry.topic for entry in entries).most_common():
        where = first[text].place(TOPIC)
        if not topic_key(text) or (topic_key(text) not in topics.names and len(topics.names) >= room):
            why = f"{quoted(text)} is one of too many topics that no other tab names" if text else "Topic is empty"
            warnings.skip("topics that were left out", where, f"{why}, so {count(rows, 'row')} could not be used.")
            continue
        names[text] = topics.named(text, where)
        if known and names[text] not in (*known, topics.sole):
            message = f"No other tab names {quoted(text)}, so its students cannot be answered."
            warnings.skip("unknown topics", where, message + suggestion(text, known))
    return names


def _without_day_totals(entries: list[HistoryEntry], warnings: CappedWarnings) -> list[HistoryEntry]:
    """Drops the rows with a day and no time, unless they are how this export writes midnight."""
    hours = {entry.clock.hour for entry in entries if entry.timed}
    if 0 not in hours and hours & {1, 23} and len(hours) > 20:
        return entries
    for row in (entry.row for entry in entries if not entry.timed):
        warnings.skip("rows with no time", row.place(START), "This row has a day but no time of day, and was left out.")
    return [entry for entry in entries if entry.timed]


def _session_length(rows: hourly_counts.ExportRows, where: Place, findings: Findings) -> float | None:
    minutes, totals = hourly_counts.session_length(rows)
    if minutes is not None and not 3 <= minutes <= hourly_counts.LONGEST_MEAN:
        findings.skip(where, f"Minutes was ignored: it makes the mean session {minutes:,.1f} minutes. Check its unit.")
        return None
    if totals:
        findings.warn(
            where, f"Minutes was read as each row's total, which makes the mean session {minutes:.0f} minutes."
        )
    return minutes
