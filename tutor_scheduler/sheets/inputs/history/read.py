"""The History tab: counts by hour, or a row for each student, as some other system exported them."""

from dataclasses import replace
from math import gcd, nan
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from ....solver.english import count
from ....solver.forecast import hourly_counts
from ....solver.forecast.array_types import Ints
from ....solver.forecast.history import History
from ...cells.findings import Findings, Place, place
from ...cells.table import TOTALS, Table, read_table
from ...cells.text import label, quoted, suggestion
from ...cells.unread_cells import report_rows_above
from ...stores.large_tabs import packed
from ...stores.workbook import Snapshot
from ..topics import MOST_TOPICS, Topics, topic_key
from .capped_warnings import BadRows, CappedWarnings
from .columns import HISTORY, MINUTES, START, STUDENTS, TOPIC
from .entries import Entries, has_students, quoting, read_entries
from .header import find_header, with_usual_headings
from .repeats import without_pasted_twice, without_repeats
from .rows import Cutoffs, HistoryRows, read_rows
from .starts import DAY, HOUR, MINUTE, SECOND
from .text_column import first_places, group_numbers

CHECKED = 1000  # rows whose structure is checked
EVERY_TOPIC = (*TOTALS, "all", "alltopics", "allsubjects", "overall")
MOST_UNKNOWN = 100  # topics that no other tab names


class HistoryRead(NamedTuple):
    history: History | None
    instants: Ints  # of the rows, in order and each once. Cutoffs matter only by where they fall among these.


def read_history(
    snapshot: Snapshot, zone: ZoneInfo, topics: Topics, findings: Findings, cutoffs: Cutoffs | None = None
) -> History | None:
    """Reads History, after the tabs that name the topics. With `cutoffs`, rows in the future are left out."""
    return read_history_and_instants(snapshot, zone, topics, findings, cutoffs).history


def read_history_and_instants(
    snapshot: Snapshot, zone: ZoneInfo, topics: Topics, findings: Findings, cutoffs: Cutoffs | None
) -> HistoryRead:
    warnings, found = CappedWarnings(findings), HistoryRead(None, np.zeros(0, np.int64))
    if table := _table(snapshot, topics, warnings):
        rows = read_rows(table, zone, topics, warnings)
        found = HistoryRead(_history(rows, zone, topics, cutoffs, warnings), np.unique(rows.starts.instant))
    warnings.close()
    return found


def _table(snapshot: Snapshot, topics: Topics, warnings: CappedWarnings) -> Table | None:
    """Finds the tab and its columns. Gives None if there is none, or if its structure has an error."""
    structure, findings = Findings(), warnings.findings
    tabs = {name: with_usual_headings(tab, topics, findings) for name, tab in packed(snapshot).tabs.items()}
    # Checking the structure visits every row, and an export's first rows are like the rest.
    tops = {name: replace(tab, rows=tab.rows[: find_header(tab).header + CHECKED]) for name, tab in tabs.items()}
    top = read_table(replace(snapshot, tabs=tops), HISTORY, structure)
    table = top and replace(top, tab=next(tabs[name] for name, tab in tops.items() if tab is top.tab))
    if table:
        if table.tab.doubt:
            findings.warn(Place(table.tab.name), table.tab.doubt)
        report_rows_above(table)
        findings.unread += structure.unread
    for found in structure.found:
        if not found.ignored:
            findings.found.append(found)
        else:
            warnings.skip("cells that were ignored", found.place, found.message)
    return None if structure.has_errors else table


def _history(
    rows: HistoryRows, zone: ZoneInfo, topics: Topics, cutoffs: Cutoffs | None, warnings: CappedWarnings
) -> History | None:
    table, entries = rows.table, read_entries(rows, topics, cutoffs, warnings)
    has_counts = bool(rows.by_topic) or has_students(rows.column(table.columns.get(STUDENTS)))
    names_topics = rows.by_topic or TOPIC in table.columns
    if entries and not names_topics and topics.names.keys() - {topic_key(topics.sole)}:
        message = "No column names the topics, so any tutor was taken to suit any student. Add a Topic column if not."
        warnings.findings.warn(place(table.tab, table.header, 0), message)
    # Subtotals would count each student twice.
    of_one_topic = entries.topic.flags(lambda text: label(text) not in EVERY_TOPIC or topic_key(text) in topics.names)
    entries = entries.where(of_one_topic) or entries
    if entries and _has_only_dates(entries):
        message = (
            f"These rows have no time of day: {quoted(table.tab.cell(table.header, table.columns[START]))} has only "
            "dates. A forecast needs counts by hour, or each student's time. Export it again with the times."
        )
        warnings.findings.error(entries.row(0).place(START), message)
        return None
    names = _topic_names(entries, topics, warnings)
    entries = _without_day_totals(entries.where(entries.topic.flags(names.__contains__)), warnings)
    # Rows at any old minute are students as they came, even if a column says how many came together.
    are_counts = has_counts and not (entries.wall // SECOND % 300).any()
    if not are_counts:
        entries = without_pasted_twice(entries, warnings)
    entries = without_repeats(entries, names, warnings, are_counts=are_counts)
    if not entries or not _is_hourly(entries, has_counts, are_counts, warnings.findings):
        return None

    topics_seen = sorted({names[text] for text in entries.topic.texts})
    numbers = np.array([topics_seen.index(names[text]) for text in entries.topic.texts])[entries.topic.codes]
    export = hourly_counts.ExportRows(entries.wall // MINUTE, numbers, entries.students, entries.minutes)
    export = _without_outliers(export, entries, warnings)
    if not len(export.minute):
        return None
    minutes = _session_length(export, entries.row(0).place(MINUTES), warnings.findings)
    return replace(hourly_counts.to_history(export, topics_seen, zone, are_counts), minutes=minutes)


def _has_only_dates(entries: Entries) -> bool:
    """Says whether no row has a time, or all are at midnight here or in UTC."""
    at_midnight = not (entries.wall % DAY).any() or not (entries.starts.instant[entries.start] % DAY).any()
    return (len(entries) > 1 and at_midnight) or not entries.timed.any()


def _without_outliers(
    rows: hourly_counts.ExportRows, entries: Entries, warnings: CappedWarnings
) -> hourly_counts.ExportRows:
    """Drops stray dates, absurd counts and the blanks that mean zero. `entries` are the same rows, as typed."""
    strays, absurd = hourly_counts.strays(rows), hourly_counts.absurd(rows)
    far_off = "is months away from the other rows, and was left out. Check its year."
    warnings.skip_rows(BadRows("stray dates", strays, lambda at: quoting(entries.row(at), START, far_off)))
    too_many = "is far beyond any other hour, and was taken as missing. Check it."
    warnings.skip_rows(BadRows("absurd counts", absurd, lambda at: quoting(entries.row(at), STUDENTS, too_many)))
    if (blank := hourly_counts.blank_zeros(rows)).any():
        message = f"This and {count(int(blank.sum()) - 1, 'other row')} with no count were read as nobody coming"
        where = entries.row(int(blank.argmax())).place(STUDENTS)
        warnings.findings.warn(where, f"{message}, except in long stretches. To be sure of a zero, type 0.")
    return rows._replace(students=np.where(absurd, nan, rows.students)).where(~strays & ~blank)


def _is_hourly(entries: Entries, has_counts: bool, are_counts: bool, findings: Findings) -> bool:
    """Says whether the rows can give hourly counts, and warns where their reading could be wrong by far."""
    first, hours = entries.row(0), _hours_of_day(entries)
    if are_counts and len(hours) > 3 and (step := gcd(*(hour - min(hours) for hour in hours))) > 1:
        findings.error(first.place(START), f"These counts are {step} hours apart. A forecast needs them by the hour.")
        return False
    if not has_counts and len(entries) > 50 and _has_one_row_an_hour(entries):
        message = "Each row was read as one student. If the rows are hourly counts, name that column Students."
        findings.warn(first.place(START), message)
    if not are_counts and (entries.students > 3).sum() > len(entries) / 2:
        message = "This column was read as how many came together. If each row is one student, rename or delete it."
        findings.warn(first.place(STUDENTS), message)
    return True


def _hours_of_day(entries: Entries) -> set[int]:
    return set(np.flatnonzero(np.bincount(entries.wall // HOUR % 24)).tolist())


def _has_one_row_an_hour(entries: Entries) -> bool:
    """Says whether every row is on the hour, and no two have the same time and topic."""
    if (entries.wall // MINUTE % 60).any():
        return False
    return int(group_numbers(entries.wall, entries.topic.codes).max()) + 1 == len(entries)


def _topic_names(entries: Entries, topics: Topics, warnings: CappedWarnings) -> dict[str, str]:
    """Gives each spelling's topic. The busiest unknown ones are kept, since their students went unanswered."""
    first, sizes = first_places(entries.topic.codes), np.bincount(entries.topic.codes)
    names, known = {}, set(topics.names.values())
    room = min(MOST_TOPICS, len(known) + MOST_UNKNOWN)
    for code in np.argsort(-sizes, kind="stable"):
        text, rows, where = entries.topic.texts[code], int(sizes[code]), entries.row(first[code]).place(TOPIC)
        if not topic_key(text) or (topic_key(text) not in topics.names and len(topics.names) >= room):
            why = f"{quoted(text)} is one of too many topics that no other tab names" if text else "Topic is empty"
            warnings.skip("topics that were left out", where, f"{why}, so {count(rows, 'row')} could not be used.")
            continue
        names[text] = topics.named(text, where)
        if known and names[text] not in (*known, topics.sole):
            message = f"No other tab names {quoted(text)}, so its students cannot be answered."
            warnings.skip("unknown topics", where, message + suggestion(text, known))
    return names


def _without_day_totals(entries: Entries, warnings: CappedWarnings) -> Entries:
    """Drops the rows with a day and no time, unless they are how this export writes midnight."""
    timed = entries.where(entries.timed)
    hours = _hours_of_day(timed)
    if 0 not in hours and hours & {1, 23} and len(hours) > 20:
        return entries
    message = "This row has a day but no time of day, and was left out."
    warnings.skip_rows(BadRows("rows with no time", ~entries.timed, lambda at: (entries.row(at).place(START), message)))
    return timed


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
